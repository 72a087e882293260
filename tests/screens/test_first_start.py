"""The questions of a new catalogue, and what the answers do to the menu."""

import pytest

from screens.app import Asiento
from screens.menu import MenuScreen
from tests.screens.keyboard import key
from tests.support import put, screen_text, until
from workstation.language import set_language
from workstation.listings.settings import settings_for
from workstation.settings import first_start
from workstation.settings.language import usual_language
from workstation.store.catalogue import Catalogue


def starting(catalogue):
    return Asiento(catalogue, MenuScreen(questions_from=0)).run_test(size=(80, 24))


async def test_the_answers_are_kept_and_shorten_the_menu(catalogue):
    async with starting(catalogue) as pilot:
        await until(pilot, "Question 1 of 5")
        await key(pilot, "<enter>Biblioteca [b] Ñandú<enter><down><enter><down><enter><enter>")
        await until(pilot, "What next?")
        await key(pilot, "<down><enter>")
        await until(pilot, "Title*")
        await key(pilot, "<escape>")
        await until(pilot, "Every day")
        assert "Journals" in screen_text(pilot.app) and "Circulation" not in screen_text(pilot.app)
    assert settings_for(catalogue).library == "Biblioteca [b] Ñandú"
    assert first_start.cataloguing_code(catalogue) == "aacr2"
    async with starting(catalogue) as pilot:
        await until(pilot, "This catalogue is empty")
        await key(pilot, "lf<enter><enter><down><enter><enter><escape>")
        await until(pilot, "The loans desk")
    assert (settings_for(catalogue).library, first_start.cataloguing_code(catalogue)) == (
        "Biblioteca [b] Ñandú",
        "aacr2",
    )


async def test_escape_skips_them_for_good_and_hides_nothing(catalogue):
    async with starting(catalogue) as pilot:
        await until(pilot, "Question 1 of 5")
        await key(pilot, "<escape><enter>")
        await until(pilot, lambda: type(pilot.app.screen).__name__ == "ImportScreen")
    answers = first_start.answers(catalogue)
    assert (first_start.is_due(catalogue), answers.lends, answers.takes_journals) == (False, True, True)


async def test_another_language_goes_on_with_the_second_question(catalogue):
    async with starting(catalogue) as pilot:
        await until(pilot, "Question 1 of 5")
        await pilot.press("down", "enter")
        await until(pilot, lambda: pilot.app.again)
    set_language(usual_language())
    async with Asiento(catalogue, pilot.app.next_first()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Pregunta 2 de 5")


def test_a_catalogue_with_records_is_not_asked(catalogue):
    assert first_start.is_due(catalogue)
    put(catalogue, "245 00 $a Los de abajo")
    assert not first_start.is_due(catalogue)


@pytest.mark.parametrize("way", ["dump", "transfer"])
def test_a_catalogue_with_only_answers_still_takes_a_whole_library(catalogue, asiento, tmp_path, way):
    first_start.choose_cataloguing_code(catalogue, "aacr2")
    first_start.keep(catalogue, lends=False)
    with Catalogue.open(tmp_path / "old.asiento") as old:
        put(old, "245 00 $a Los de abajo")
    if way == "dump":
        asiento("export", "--catalogue", old.path, "--format", "tinydb", "-o", tmp_path / "dump.json")
        assert "put back" in asiento("import", tmp_path / "dump.json").err
    else:
        assert (
            asiento(
                "transfer", getattr(catalogue.path, "url", catalogue.path), "--catalogue", old.path
            ).status
            == 0
        )
    assert asiento("search", "--json").json["total"] == 1


@pytest.mark.parametrize("language", ["en", "es"])
async def test_the_fullest_menu_fits_a_small_terminal(catalogue, asiento, tmp_path, language):
    (tmp_path / "twice.csv").write_text("title,author\nLos de abajo,Azuela\nLOS DE ABAJO.,Azuela\n")
    asiento("import", tmp_path / "twice.csv")
    set_language(language)
    async with starting(catalogue) as pilot:
        await until(pilot, "F1")
        tasks, text = pilot.app.screen.items, screen_text(pilot.app)
    assert len(tasks) == 18
    assert [task.about for task in tasks if task.about not in text or task.title not in text] == []
