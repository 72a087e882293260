import pytest

from screens.app import Asiento
from screens.profile.defaults import DefaultsScreen
from screens.profile.lookups import LookupsScreen
from screens.profile.screen import ProfileScreen
from screens.profile.shortcuts import ShortcutsScreen
from tests.support import screen_text, type_text, until
from workstation.keying.typed import settle, starting_values
from workstation.settings.profile import load_profile


def typed(catalogue, name, text):
    profile = load_profile(catalogue)
    return settle(profile, profile.worksheet("book").field(name), text)


async def fill(pilot, *texts):
    for text in texts:
        await type_text(pilot, text)
        await pilot.press("tab")
    await pilot.press("ctrl+s")


async def test_the_library_s_code_reaches_new_records(catalogue):
    async with Asiento(catalogue, ProfileScreen()).run_test(size=(80, 24)) as pilot:
        await pilot.press("enter")
        await until(pilot, "Catalogues in")
        await fill(pilot, "UyMoC", "Spanish", "rcaa2")
        await until(pilot, "Lookup tables")
    assert typed(catalogue, "source", "1").value == "$a UyMoC $b spa $c UyMoC"


async def test_a_default_is_set_and_a_wrong_one_refused(catalogue):
    async with Asiento(catalogue, DefaultsScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Country")
        await pilot.press(*["down"] * 8, "enter")
        await until(pilot, "Country: what should")
        await type_text(pilot, "zz")
        await pilot.press("enter")
        await until(
            pilot, lambda: any("zz is not in the list" in n.message for n in pilot.app._notifications)
        )
        await pilot.press("enter")
        await until(pilot, "Country: what should")
        await type_text(pilot, "uy")
        await pilot.press("enter")
        await until(pilot, "Uruguay")
    profile = load_profile(catalogue)
    assert starting_values(profile, profile.worksheet("thesis"))["country"] == ["uy"]


async def test_a_shortcut_is_added_and_removed(catalogue):
    async with Asiento(catalogue, ShortcutsScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Every field")
        await pilot.press("n")
        await until(pilot, "Field*")
        await fill(pilot, "Publisher", "sn", "[b]s.n.[/b]")
        await until(pilot, lambda: isinstance(pilot.app.screen, ShortcutsScreen))
        await until(pilot, "[b]s.n.[/b]")
        assert typed(catalogue, "publisher", "sn").value == "[b]s.n.[/b]"
        await pilot.press("down", "down", "d")
        await until(pilot, "Remove the shortcut “sn”?")
        await pilot.press("y")
        await until(pilot, lambda: load_profile(catalogue).own == {})


async def test_a_lookup_entry_is_added_and_the_table_put_back(catalogue):
    async with Asiento(catalogue, LookupsScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Used in: Country")
        await pilot.press("enter")
        await until(pilot, "xxu")
        await pilot.press("n")
        await until(pilot, "Value*")
        await fill(pilot, "es", "", "", "c", "Spain is sp.")
        await until(pilot, "ask to confirm")
        assert typed(catalogue, "country", "es") == ("es", "confirm", "Spain is sp.", "El Salvador")
        await pilot.press("escape")
        await until(pilot, "changed")
        await pilot.press("d")
        await until(pilot, "Drop all")
        await pilot.press("y")
        await until(pilot, lambda: load_profile(catalogue).own == {})


@pytest.mark.file_only
async def test_export_edit_and_import(catalogue, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = tmp_path / "library-profile" / "library.toml"

    async def import_it(pilot, outcome):
        await pilot.press("enter")
        await until(pilot, "to import:")
        await pilot.press("enter")
        await until(pilot, lambda: outcome in " ".join(screen_text(pilot.app).replace("│", "").split()))
        await pilot.press("enter")

    async with Asiento(catalogue, ProfileScreen()).run_test(size=(80, 24)) as pilot:
        await pilot.press(*["down"] * 5, "enter")
        await until(pilot, "to the folder:")
        await pilot.press("enter")
        await until(pilot, "Enter closes")
        await pilot.press("enter", "down")
        settings.write_text('[defaults]\nlanguag = "spa"\n')
        await import_it(pilot, "line 2: “languag” is not known here.")
        settings.write_text('[defaults]\nlanguage = "spa"\n')
        await import_it(pilot, "The profile was imported.")
    assert load_profile(catalogue).defaults == {"language": "spa"}
