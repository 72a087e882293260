import pytest

from screens import watch
from screens.app import Asiento
from screens.entry.screen import EntryScreen
from screens.upkeep import UpkeepScreen
from tests.reliability import work
from tests.screens.keyboard import key
from tests.support import put, screen_text, until
from workstation.record import summary
from workstation.settings.language import usual_language
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.upkeep import automatic, backups


@pytest.mark.parametrize("reused", [False, True], ids=["no record 2", "another record 2"])
async def test_an_open_edit_is_told_of_a_restore_and_keeps_its_typing(
    catalogue, tmp_path, monkeypatch, reused
):
    monkeypatch.setattr(watch, "RESTORE_SECONDS", 0.05)
    put(catalogue, work.book(1), work.book(2))
    with Catalogue.open(tmp_path / "other") as other:
        put(other, *(work.book(f"other-{n}") for n in range(1 + reused)))
        before = list(records.every(other))
    app = Asiento(catalogue, EntryScreen(editing=records.get(catalogue, 2)))
    async with app.run_test(size=(80, 24), notifications=True) as pilot:
        await key(pilot, "<end> en gemelos")
        backups.restore(catalogue.path, tmp_path / "other", operator="luis")
        await until(pilot, "luis restored a backup")
        app.clear_notifications()
        await key(pilot, "<ctrl+s>")
        await until(pilot, "A backup was restored after you opened record 2")
        assert ("in place of record 2" in screen_text(app), list(records.every(catalogue))) == (
            reused,
            before,
        )
        await key(pilot, "<down><enter><ctrl+s>")
        await until(pilot, "Saved as record")
    *others, saved = records.every(catalogue)
    assert others == before and summary.title(saved.record).endswith("en gemelos")


@pytest.mark.file_only
async def test_the_days_backup_is_made_in_the_background_and_shown(catalogue, monkeypatch):
    monkeypatch.setattr(watch, "BACKUP_SECONDS", (0, 600))
    put(catalogue, work.book(1))
    async with Asiento(catalogue).run_test(size=(200, 24)) as pilot:
        await until(pilot, lambda: automatic.latest(catalogue))
        await key(pilot, "u")
        await until(pilot, f"Last good one: {next(automatic.generations(catalogue))[0]:%Y-%m-%d}")
        assert f"{catalogue.path}.backups" in screen_text(pilot.app)
        await key(pilot, "a<down><enter>")
        await until(pilot, "Automatic backups are off")


async def test_a_backup_over_another_file_is_asked_about(catalogue, tmp_path):
    (notes := tmp_path / "my notes").write_text("notes")
    async with Asiento(catalogue, UpkeepScreen()).run_test(size=(80, 24)) as pilot:
        for answer, start in (("n", b"notes"), ("y", b"SQLite")):
            await key(pilot, f'm"{notes}"<enter><enter>')
            await until(pilot, "Y yes")
            await key(pilot, answer)
            await until(pilot, "was copied" if answer == "y" else "Make a backup")
            assert notes.read_bytes().startswith(start)


async def test_the_language_is_chosen_on_screen_and_saved(catalogue):
    app = Asiento(catalogue)
    async with app.run_test(size=(80, 24)) as pilot:
        await key(pilot, "ul<down>")
        await pilot.press("enter")
        await until(pilot, lambda: app.again)
    assert usual_language() == "es"


async def test_what_an_upgrade_leaves_to_settle_is_shown(catalogue):
    catalogue.notices = ["Barcode [77] is on two copies."]
    async with Asiento(catalogue).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Barcode [77] is on two copies.")
