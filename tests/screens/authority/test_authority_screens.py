from contextlib import asynccontextmanager

import pytest

from screens.app import Asiento
from screens.authority.browse import BrowseScreen, TreeScreen
from screens.authority.changes import GlobalChangeScreen
from screens.authority.corrector import CorrectorScreen, FaultsScreen
from screens.authority.queue import ProvisionalScreen
from screens.authority.screen import AuthorityScreen
from screens.entry.screen import EntryScreen
from tests.authority_support import catalogued, establish, lines
from tests.screens.keyboard import key
from tests.support import screen_text, shared, type_text, until
from workstation.authority import queue
from workstation.intake.authority_files import import_authorities
from workstation.resources import data_path
from workstation.store import records
from workstation.store.authority import authorities


@pytest.fixture
def library(catalogue):
    import_authorities(catalogue, data_path("sample", "authorities.mrk"))
    return catalogue


@asynccontextmanager
async def running(catalogue, screen, ready):
    async with Asiento(catalogue, screen).run_test(size=(80, 24), notifications=True) as pilot:
        await see(pilot, ready)
        yield pilot


async def see(pilot, text):
    """Wait for a text, and for the progress bar that may still be over it to go."""
    await until(
        pilot, lambda: text in screen_text(pilot.app) and type(pilot.app.screen).__name__ != "Working"
    )


async def test_the_library_of_congress_file_drives_replacement_while_keying(catalogue):
    import_authorities(catalogue, shared("data", "authorities", "lc-100.mrc"))
    async with running(catalogue, EntryScreen("book"), "Title") as pilot:
        await type_text(pilot, "Poemas")
        while pilot.app.screen.form.row.name != "authors":
            await pilot.press("tab")
        await type_text(pilot, "Wang, Chia-hsin")
        await pilot.press("tab")
        await see(pilot, "Wang, Jiaxin")
        assert "is a rejected form" in screen_text(pilot.app)
        await pilot.press("ctrl+s")
        await until(pilot, lambda: records.count(catalogue))
    assert records.get(catalogue, 1).record.value("100", "a").startswith("Wang, Jiaxin")


async def test_a_heading_is_keyed_with_help_and_a_conflict_keeps_the_typing(library):
    async with running(library, BrowseScreen(), "América Latina") as pilot:
        await type_text(pilot, "Drogas [ilícitas]")
        await see(pilot, "No heading here")
        await pilot.press("ctrl+n")
        await see(pilot, "In which file?")
        await pilot.press("enter")
        await see(pilot, "The one form that records will carry")
        await pilot.press("f1")
        await see(pilot, "Usual mistake")
        await pilot.press("escape")
        await see(pilot, "Used for")
        await pilot.press("tab")
        await type_text(pilot, "Cocaína")
        await pilot.press("ctrl+s")
        await see(pilot, "has its own record")
        await pilot.press("ctrl+u")
        await type_text(pilot, "Estupefacientes")
        await pilot.press("ctrl+s")
        await see(pilot, "Used for: Estupefacientes")
        assert "Drogas [ilícitas]" in screen_text(pilot.app)


async def test_a_rename_is_previewed_applied_and_undone(library):
    catalogued(library, "650 #4 $a Testamentos.", "650 #4 $a Testamentos $z Cuba.")
    async with running(library, BrowseScreen(), "América Latina") as pilot:
        await type_text(pilot, "wills")
        await pilot.press("enter")
        await see(pilot, "The one form")
        await pilot.press("ctrl+u")
        await type_text(pilot, "Sucesiones")
        await pilot.press("ctrl+s")
        await see(pilot, "2 records would change")
        assert lines(library, 1) == ["650 #4 $a Testamentos."]
        await pilot.press("ctrl+s")
        await see(pilot, "Wills → Sucesiones")
        assert lines(library, 2) == ["650 #4 $a Sucesiones $z Cuba."]
        await pilot.press("ctrl+z")
        await see(pilot, "Wills → Testamentos")
        assert lines(library, 1) == ["650 #4 $a Testamentos."]


async def test_the_tree_opens_level_by_level(library):
    async with running(library, TreeScreen(), "Narrower: Brasil") as pilot:
        assert "Genética" not in screen_text(pilot.app)
        await pilot.press("down", "down", "right")
        await see(pilot, "▶ Biología")
        await pilot.press("down", "right")
        await see(pilot, "─ Genética")


async def test_the_queue_establishes_merges_and_rejects(catalogue):
    establish(catalogue, "Testamentos")
    catalogued(
        catalogue, *["650 #4 $a Agua.\n650 #4 $a Suelo."] * 2, "650 #4 $a Testametos.\n650 #4 $a Varios."
    )
    async with running(catalogue, ProvisionalScreen(), "headings · 4") as pilot:
        await pilot.press("space", "space", "e")
        await see(pilot, "headings · 2")
        await pilot.press("m")
        await see(pilot, "suggested")
        await pilot.press("enter")
        await see(pilot, "1 record would change")
        await pilot.press("ctrl+s")
        await see(pilot, "headings · 1")
        await pilot.press("r")
        await see(pilot, "Leave the records")
        await pilot.press("enter")
        await see(pilot, "No heading is waiting")
    assert lines(catalogue, 3) == ["650 #4 $a Testamentos.", "650 #4 $a Varios."]
    assert {a.text: a.status for a in authorities.every(catalogue)} == {
        "Testamentos": "established", "Agua": "established", "Suelo": "established", "Varios": "rejected",
    }  # fmt: skip


