from threading import Event

from textual.events import Key

from screens.app import Asiento
from screens.duplicates.pairs import PairsScreen
from screens.duplicates.queue import QueueScreen
from screens.history.changes import ChangesScreen
from screens.history.record import RecordHistoryScreen
from tests.support import put, screen_text, type_text, until
from workstation.formats.reading import Read
from workstation.intake import duplicates, saving
from workstation.intake.duplicates import likely_pairs
from workstation.intake.importing import import_records
from workstation.language import M_, set_language
from workstation.record import summary
from workstation.record.marc import Record
from workstation.store import held, records, sweeps

PARAMO = "100 1# $a Rulfo, Juan.\n245 10 $a Pedro [/b] Páramo.\n264 #1 $c 1955.\n852 ## $p 1"
AGAIN = "100 1# $a Rulfo, J.\n245 10 $a PEDRO [/b] PARAMO\n264 #1 $c 1955.\n300 ## $a 156 p.\n852 ## $p 2"


def running(catalogue, screen):
    return Asiento(catalogue, screen).run_test(size=(80, 24))


def load(catalogue, *texts):
    reads = [Read(Record.from_lines(text), M_("row {number}", number=1)) for text in texts]
    import_records(catalogue, reads, source="[old].mrc")


async def test_a_pair_is_merged_field_by_field_and_the_merge_undone(catalogue):
    put(catalogue, PARAMO, AGAIN)
    async with running(catalogue, PairsScreen()) as pilot:
        await until(pilot, "PEDRO [/b] PARAMO")
        assert "same authors" in screen_text(pilot.app)
        await pilot.press("enter")
        await until(pilot, "Record 1 stays")
        # In one burst: a choice must not overtake the move before it.
        for key in ("down", "right", "down", "left"):
            pilot.app.post_message(Key(key, None))
        await until(pilot, "○ 156 p.")
        await pilot.press("down", "space", "ctrl+s")
        await until(pilot, "No two records look like duplicates.")
        assert [str(field) for field in records.get(catalogue, 1).record.fields] == [
            "100 1# $a Rulfo, Juan.",
            "245 10 $a PEDRO [/b] PARAMO",
            "264 #1 $c 1955.",
            "852 ## $p 1",
            "852 ## $p 2",
        ]
        await pilot.press("ctrl+z")
        await until(pilot, "1 pair")
        assert records.count(catalogue) == 2


async def test_the_other_number_can_stay(catalogue):
    put(catalogue, PARAMO, "245 00 $a Los de abajo")
    async with running(catalogue, PairsScreen()) as pilot:
        await until(pilot, "No two records")
        await pilot.press("o")
        await until(pilot, "first the one that stays")
        await pilot.press("1", "space", "9", "enter")
        await until(pilot, lambda: "There is no record 9." in [n.message for n in pilot.app._notifications])
        await pilot.press("o")
        await until(pilot, "first the one that stays")
        await pilot.press("1", "space", "2", "enter")
        await until(pilot, "Record 1 stays")
        await pilot.press("x", "ctrl+s")
        await until(pilot, "do not look like the same")
        await pilot.press("n", "ctrl+s")
        assert records.count(catalogue) == 2
        await pilot.press("y")
        await until(pilot, lambda: list(records.numbers(catalogue)) == [2])


async def test_not_a_duplicate_is_remembered_in_spanish_too(catalogue):
    set_language("es")
    put(catalogue, PARAMO, AGAIN)
    async with running(catalogue, PairsScreen()) as pilot:
        await until(pilot, "mismo año")
        await pilot.press("n")
        await until(pilot, "0 pares")
        assert likely_pairs(catalogue) == []
        await pilot.press("ctrl+z")
        await until(pilot, "1 par")
        assert len(likely_pairs(catalogue)) == 1


