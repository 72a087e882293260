"""Records that are already in the catalogue: editing, conflicts, deleting."""

import pytest

from tests.screens.keyboard import fill, go_to, key
from tests.support import put, real_marc, screen_text, until
from workstation.formats.files import read_file
from workstation.intake import saving
from workstation.record import summary
from workstation.record.marc import Field, Record
from workstation.remote.searching import Offer
from workstation.remote.servers import Server
from workstation.store import records
from workstation.store.catalogue import Catalogue

BOOK = """008 990101s1955    mx            000 0 spa d
100 1# $a Rulfo, Juan.
245 10 $a Pedro Páramo / $c Juan Rulfo.
250 ## $a 2a ed.
999 ## $a local   data $9 x"""


@pytest.fixture
def book(catalogue):
    return records.get(catalogue, put(catalogue, BOOK)[0])


@pytest.fixture
def luis(catalogue_path):
    with Catalogue.open(catalogue_path, operator="luis") as opened:
        yield opened


async def test_real_records_change_only_where_they_are_edited(entry, catalogue, tmp_path):
    (tmp_path / "real.mrc").write_bytes(real_marc(300))
    for number in put(catalogue, *[read.record for read in read_file(tmp_path / "real.mrc")][::100]):
        opened = records.get(catalogue, number)
        async with entry(editing=opened) as (pilot, screen):
            await key(pilot, "<tab>" * len(screen.form.rows) + "<f4>" + "<down>" * 60 + "<f4><ctrl+s>")
            await until(pilot, "had no changes")
            await go_to(pilot, "notes")
            await key(pilot, "<ctrl+n>Ejemplar dedicado.<ctrl+s>")
            await until(pilot, f"Saved as record {number}.")
        fields = list(records.get(catalogue, number).record.without("005").fields)
        fields.remove(Field.from_line("500 ## $a Ejemplar dedicado."))
        assert tuple(fields) == opened.record.without("005").fields


async def test_the_second_save_shows_the_difference_and_overwrites_nothing(entry, catalogue, book, luis):
    async with entry(editing=book) as (pilot, _screen):
        retyped = Record.from_lines(BOOK.replace("2a ed.", "3a ed."))
        theirs = saving.save(luis, retyped, editing=records.get(luis, 1)).saved.record
        await fill(pilot, notes="Dedicado.")
        await key(pilot, "<ctrl+s><enter><ctrl+s>")
        await until(pilot, "3a ed.")
        assert all(
            text in screen_text(pilot.app) for text in ("luis changed record 1", "2a ed.", "Dedicado.")
        )
        assert records.get(catalogue, 1).record == theirs
        await key(pilot, "<down><enter>")
        assert records.get(catalogue, 1).record == theirs
        await key(pilot, "<ctrl+s>")
    merged = records.get(catalogue, 1).record
    assert (merged.value("250", "a"), merged.value("500", "a")) == ("3a ed.", "Dedicado.")


async def test_an_edit_of_a_record_deleted_meanwhile_can_become_a_new_one(entry, catalogue, book, luis):
    async with entry(editing=book) as (pilot, _screen):
        saving.delete(luis, book)
        await key(pilot, " y otros<ctrl+s>")
        await until(pilot, "luis deleted record 1")
        await key(pilot, "<down><enter><ctrl+s>")
    assert summary.title(records.get(catalogue, 2).record) == "Pedro Páramo y otros"


async def test_deleting_asks_first(entry, catalogue, book):
    async with entry(editing=book) as (pilot, _screen):
        await key(pilot, "<ctrl+o>x<enter>n")
        assert records.count(catalogue) == 1
        await key(pilot, "<ctrl+o>xy")
    assert [gone.number for gone in records.deleted(catalogue)] == [1]


async def test_history_and_copies_open_and_what_they_change_is_shown(entry, catalogue, book):
    async with entry(editing=book) as (pilot, screen):
        await key(pilot, "<alt+h>")
        assert type(pilot.app.screen).__name__ == "RecordHistoryScreen"
        saving.save(catalogue, Record.from_lines(BOOK.replace("2a ed.", "3a ed.")), editing=book)
        await pilot.press("escape")
        await until(pilot, lambda: screen.values["edition"] == ["3a ed."])
        await key(pilot, "<alt+c>")
        assert type(pilot.app.screen).__name__ == "CopiesScreen"
        await pilot.pause()


async def test_a_given_record_goes_through_the_given_commit(entry, catalogue):
    def commit(*arguments, **options):
        return saving.save(*arguments, **options, action="imported")

    async with entry(record=Record.from_lines(BOOK), commit=commit) as (pilot, _screen):
        await key(pilot, "<ctrl+s>")
    saved = records.get(catalogue, 1)
    assert (saved.action, saved.record) == ("imported", Record.from_lines(BOOK))


def test_the_commands_name_what_they_cannot_open(asiento, book):
    wrong = asiento("new", "novel")
    assert wrong.status == 2 and "novel" in wrong.err and "thesis" in wrong.err
    missing = asiento("edit", 9)
    assert missing.status == 2 and "no record 9" in missing.err


async def test_a_record_from_another_library_fills_the_form(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await key(pilot, "Pedro Paramo<alt+z>")
        await until(pilot, "Copy a record")
        pilot.app.screen.dismiss(Offer(Server("Other", "http://127.0.0.1/sru"), Record.from_lines(BOOK)))
        await until(pilot, "Rulfo, Juan")
        await key(pilot, "<ctrl+z>")
        assert screen.values["title"] == ["Pedro Paramo"]
        await key(pilot, "<ctrl+y><ctrl+s>")
    assert records.get(catalogue, 1).record.value("250", "a") == "2a ed."
