import json

import pytest

from screens.app import Asiento
from screens.printing.preview import PreviewScreen
from screens.printing.screen import PrintScreen
from screens.printing.statistics import StatisticsScreen
from tests.support import put, screen_text, type_text, until
from workstation.errors import AsientoError
from workstation.listings.model import Listing, PageBreak, Paragraph
from workstation.store.documents import print_settings

SIZE = (80, 24)


@pytest.fixture(autouse=True)
def works(catalogue):
    put(
        catalogue,
        "100 1# $a Paz, Ana.\n245 10 $a Crecimiento [bold]fetal[/] \x1b[31m\n264 #1 $c 1990\n"
        "520 ## $a Un resumen.\n852 ## $h 618 PAZ $p 1",
        "100 1# $a Ruiz, Leo.\n245 10 $a Gemelos\n264 #1 $c 2001\n852 ## $h 155 RUI $p 2",
    )


async def save_as(pilot, path):
    await pilot.press("ctrl+s")
    await until(pilot, "Save as which file?")
    await type_text(pilot, str(path))
    await pilot.press("enter")
    await until(pilot, lambda: path.exists() and "Esc cancels" not in screen_text(pilot.app))


async def test_the_sample_follows_the_choices_and_the_file_has_them(catalogue, tmp_path):
    async with Asiento(catalogue, PrintScreen()).run_test(size=SIZE) as pilot:
        await pilot.press("down")
        await until(pilot, "Crecimiento [bold]fetal[/]  [31m / Paz, Ana.")
        await pilot.press("tab")
        await type_text(pilot, "author = paz")
        await pilot.press("tab", "tab", "space")
        await until(pilot, "Un resumen.")
        await save_as(pilot, path := tmp_path / "index.txt")
    assert path.read_text().startswith("Title index\nSearch: author = paz · 1 record")
    assert "Un resumen." in path.read_text() and "Gemelos" not in path.read_text()


async def test_marked_records_alone_are_previewed(catalogue):
    async with Asiento(catalogue, PrintScreen([2])).run_test(size=SIZE) as pilot:
        await pilot.press("end", "up", "up", "enter")
        await until(pilot, "Page 1 of 1")
        assert "155" in screen_text(pilot.app) and "618" not in screen_text(pilot.app)
        await pilot.press("escape")
        await until(pilot, "First label")


async def test_a_faulty_date_is_explained_in_place(catalogue):
    async with Asiento(catalogue, PrintScreen()).run_test(size=SIZE) as pilot:
        await pilot.press("tab", "tab")
        await type_text(pilot, "[ayer]")
        await until(pilot, "[ayer] is not a date")


async def test_settings_keep_the_typing_when_a_font_is_refused(catalogue):
    async with Asiento(catalogue, PrintScreen()).run_test(size=SIZE) as pilot:
        await pilot.press("ctrl+t")
        await until(pilot, "Further fonts")
        await type_text(pilot, "Biblioteca [Sur]")
        await pilot.press("tab", "tab", "x", "enter")
        await until(pilot, "Cannot use the font")
        await pilot.press("backspace", "enter")
        await until(pilot, lambda: "Further fonts" not in screen_text(pilot.app))
        await until(pilot, "Biblioteca [Sur]")
    assert print_settings.load(catalogue).library == "Biblioteca [Sur]"


async def test_the_preview_turns_pages_and_saves_more_than_it_shows(catalogue, tmp_path):
    def long():
        return Listing(
            "Long", (block for n in range(1, 131) for block in (Paragraph(f"Leaf {n}."), PageBreak()))
        )

    async with Asiento(catalogue, PreviewScreen(long)).run_test(size=SIZE) as pilot:
        await until(pilot, "Page 1 of the first 100")
        await pilot.press("n", "n", "n", "p")
        await until(pilot, "Page 3 of the first 100")
        await save_as(pilot, path := tmp_path / "long.html")
    assert "Leaf 130." in path.read_text()


async def test_a_listing_that_cannot_be_made_closes_its_preview(catalogue):
    def refused():
        raise AsientoError("No such thing.")

    async with Asiento(catalogue, first := PrintScreen()).run_test(size=SIZE, notifications=True) as pilot:
        pilot.app.push_screen(PreviewScreen(refused))
        await until(pilot, lambda: pilot.app.screen is first and "No such thing." in screen_text(pilot.app))


async def test_statistics_are_charted_and_saved_as_data(catalogue, tmp_path):
    async with Asiento(catalogue, StatisticsScreen()).run_test(size=SIZE) as pilot:
        await until(pilot, "2001         1  ████")
        await pilot.press("down", "down", "down")
        await until(pilot, "Ruiz, Leo        1  ████")
        await save_as(pilot, path := tmp_path / "statistics.json")
    assert [row["name"] for row in json.loads(path.read_text())["authors"]] == ["Paz, Ana", "Ruiz, Leo"]