async def test_the_queue_is_worked_through_by_key(catalogue):
    load(catalogue, PARAMO, AGAIN, "245 00 $a Los de abajo\n852 ## $p 1", "100 1# $a Paz, Octavio.")
    async with running(catalogue, QueueScreen()) as pilot:
        await until(pilot, "It seems to duplicate record 1: same title")
        await pilot.press("enter")
        await until(pilot, "Record 1 stays")
        await pilot.press("ctrl+s")
        await until(pilot, "already belongs to record 1")
        await pilot.press("a")
        assert held.count(catalogue) == 2
        await pilot.press("r")
        await until(pilot, "It has no title.")
        await pilot.press("d")
        await until(pilot, "No record waits")
        await pilot.press("ctrl+z")
        await until(pilot, lambda: held.count(catalogue) == 1)
    assert [[f.get("p") for f in s.record.all("852")] for s in records.every(catalogue)] == [
        ["1", "2"],
        ["3"],
    ]


async def test_a_held_record_is_fixed_on_the_entry_screen(catalogue):
    load(catalogue, "001 old-7\n100 1# $a Paz, Octavio.")
    async with running(catalogue, QueueScreen()) as pilot:
        await until(pilot, "It has no title.")
        await pilot.press("e")
        await until(pilot, lambda: not isinstance(pilot.app.screen, QueueScreen))
        await until(pilot, "Paz, Octavio")
        await type_text(pilot, "Piedra de sol")
        await pilot.press("ctrl+s")
        await until(pilot, lambda: held.count(catalogue) == 0)
    saved = records.get(catalogue, 1).record
    assert (summary.title(saved), summary.control_number(saved)) == ("Piedra de sol", "old-7")


async def test_any_version_is_restored(catalogue):
    put(catalogue, PARAMO)
    records.revise(
        catalogue, [(1, records.entry_of(Record.from_lines(PARAMO.replace("1955", "1959"))))], "edited"
    )
    async with running(catalogue, RecordHistoryScreen(1)) as pilot:
        await until(pilot, "edited: 264")
        await until(pilot, "$c 1959.")
        await pilot.press("down", "enter")
        await until(pilot, "Restore version 1?")
        await pilot.press("y")
        await until(pilot, "restored: 264")
    assert records.get(catalogue, 1).record == Record.from_lines(PARAMO)


async def test_an_import_is_undone_and_a_deleted_record_restored(catalogue):
    put(catalogue, "245 00 $a Los de [abajo]")
    saving.delete(catalogue, records.get(catalogue, 1))
    load(catalogue, PARAMO)
    async with running(catalogue, ChangesScreen()) as pilot:
        await until(pilot, "[old].mrc")
        await pilot.press("tab")
        await until(pilot, "Los de [abajo]")
        await pilot.press("enter")
        await until(pilot, lambda: "Los de [abajo]" not in screen_text(pilot.app))
        await pilot.press("tab", "enter")
        await until(pilot, "Undo this change?")
        await pilot.press("y")
        await until(pilot, "Change 1 is undone.")
    assert list(records.numbers(catalogue)) == [1]


async def test_pairs_can_be_ruled_on_while_the_search_goes_on(catalogue, monkeypatch):
    put(catalogue, PARAMO, AGAIN, *["100 1# $a Azuela, Mariano.\n245 10 $a Los de abajo"] * 2)
    going_on, pairs_of = Event(), duplicates._pairs_of

    def held_up(catalogue, batch):
        assert 3 not in batch or going_on.wait(30)
        return pairs_of(catalogue, batch)

    monkeypatch.setattr(sweeps, "_BATCH", 1)
    monkeypatch.setattr(duplicates, "_pairs_of", held_up)
    async with running(catalogue, PairsScreen()) as pilot:
        await until(pilot, "Looking for duplicates… 50%")
        await until(pilot, "1, 2")
        await pilot.press("n")
        await until(pilot, "None so far.")
        await pilot.press("escape")
        await until(pilot, "The search was stopped.")
        going_on.set()
        await pilot.press("ctrl+r")
        await until(pilot, "3, 4")
        assert "1, 2" not in screen_text(pilot.app)
