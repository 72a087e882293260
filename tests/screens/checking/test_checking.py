from screens.app import Asiento
from screens.checking.screen import CheckingScreen
from tests.support import put, screen_text, type_text, until
from workstation.language import set_language
from workstation.record.marc import Record
from workstation.store import records, reviews

WRONG = "008 260101s1953    mx            000 1 spa d\n245 00 $a El llano [b]en llamas.\n500 1# $a Note"


def running(catalogue):
    return Asiento(catalogue, CheckingScreen()).run_test(size=(80, 24))


async def choose(pilot, line, then):
    await pilot.press(*["down"] * line, "enter")
    await until(pilot, then)


async def test_a_reviser_records_errors_and_sees_the_index(catalogue):
    records.add(catalogue, [records.entry_of(Record.from_lines(WRONG), worksheet="book")] * 2, "keyed")
    async with running(catalogue) as pilot:
        await choose(pilot, 0, "Revised: 0 of 2")
        await choose(pilot, 0, "El llano [b]en llamas")
        await pilot.press("1")
        await until(pilot, "Typography in 245")
        await type_text(pilot, "[b] left in")
        await choose(pilot, 0, "1 Typography · affects retrieval · [b] left in")
        await pilot.press("down", "r")
        await until(pilot, "1 Typography · [b] left in")
        await pilot.press("down", "f")
        await until(pilot, "03 $a El llano")
        await choose(pilot, 0, "2/2")
        await choose(pilot, 0, "Revised: 2 of 2. Errors per record: 0.500; affecting retrieval: 0.000")
        await pilot.press("ctrl+l")
        await until(pilot, "Title and language")
    assert reviews.quality(catalogue)[0].by_kind == (1, 0, 0, 0)


async def test_findings_are_fixed_one_at_a_time_or_all_together(catalogue):
    put(catalogue, WRONG, WRONG, WRONG)
    async with running(catalogue) as pilot:
        await choose(pilot, 2, "500 1# $a Note")
        await pilot.press("f")
        await until(pilot, "Errors: 2, warnings: 3")
        await pilot.press("a")
        await until(pilot, "Records: 2.")
        await pilot.press("y")
        await until(pilot, "Errors: 0, warnings: 3")
        await pilot.press("t")
        await until(pilot, "title: 0 ─245→ 1*")
    assert [stored.record.first("500").indicators for stored in records.every(catalogue)] == ["  "] * 3


async def test_a_file_that_is_not_there_leaves_the_menu_open(catalogue, tmp_path):
    async with running(catalogue) as pilot:
        await choose(pilot, 3, "The file to check")
        await type_text(pilot, str(tmp_path / "none.mrc"))
        await pilot.press("enter")
        await until(
            pilot, lambda: bool(pilot.app._notifications) and isinstance(pilot.app.screen, CheckingScreen)
        )
        assert "none.mrc" in next(iter(pilot.app._notifications)).message


async def test_a_value_is_tried_on_a_table_in_spanish(catalogue):
    set_language("es")
    async with running(catalogue) as pilot:
        await choose(pilot, 4, "Reconoce una etiqueta")
        await type_text(pilot, "245")
        await until(pilot, "Mención de título")
        await pilot.press("tab")
        await type_text(pilot, "10 $a $q")
        await until(pilot, "$q/subfield-invalid")
        assert "no acepta" in screen_text(pilot.app)


async def test_an_extract_is_previewed_and_saved(catalogue, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    put(catalogue, WRONG)
    async with running(catalogue) as pilot:
        await choose(pilot, 6, "El llano [b]en llamas")
        await pilot.press("ctrl+s")
        await until(pilot, "Write the lines to")
        await choose(pilot, 0, (tmp_path / "extract.txt").exists)
    assert (tmp_path / "extract.txt").read_text().split() == ["1", "El", "llano", "[b]en", "llamas", "1953"]