async def test_the_corrector_applies_what_is_marked_and_a_tie_is_settled_by_hand(library):
    catalogued(library, "650 #4 $a Gentica.", "650 #4 $a Testametos.", "650 #4 $a Histaria.")
    async with running(library, CorrectorScreen(), "Corrected: 2. Doubtful: 1") as pilot:
        await pilot.press("space", "ctrl+s")
        await see(pilot, "1 record would change")
        await pilot.press("ctrl+s")
        await see(pilot, "Corrected: 1. Doubtful: 1")
        await pilot.press("end", "enter")
        await see(pilot, "suggested")
        await pilot.press("down", "enter")
        await see(pilot, "Merge Histaria → Historia")
        await pilot.press("ctrl+s")
        await see(pilot, "Doubtful: 0")
    assert [lines(library, n)[0][10:] for n in (1, 2, 3)] == ["Gentica.", "Testamentos.", "Historia."]


async def test_a_global_change_reaches_only_the_selection(catalogue):
    catalogued(catalogue, "500 ## $a De Méjico.", "500 ## $a De Méjico.")
    async with running(catalogue, GlobalChangeScreen([2]), "Records selected: 1") as pilot:
        await pilot.press("end", "enter")
        await see(pilot, "Replace with")
        for text in ("note", "Méjico", "[México]"):
            await type_text(pilot, text)
            await pilot.press("tab")
        await pilot.press("ctrl+s")
        await see(pilot, "+ 500 ## $a De [México].")
        await pilot.press("ctrl+s")
        await see(pilot, "1 record changed")
    assert [lines(catalogue, 1), lines(catalogue, 2)] == [
        ["500 ## $a De Méjico."],
        ["500 ## $a De [México]."],
    ]


async def test_one_way_links_are_listed_and_mended(catalogue, tmp_path):
    (tmp_path / "list.csv").write_text("term,RT\nCoca,Cocaína\nCocaína,\n")
    import_authorities(catalogue, tmp_path / "list.csv")
    async with running(catalogue, FaultsScreen(), "does not refer back") as pilot:
        await pilot.press("r")
        await see(pilot, "authority file: 0")
    assert queue.named(catalogue, "Cocaína").texts("related") == ["Coca"]


async def test_the_menu_imports_exports_prints_and_sets_the_policy(catalogue, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "list.txt").write_text("Agua\nSuelo\n")
    async with running(catalogue, AuthorityScreen(), "The authority file is empty") as pilot:

        async def press(*keys, then):
            await pilot.press(*keys)
            await see(pilot, then)

        await press("end", "enter", then="Switch which?")
        await press("enter", then="0  strict")
        await press("up", "up", "up", "enter", then="The file to load")
        await type_text(pilot, "list.txt")
        await press("enter", then="What is it a list of?")
        await press("enter", then="2 added")
        await press("escape", then="2  strict")
        await press("down", "enter", then="The file to write")
        await press("enter", then="2 records written")
        await press("escape", "down", "enter", then="Hierarchy of headings")
        await press("enter", then="Of which file?")
        await press("enter", then="Suelo")
    assert b"Suelo" in (tmp_path / "authorities.mrc").read_bytes()


async def test_the_queue_asks_before_establishing_a_likely_slip(catalogue):
    establish(catalogue, "Testamentos")
    catalogued(catalogue, "650 #4 $a Testametos.")
    async with running(catalogue, ProvisionalScreen(), "headings · 1") as pilot:
        await pilot.press("e")
        await see(pilot, "is one slip from “Testamentos”")
        assert authorities.count(catalogue) == 1
        await pilot.press("y")
        await see(pilot, "No heading is waiting")


async def test_a_preview_sets_other_spellings_apart_and_takes_one(catalogue):
    catalogued(catalogue, *(f"650 #4 $a {text}" for text in ("Pena", "Péna", "Péna", "Peña")))
    async with running(catalogue, GlobalChangeScreen([1, 2, 3, 4]), "Records selected: 4") as pilot:
        await pilot.press("down", "down", "enter")
        await key(pilot, "descriptor<tab>Pena<ctrl+s>")
        await see(pilot, "Péna: 2 records, left alone")
        await pilot.press("o", "enter")
        await see(pilot, "3 records would change")
        await pilot.press("ctrl+s")
        await see(pilot, "3 records changed")
    assert [lines(catalogue, n) for n in (1, 2, 3, 4)] == [[], [], [], ["650 #4 $a Peña"]]
