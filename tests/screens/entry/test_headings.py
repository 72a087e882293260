"""Headings resolved against the authority file while keying."""

import pytest

from tests.screens.keyboard import fill, go_to, key
from tests.support import screen_text, until
from workstation.authority.validation import resolve
from workstation.language import M_
from workstation.record import summary
from workstation.record.authority import Authority, new_authority
from workstation.record.marc import Field
from workstation.store import changes, records
from workstation.store.authority import authorities

FILE = [
    ("100 1# $a Cárdenas, Magdalena Sofía", "400 1# $a Cárdenas, Magolo"),
    ("150 ## $a Educación cívica",),
    ("150 ## $a Coca", "550 ## $a Cocaína"),
    ("150 ## $a Cocaína", "550 ## $a Coca", "680 ## $i Sobre el alcaloide, no la planta."),
    ("150 ## $a Patatas", "450 ## $a Papas"),
    ("150 ## $a Iglesia Católica", "450 ## $a Papas"),
    ("151 ## $a Uruguay",),
]


@pytest.fixture(autouse=True)
def authority_file(catalogue):
    with catalogue.transaction():
        change = changes.begin(catalogue, "heading", M_("Loaded"))
        for heading, *rest in FILE:
            record = new_authority(Field.from_line(heading)).record.adding(*map(Field.from_line, rest))
            authorities.put(catalogue, Authority(record), change)


async def test_headings_are_replaced_with_their_reason_and_notes(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        await fill(pilot, title="Drogas", authors="Cárdenas, Magolo")
        await until(pilot, "Replaced: “Cárdenas, Magolo”")
        await fill(pilot, descriptors=["educacion civíca", "uruguay", "cocaina"])
        await until(pilot, "See also: Coca")
        assert "Sobre el alcaloide" in screen_text(pilot.app)
        await key(pilot, "<ctrl+s>")
    record = records.get(catalogue, 1).record
    assert summary.authors(record) == ["Cárdenas, Magdalena Sofía"]
    assert sorted(summary.descriptors(record)) == ["Cocaína", "Educación cívica", "Uruguay"]
    assert record.first("651")


async def test_a_homonym_holds_the_cursor_and_offers_its_meanings(entry):
    async with entry("book") as (pilot, screen):
        await go_to(pilot, "descriptors")
        await key(pilot, "Papas<enter>")
        assert screen.form.row.name == "descriptors"
        await key(pilot, "<down><down><enter>")
        assert (screen.values["descriptors"], screen.form.row.name) == (["Patatas"], "call_number")


async def test_an_unknown_heading_offers_near_matches_or_is_proposed(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await fill(pilot, descriptors="Educación cínica")
        assert screen.form.row.name == "call_number"
        await key(pilot, "<f5><ctrl+n>Gemelos<enter><f5><enter>")
        assert screen.values["descriptors"] == ["Educación cívica", "Gemelos"]
    assert resolve(catalogue, "gemelos", "650").status == "provisional"


async def test_a_strict_file_stops_the_save_until_the_heading_is_proposed(entry, catalogue):
    authorities.set_strict(catalogue, ["topic"], True)
    async with entry("book") as (pilot, screen):
        await key(pilot, "Partos")
        await go_to(pilot, "descriptors")
        await key(pilot, "Gemelos<ctrl+s><ctrl+s>")
        assert records.count(catalogue) == 0 and screen.form.row.name == "descriptors"
        await key(pilot, "<f5><ctrl+s>")
    assert summary.descriptors(records.get(catalogue, 1).record) == ["Gemelos"]
