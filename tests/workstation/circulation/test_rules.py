import time
from dataclasses import replace

import pytest

from tests.lending_support import on, work
from tests.support import put, refused_by_the_tables
from workstation.circulation import accounts, calendar, fines, notices, policies, readers, reserving
from workstation.circulation.acts import RefusedError, undo
from workstation.circulation.lending import change_due, lend, renew
from workstation.circulation.policies import Settings
from workstation.circulation.readers import Reader
from workstation.circulation.reserving import reserve
from workstation.circulation.returning import declare_lost, take_back, write_off
from workstation.errors import AsientoError
from workstation.holdings.copies import require_copy
from workstation.store.circulation.loans import LOANS
from workstation.store.circulation.reservations import RESERVATIONS


def refused(words):
    return pytest.raises(RefusedError, match=words)


def test_nothing_falls_due_on_a_closed_day_even_one_closed_afterwards(library):
    calendar.close(library, ["2026-03-17..2026-03-20"])
    assert lend(library, "R2", "101", on("03-02")).loan.due == "2026-03-23"
    assert lend(library, "R2", "102", on("03-02"), due="2026-03-07").loan.due == "2026-03-09"
    assert calendar.close(library, ["2026-03-23"]) == 1
    assert [one.loan.due for one in accounts.account(library, "R2").loans] == ["2026-03-24", "2026-03-09"]


def test_a_calendar_keeps_an_open_day(library):
    calendar.close(library, ["lunes", "Martes", "miercoles"], branch="SUR")
    with pytest.raises(AsientoError, match="every day of the week"):
        calendar.close(library, ["thursday", "friday"])
    assert lend(library, "R2", "104", on("03-03")).loan.due == "2026-03-19"
    assert lend(library, "R2", "103", on("03-03")).loan.due == "2026-03-17"


def test_public_holidays(library):
    assert "2026-09-16" in [one.day for one in calendar.close_holidays(library, "mx", [2026])]
    assert lend(library, "R2", "101", on("09-02")).loan.due == "2026-09-17"
    with pytest.raises(AsientoError, match="no region 'ZZ'"):
        calendar.close_holidays(library, "ES-ZZ", [2026])


