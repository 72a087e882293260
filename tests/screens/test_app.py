import re

import pytest
from textual.events import Key

from screens.app import Asiento
from screens.menu import MenuScreen
from screens.profile.screen import ProfileScreen
from screens.upkeep import UpkeepScreen
from tests.screens.keyboard import key
from tests.support import ROOT, screen_text, type_text, until
from workstation.commands.sample import make_sample
from workstation.errors import AsientoError
from workstation.language import LANGUAGES, set_language
from workstation.settings import preferences
from workstation.store import held, records, verification
from workstation.store.catalogue import Catalogue


@pytest.fixture(scope="module")
def sample_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("sample") / "sample.asiento"
    make_sample(path)
    return path


@pytest.fixture
def sample(sample_path, catalogue):
    with Catalogue.open(sample_path) as original:
        original.engine.copy_to(catalogue.path)
    return catalogue


@pytest.mark.file_only
def test_the_sample_is_correct_and_has_something_for_each_screen(sample, asiento):
    assert asiento("check", ROOT / "data" / "sample" / "records.mrk", "--json").json["findings"] == []
    assert (records.count(sample), held.count(sample), verification.verify(sample).problems) == (64, 1, ())
    assert len(asiento("duplicates", "--json").json["pairs"]) == 1
    assert asiento("authority", "correct", "--json").json["corrected"][0]["to"] == "Novela argentina"
    assert "Non-cooperative games" in asiento("review").out


async def test_an_empty_catalogue_says_how_to_begin(catalogue):
    async with Asiento(catalogue).run_test(size=(80, 24)) as pilot:
        await until(pilot, "This catalogue is empty")
        await pilot.press("n")
        await until(pilot, "Thesis")


@pytest.mark.parametrize(("language", "filled"), [("en", False), ("es", True)])
async def test_every_destination_opens_has_help_and_leads_back(request, language, filled):
    set_language(language)
    app = Asiento(request.getfixturevalue("sample" if filled else "catalogue"))
    async with app.run_test(size=(80, 24)) as pilot:
        menu = app.screen
        await until(pilot, "F1")
        for _task in menu.items:
            await pilot.press("enter")
            await until(pilot, lambda: app.screen is not menu and "F1" in screen_text(app))
            opened = app.screen
            await pilot.press("f1")
            await until(pilot, lambda opened=opened: app.screen is not opened)
            await pilot.press("escape")
            await until(pilot, lambda opened=opened: app.screen is opened)
            await pilot.press("escape")
            await until(pilot, lambda: app.screen is menu)
            await pilot.press("down")
    assert not app.failure


def test_every_manual_page_that_a_screen_names_is_in_both_languages():
    sources = "".join(path.read_text() for path in (ROOT / "screens").rglob("*.py"))
    named = set(re.findall(r'MANUAL\b.*= "([\w-]+)"', sources))
    english, spanish = (
        {p.stem for p in (ROOT / "help" / code / "manual").glob("*.md")} for code in LANGUAGES
    )
    assert named <= english == spanish


async def test_the_palette_switches_the_theme_and_it_is_remembered(catalogue):
    async with Asiento(catalogue).run_test(size=(80, 24)) as pilot:
        await pilot.press("ctrl+p")
        await type_text(pilot, "light or")
        await until(pilot, "Change the colours")
        await pilot.press("enter")
        await until(pilot, lambda: preferences.get(catalogue, "theme") == "light")
    assert not Asiento(catalogue).current_theme.dark


async def test_an_unexpected_error_keeps_the_work_and_names_a_log(catalogue, tmp_path, capfd):
    kept = []

    class Faulty(MenuScreen):
        def action_help(self):
            raise ZeroDivisionError("planted")

        def keep_work(self):
            kept.append(True)

    app = Asiento(catalogue, Faulty())
    with pytest.raises(ZeroDivisionError):
        async with app.run_test(size=(80, 24)) as pilot:
            await pilot.press("f1")
    (log,) = tmp_path.rglob("errors.log")
    assert kept and str(log) in app.failure and "planted" in log.read_text()
    assert "Traceback" not in capfd.readouterr().err


async def test_a_refusal_in_a_handler_leaves_the_screen_open(catalogue):
    class Refusing(MenuScreen):
        def on_mount(self):
            self.call_later(self.refuse)

        def refuse(self):
            raise AsientoError("The disk is full.")

    async with Asiento(catalogue, Refusing()).run_test(size=(80, 24), notifications=True) as pilot:
        await until(pilot, "The disk is full.")
        assert "New record" in screen_text(pilot.app)


@pytest.mark.file_only
async def test_paging_right_behind_the_key_that_opens_a_screen_does_no_harm(sample):
    app = Asiento(sample)
    async with app.run_test(size=(80, 24)) as pilot:
        menu = app.screen
        await until(pilot, "F1")
        for _task in menu.items:
            await key(pilot, "<enter><pagedown><pageup><pagedown>")
            await until(pilot, lambda: app.screen is not menu and "F1" in screen_text(app))
            while app.screen is not menu:
                await key(pilot, "<escape>")
            await key(pilot, "<down>")
    assert not app.failure


@pytest.mark.file_only
async def test_backup_and_verify_from_the_screen(sample, tmp_path):
    async with Asiento(sample, UpkeepScreen()).run_test(size=(80, 24)) as pilot:
        await pilot.press("enter")
        await until(pilot, "Write the backup to")
        await type_text(pilot, str(tmp_path / "copy"))
        await pilot.press("enter")
        await until(pilot, "was copied")
        await pilot.press("enter", "down", "enter")
        await until(pilot, "Records verified: 64")
    with Catalogue.open(tmp_path / "copy") as copy:
        assert records.count(copy) == 64


async def test_a_doubled_key_neither_closes_two_screens_nor_reaches_one_that_is_not_ready(catalogue):
    def twice(name):
        for _ in range(2):
            app.post_message(Key(name, None))

    app = Asiento(catalogue)
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.press("u", "down", "down", "down", "enter")
        await until(pilot, "The backup to restore")
        # The first closes the dialog, and the second, being the menu's, opens it again.
        await key(pilot, "<enter><enter><escape>")
        await until(pilot, "Make a backup")
        assert isinstance(app.screen, UpkeepScreen)

        app.push_screen(ProfileScreen())
        await until(pilot, "Default values")
        twice("enter")
        await until(pilot, "^S Save")
    assert not app.failure
