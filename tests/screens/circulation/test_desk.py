from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import datetime

import pytest
import time_machine

from screens.app import Asiento
from screens.circulation import desk
from screens.circulation.counter import Counter, Done
from screens.circulation.desk import DeskScreen
from screens.circulation.screen import CirculationScreen
from tests.lending_support import on, open_library, work
from tests.screens.keyboard import key, paste
from tests.support import put, screen_text, until
from workstation.circulation import accounts, calendar, fines, lending, notices, policies, readers
from workstation.circulation.acts import Occasion
from workstation.circulation.items import Item


@pytest.fixture
def library(catalogue):
    return open_library(catalogue)


@asynccontextmanager
async def showing(catalogue, screen, words):
    app = Asiento(catalogue, screen)
    app.rung = []
    app.bell = lambda: app.rung.append(True)
    async with app.run_test(size=(80, 24)) as pilot:
        await until(pilot, words)
        yield pilot


async def does(pilot, keys, words):
    await key(pilot, keys)
    await until(
        pilot, lambda: not pilot.app.screen.awaited and words in " ".join(screen_text(pilot.app).split())
    )


def out(library):
    return {one.item.code: one.reader.card for one in accounts.loans_out(library)}


async def test_the_worked_example(library):
    with time_machine.travel(datetime(2026, 3, 2, 12).astimezone()) as clock:

        async def day(month, number, keys, words):
            clock.move_to(datetime(2026, month, number, 12).astimezone())
            await does(pilot, keys, words)

        async with showing(library, DeskScreen(), "Scan a card") as pilot:
            await day(3, 2, "S1<enter>101<enter>", "Pedro Páramo 2026-03-17")
            await day(3, 2, "T1<enter>102<enter>", "Rayuela [edición crítica] 2026-03-17")
            await day(3, 10, "S1<enter><f3>", "Due 2026-03-31")
            await day(3, 10, "<f3>", "no renewals left")
            await day(3, 23, "<escape><escape>102<enter>", "Open days late: 4. Fine: 2.00.")
            await day(4, 6, "101<enter>", "Suspended until 2026-04-14.")
            await day(4, 14, "S1<enter>101<enter>", "✗ 101: Suspended until 2026-04-14.")
            await day(4, 15, "<escape>101<enter>", "Due 2026-04-29")
            await day(4, 16, "segundo<enter><enter>pedro paramo<enter><f8>", "no. 1 in the queue")
            await day(4, 16, "S1<enter><f3>", "✗ 101: It is reserved for another reader.")
            await day(4, 20, "<escape><escape>101<enter>", "Set aside for Segundo, Luis")
            await day(4, 20, "R3<enter>101<enter>", "✗ 101: It is reserved for another reader.")
    assert out(library) == {}


async def test_a_burst_loses_no_scan_and_dismisses_no_refusal(library):
    codes = [str(n) for n in range(500, 550)]
    put(library, work("Enciclopedia", *((code, "CEN") for code in codes)))
    policies.keep_settings(library, policies.Settings(ceiling=50))
    lending.lend(library, "S1", "101", on("01-05"))
    async with showing(library, DeskScreen(), "Scan a card") as pilot:
        scans = ["T1", codes[0], "9999", codes[0], *codes[1:]]
        await does(pilot, "".join(f"{scan}<enter><ctrl+j>" for scan in scans), "on loan: 50")
        assert out(library) == dict.fromkeys(codes, "T1") | {"101": "S1"}
        assert "✗ 9999" in screen_text(pilot.app) and len(pilot.app.rung) == 1
        await does(pilot, "<escape><escape>", "Returns")
        await paste(pilot, "\r\n".join(["101", *codes]))
        await does(pilot, "", "Returned: 549")
        assert "Quiroga, Inés" in screen_text(pilot.app)
    assert out(library) == {}


async def test_books_never_go_to_the_reader_before(library, monkeypatch):
    async with showing(library, DeskScreen(), "Scan a card") as pilot:
        await does(pilot, "S1<enter>S7<enter>101<enter>", "✗ 101: It is not on loan.")
    monkeypatch.setattr(desk, "IDLE_SECONDS", 0.05)
    async with showing(library, DeskScreen("S1"), "Returns") as pilot:
        await does(pilot, "101<enter>", "✗ 101")
    assert out(library) == {}