@pytest.fixture
def in_madrid(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.parametrize("clock", ["00:10", "23:50"])
def test_a_change_of_clocks_gains_and_loses_nothing(library, in_madrid, clock):
    for lent, due, back in (("03-23", "04-06", "04-07"), ("10-09", "10-23", "10-26")):
        assert lend(library, "T1", "101", on(f"{lent} {clock}")).loan.due == f"2026-{due}"
        assert take_back(library, "101", on(f"{back} {clock}")).sanction.days_late == 1
    policies.set_policy(library, "teacher", "any", hours=2)
    assert lend(library, "T1", "102", on("03-29 01:30")).loan.due == "2026-03-29T04:30"


def test_the_tables_refuse_a_copy_lent_or_reserved_twice_and_a_changed_ledger(library):
    loan = lend(library, "T1", "101", on("03-02")).loan
    reservation = reserve(library, "R2", 1, on("03-02")).reservation
    with refused("another reader"):
        lend(library, "R2", "101", on("03-02", overrule=True))
    with refused("already"):
        reserve(library, "R2", 1, on("03-02", overrule=True))
    with refused_by_the_tables(), library.transaction():
        LOANS.add(library, replace(loan, id=0, reader=3))
    take_back(library, "101", on("03-23"))
    for twin in (replace(reservation, id=0), replace(reservation, id=0, reader=4, held=loan.copy_id)):
        with refused_by_the_tables(), library.transaction():
            RESERVATIONS.add(library, twin)
    for statement in ("UPDATE fines SET amount = 1", "DELETE FROM fines"):
        with refused_by_the_tables(match="append-only"):
            library.execute(statement)
    with refused("later"):
        lend(library, "R2", "101", on("03-20", overrule=True))


def test_a_queue_never_blocks_its_own_first_reader(library):
    for card in ("R2", "R3", "T1"):
        reserve(library, card, 3, on("03-02"))
    with refused("reserved"):
        lend(library, "T1", "103", on("03-02"))
    lend(library, "R3", "104", on("03-02"))
    lend(library, "R2", "103", on("03-02"))
    assert [(one.reader.card, one.position) for one in accounts.reserved(library)] == [("T1", 1)]


def test_a_reservation_stops_only_the_copies_that_it_needs(library):
    lend(library, "T1", "103", on("03-02"))
    reserve(library, "R2", 3, on("03-02"))
    renew(library, "103", on("03-03"))
    reserve(library, "R3", 3, on("03-03"), copy="103")
    with refused("reserved"):
        renew(library, "103", on("03-03"))


def test_a_copy_waits_some_open_days_and_then_passes_on(library):
    lend(library, "T1", "101", on("03-02"))
    for card in ("R2", "R3"):
        reserve(library, card, 1, on("03-03"))
    assert take_back(library, "101", on("03-10")).routed.last_day == "2026-03-18"
    assert reserving.clear_shelf(library, on("03-18")) == []
    with refused("reserved"):
        lend(library, "S1", "101", on("03-19"))
    (passed,) = reserving.clear_shelf(library, on("03-19"))
    assert (passed.reserved_for.card, passed.last_day) == ("R3", "2026-03-26")
    lend(library, "S1", "101", on("03-27"))
    assert accounts.reserved(library) == []


def test_taking_another_copy_frees_the_one_that_waited(library):
    for card in ("R2", "R3"):
        reserve(library, card, 3, on("03-02"))
    assert take_back(library, "103", on("03-02")).routed.reserved_for.card == "R2"
    assert lend(library, "R2", "104", on("03-03")).freed.reserved_for.card == "R3"


def test_a_work_on_order_can_be_reserved(library):
    (number,) = put(library, "245 10 $a Aura.\n852 ## $b CEN $x status: on order")
    assert reserve(library, "R2", number).position == 1


def test_a_renewal_never_shortens_a_loan(library):
    lend(library, "T1", "101", on("03-02"), due="2026-06-01")
    policies.set_policy(library, "teacher", "any", days=1)
    assert renew(library, "101", on("03-03")).loan.due == "2026-06-02"
    policies.set_policy(library, "teacher", "any", hours=2)
    assert renew(library, "101", on("03-03")).loan.due == "2026-06-03"
    with refused("overdue"):
        renew(library, "101", on("06-10"))
    with refused("does not have it"):
        renew(library, "101", on("03-03"), card="R2")


def test_the_reader_is_tested_then_the_copy_then_the_cell_and_overruling_is_recorded(library):
    policies.set_policy(library, "any", "book", days=0)
    put(library, "245 10 $a Roto.\n852 ## $p 9 $x status: damaged")
    opened = readers.reader(library, "S1")
    readers.change_reader(library, opened, replace(opened, expires="2026-03-01"))
    for card, copy, reason in (
        ("S1", "9", "expired"),
        ("T1", "9", "Damaged"),
        ("T1", "101", "does not lend"),
    ):
        with refused(reason):
            lend(library, card, copy, on("03-02"))
    assert fines.desk_log(library) == []
    lend(library, "S1", "9", on("03-02", overrule=True))
    change_due(library, "9", "2026-03-05", on("03-02"))
    logged = [(entry.kind, entry.operator, who.card) for entry, who in fines.desk_log(library)]
    assert logged == [("date", "ana", "S1"), *[("overruled", "ana", "S1")] * 3]


def test_a_branch_overrides_the_table(library):
    policies.set_policy(library, "any", "any", "SUR", days=3)
    dues = [lend(library, "S1", copy, on("03-02")).loan.due for copy in ("103", "104")]
    assert dues == ["2026-03-17", "2026-03-05"]


def test_the_ceiling_a_debt_and_an_overdue_loan_can_stop_a_reader(library):
    policies.keep_settings(library, Settings(ceiling=2, most_owed=100, overdue_blocks=True))
    for copy in ("101", "102"):
        lend(library, "T1", copy, on("03-02"))
    with refused("limit of loans"):
        lend(library, "T1", "103", on("03-02"))
    take_back(library, "101", on("03-23"))
    with refused("Owes 2.00"):
        lend(library, "T1", "103", on("03-23"))
    with refused("more than the balance"):
        fines.enter(library, "T1", "payment", 201)
    fines.enter(library, "T1", "payment", 150)
    with refused("overdue"):
        lend(library, "T1", "103", on("03-23"))
    fines.enter(library, "T1", "waiver", None, "ill")
    assert [(m.line.kind, m.balance) for m in fines.statement(library, "T1")] == [
        ("fine", 200),
        ("payment", 50),
        ("waiver", 0),
    ]


@pytest.mark.parametrize(("add", "until"), [(False, "2026-03-31"), (True, "2026-04-02")])
def test_a_second_late_return_never_shortens_a_suspension(library, add, until):
    policies.keep_settings(library, Settings(suspensions_add=add))
    lend(library, "S1", "101", on("03-02"))
    lend(library, "S1", "102", on("03-06"))
    take_back(library, "101", on("03-23"))
    assert take_back(library, "102", on("03-23")).sanction.suspended_until == until


def test_the_reading_room_hours_and_institutions(library):
    policies.set_policy(library, "any", "book", days=0)
    assert lend(library, "R2", "101", on("03-02"), room=True).loan.due == "2026-03-02"
    policies.set_policy(library, "student", "book", hours=3)
    assert lend(library, "S1", "102", on("03-02 10:00")).loan.due == "2026-03-02T13:00"
    late = [
        [one.item.code for one in accounts.loans_out(library, f"2026-03-02 {at}", only_overdue=True)]
        for at in ("13:00", "13:01")
    ]
    assert late == [[], ["102"]]
    readers.add_reader(library, Reader(0, "B", "Taller", "encuadernación"))
    made = lend(library, "B", "103", on("03-02")).loan
    assert (made.kind, made.due) == ("bindery", "2026-05-01")


@pytest.mark.parametrize(
    ("back", "fine"), [("03-06 03:00", 0), ("03-06", 0), ("03-06 03:01", 100), ("03-07", 100), ("03-10", 200)]
)
def test_a_loan_that_is_hours_late_costs_a_day(library, back, fine):
    policies.set_policy(library, "any", "book", hours=3, fine=100)
    lend(library, "R2", "101", on("03-06 00:00"))
    assert take_back(library, "101", on(back)).sanction.fine == fine


def test_a_return_at_another_branch_travels_home_or_to_its_reader(library):
    lend(library, "T1", "101", on("03-02", "CEN"))
    assert take_back(library, "101", on("03-03", "SUR")).routed.send_to == "CEN"
    reserve(library, "R2", 1, on("03-03"), pickup="SUR")
    onward = take_back(library, "101", on("03-04", "CEN")).routed
    assert (onward.send_to, onward.last_day) == ("SUR", "")
    assert take_back(library, "101", on("03-05", "SUR")).routed.last_day == "2026-03-12"
    assert reserving.cancel(library, "R2", 1, on("03-06"))[0].send_to == "CEN"
    take_back(library, "101", on("03-09", "CEN"))
    assert accounts.in_transit(library) == []


def test_a_lost_copy_is_charged_and_may_turn_up(library):
    lend(library, "T1", "101", on("03-02"))
    declare_lost(library, "101", 3000, on("03-23"))
    assert (accounts.account(library, "T1").owes, require_copy(library, "101").copy.status) == (3200, "lost")
    assert take_back(library, "101", on("04-01")).found
    assert require_copy(library, "101").copy.status == ""


def test_a_loan_is_written_off_only_after_its_last_notice(library):
    lend(library, "T1", "101", on("03-02"))
    for day in ("03-18", "03-25", "04-01"):
        with refused("overdue notices"):
            write_off(library, "101", on(day))
        notices.record_printed(library, notices.due(library, f"2026-{day}"))
    assert notices.due(library, "2026-05-01") == []
    write_off(library, "101", on("04-02"))
    assert (accounts.account(library, "T1").owes, require_copy(library, "101").copy.status) == (0, "lost")


def test_a_replaced_card_stops_and_its_loans_stay(library):
    lend(library, "S1", "101", on("03-02"))
    opened = readers.reader(library, "S1")
    readers.change_reader(library, opened, replace(opened, card="S9"))
    with refused("was replaced"):
        lend(library, "S1", "102")
    with pytest.raises(AsientoError, match="already given"):
        readers.add_reader(library, Reader(0, "s1", "Otra"))
    assert len(accounts.account(library, "S9").loans) == 1


def test_a_copy_lent_on_its_number_is_the_same_once_catalogued(library):
    with refused("No copy has"):
        lend(library, "T1", "777", on("03-02"))
    lend(library, "T1", "777", on("03-02"), uncatalogued=True)
    put(library, work("Aura", ("777", "CEN")))
    with refused("another reader"):
        lend(library, "R2", "777", on("03-03"))
    assert [one.item.title for one in accounts.account(library, "T1").loans] == ["Aura"]


def test_undoing_a_return_takes_back_its_sanction_and_its_hold_but_not_later_work(library):
    lend(library, "S1", "101", on("03-02"))
    reserve(library, "R2", 1, on("03-03"))
    before = [accounts.account(library, card, "2026-03-23") for card in ("S1", "R2")]
    undo(library, take_back(library, "101", on("03-23")).trail)
    assert [accounts.account(library, card, "2026-03-23") for card in ("S1", "R2")] == before
    back = take_back(library, "101", on("03-23"))
    lend(library, "R2", "101", on("03-23"))
    with refused("no longer be undone"):
        undo(library, back.trail)