async def test_overruling_handing_over_paying_undoing_and_the_slip(library):
    lending.lend(library, "T1", "102", on("03-02"))
    opened = readers.reader(library, "S1")
    readers.change_reader(library, opened, replace(opened, expires="2020-01-01"))
    async with showing(library, DeskScreen("S1"), "The card expired") as pilot:
        await does(pilot, "101<enter><f6>", "Overruled: The card expired")
        await does(pilot, "R2<enter>102<enter><f4>", "Lent: 102")
        assert out(library) == {"101": "S1", "102": "R2"}
        await does(pilot, "<f5>", "Rayuela [edición crítica]")
        await until(pilot, "Loan slip")
        await does(pilot, "<escape>T1<enter><f7><ctrl+s>", "Balance: 0.00")
        await does(pilot, "<ctrl+z><ctrl+z><ctrl+z>", "Undone. Returned: 102")
    assert (out(library), fines.debtors(library)) == ({"101": "S1", "102": "T1"}, [])


async def test_a_number_that_is_both_a_card_and_a_copy_is_asked_about(library):
    readers.add_reader(library, readers.Reader(0, "101", "Ciento Uno"))
    async with showing(library, DeskScreen(), "Scan a card") as pilot:
        await does(pilot, "101<enter><ctrl+j>", "both a card and a copy")
        await does(pilot, "<enter>101<enter><down><enter>", "Lent: 101")
    assert out(library) == {"101": "101"}


async def choose(pilot, title):
    await until(pilot, lambda: isinstance(pilot.app.screen, CirculationScreen) and pilot.app.screen.items)
    await key(pilot, next(task.letter for task in pilot.app.screen.items if task.title == title))


async def test_setting_up_from_the_screens(catalogue, tmp_path):
    (sheet := tmp_path / "readers.csv").write_text("Folio,Name,Expires\n7,[b]Siete,03/04/2027\n")
    async with showing(catalogue, CirculationScreen(), "the desk is ready") as pilot:
        await choose(pilot, "Loan policies")
        await does(pilot, "nniños<tab><tab>7<tab><tab><tab>0,5<ctrl+s>", "niños any 7 d 2 0.50")
        await key(pilot, "<escape>")
        await choose(pilot, "Closed days")
        await does(pilot, "nsunday<ctrl+s>hXX<ctrl+s>", "no holidays for 'XX'")
        await does(pilot, "<ctrl+a>MX<ctrl+s>", "Independence Day")
        await key(pilot, "<escape>")
        await choose(pilot, "Settings")
        await key(pilot, "3<ctrl+s>")
        await choose(pilot, "Readers")
        await does(pilot, "<ctrl+n>A1<enter>Ana<enter>n<ctrl+s>", "A1 Ana niños")
        await does(pilot, f"<f3>{sheet}<enter>", "C says which")
        await does(pilot, "c<enter><enter>", "is the day or the month first?")
        await does(pilot, "<enter>", "7 [b]Siete general 2027-04-03 new")
        assert readers.count(catalogue) == 1
        await does(pilot, "<ctrl+s>", "Done. New: 1.")
        await does(pilot, "<escape>siete<enter><end><enter>y", "The reader is erased")
    assert [one.name for one in readers.find(catalogue)] == ["Ana"]
    assert (policies.settings(catalogue).ceiling, calendar.closures(catalogue)[0].day) == (3, "sunday")


async def test_letters_are_recorded_only_when_a_person_says_they_were_printed(library):
    lending.lend(library, "T1", "102", on("01-05"))
    async with showing(library, CirculationScreen(), "Overdue: 1") as pilot:
        await choose(pilot, "Letters to readers")
        for answer, words, left in (("n", "Letters to readers", 1), ("y", "No letter is due", 0)):
            await does(pilot, "p", "Page 1 of 1")
            await does(pilot, "<escape>", "Record these letters")
            await does(pilot, answer, words)
            assert len(notices.due(library)) == left


def test_undoing_a_payment_names_no_balance(catalogue):
    counter = Counter(open_library(catalogue), Occasion())
    _owes, trail = fines.enter(catalogue, "T1", "charge", 300, "")
    counter.note(Done("Balance", Item(""), "3.00", trail, "T1"))
    counter.undo()
    assert (counter.said, accounts.account(catalogue, "T1").owes) == ("Undone.", 0)
