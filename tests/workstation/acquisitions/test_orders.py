import subprocess
import sys
from dataclasses import replace
from datetime import date

import pytest

from tests.support import PROGRAM, put, refused_by_the_tables
from workstation import money
from workstation.acquisitions import funds, invoices, ordering, receiving
from workstation.errors import AsientoError
from workstation.intake import rewriting, saving
from workstation.language import M_
from workstation.record.copies import copies
from workstation.store import changes, records
from workstation.store.acquisitions import ledger, orders
from workstation.store.acquisitions.orders import Order

ORDER = Order(
    title="Los de abajo", author="Azuela, Mariano", branch="CEN", supplier="LIB", copies=3, unit_cost=12_000
)
HELD = "100 1# $a Azuela, Mariano.\n245 14 $a Los de abajo.\n852 ## $b SUR $h 863 AZU $p 0041"


def test_a_year_of_one_branch_by_command(asiento):
    year = date.today().year

    def fund(*options):
        (figures,) = asiento("fund", "show", "--json", *options).json["funds"]
        return [figures[name] for name in ("spent", "committed", "available", "returned")]

    asiento("branch", "add", "CEN", "Biblioteca Central")
    asiento("supplier", "add", "LIB", "Librería del Centro")
    asiento("fund", "grant", "CEN", "1,000.00")
    place = ("order", "place", "--supplier", "LIB", "--title")
    assert asiento(*place, "Los de abajo", "--copies", 3, "--cost", "120.00").status == 0
    assert fund() == ["0.00", "360.00", "640.00", "0.00"]

    assert asiento("order", "receive", 1, "--copies", 2, "--cost", "125.50", "--invoice", "A-10").status == 0
    assert fund() == ["251.00", "120.00", "629.00", "0.00"]
    listed = asiento("copy", "list", 1, "--json").json["copies"]
    assert [(copy["inventory"], copy["status"]) for copy in listed] == [
        ("", "on order"),
        ("1", ""),
        ("2", ""),
    ]

    refused = asiento(*place, "Atlas del mundo", "--cost", "700.00")
    assert refused.status == 2
    assert "700.00" in refused.err and "629.00" in refused.err
    assert asiento("search", "--json").json["total"] == 1

    assert asiento("fund", "close", year).status == 0
    assert fund("--year", year) == ["251.00", "120.00", "0.00", "629.00"]
    assert fund() == ["0.00", "120.00", "0.00", "0.00"]
    assert asiento("fund", "close", year).status == 2


def test_an_order_shows_what_any_branch_holds_or_awaits(library):
    (number,) = put(library, HELD)
    first = ordering.place(library, replace(ORDER, record=number))
    with pytest.raises(ordering.AlreadyKnownError) as known:
        ordering.place(library, replace(ORDER, title="LOS DE ABAJO", copies=1))
    (work,) = known.value.works
    assert ([copy.branch for copy in work.held], work.open_orders) == (["SUR"], (first,))
    assert funds.statement(library, "CEN").committed == 36_000

    receipt = receiving.receive(library, first.number)
    assert not receipt.to_catalogue
    assert [(c.inventory, c.call_number) for c in receipt.copies] == [
        (f"004{n}", "863 AZU") for n in (2, 3, 4)
    ]
    assert ordering.place(library, replace(ORDER, copies=1), new_work=True).record != number


def test_cancelling_frees_the_money_and_drops_an_unneeded_brief_record(library):
    order = ordering.place(library, ORDER)
    ordering.cancel(library, order.number)
    assert (funds.statement(library, "CEN").available, records.count(library)) == (100_000, 0)
    with pytest.raises(AsientoError, match="Cancelled"):
        receiving.receive(library, order.number)

    order = ordering.place(library, ORDER)
    receiving.receive(library, order.number, count=1)
    ordering.cancel(library, order.number)
    assert [copy.status for copy in copies(records.get(library, order.record).record)] == [""]
    assert funds.statement(library, "CEN").available == 88_000


def test_an_order_follows_its_record_through_a_merge_and_outlives_its_deletion(library):
    order = ordering.place(library, ORDER)
    (kept,) = records.several(library, put(library, HELD))
    brief = records.get(library, order.record)
    merged = kept.record.adding(*brief.record.all("852"))
    rewriting.rewrite(
        library, [(kept, merged), (brief, None)], changes.begin(library, "merge", M_("Menu")), "merged"
    )
    receipt = receiving.receive(library, order.number, count=1)
    assert receipt.stored.number == kept.number

    saving.delete(library, receipt.stored)
    assert receiving.receive(library, order.number).stored.number not in (kept.number, brief.number)


def test_a_suggestion_becomes_an_order_once(library):
    wanted = ordering.suggest(library, Order(title="Los de abajo"))
    assert records.count(library) == 0
    order = replace(ORDER, number=wanted.number, date="2026-03-01")
    assert ordering.place(library, order).due == "2026-03-16"
    with pytest.raises(AsientoError, match="does not allow"):
        ordering.place(library, order, new_work=True)


def test_gifts_take_no_money_and_a_late_invoice_settles_the_price(library):
    gift = ordering.place(library, replace(ORDER, branch="SUR", way="gift", unit_cost=0))
    assert len(receiving.receive(library, gift.number).copies) == 3
    assert ledger.lines(library, "SUR", date.today().year) == []

    bought = ordering.place(library, replace(ORDER, record=gift.record))
    receiving.receive(library, bought.number)
    with pytest.raises(AsientoError, match="Refused"):
        invoices.enter(library, bought.number, "A-1", 40_000)
    invoices.enter(library, bought.number, "A-1", 10_000)
    assert funds.statement(library, "CEN").spent == 30_000
    assert orders.deliveries_of(library, bought.number)[0].invoice == "A-1"


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"branch": "NORTE"}, "CEN, SUR"), ({"supplier": "X"}, "LIB"), ({"copies": 0}, "1 to 999"),
        ({"unit_cost": 0}, "unit cost"), ({"way": "gift"}, "gift"), ({"date": "31/02/2026"}, "31/02/2026"),
        ({"isbn": "0201029881"}, "0201029881"), ({"title": " "}, "title"),
    ],
)  # fmt: skip
def test_a_faulty_order_names_its_fault_and_leaves_nothing(library, change, named):
    with pytest.raises(AsientoError, match=named):
        ordering.place(library, replace(ORDER, **change))
    assert (orders.with_status(library), records.count(library)) == ([], 0)


def test_terminals_ordering_at_once_cannot_overspend(library):
    command = [sys.executable, *PROGRAM, "--catalogue", str(library.path), "order", "place", "--new"]
    options = ["--branch", "CEN", "--supplier", "LIB", "--cost", "400"]
    terminals = [subprocess.Popen([*command, *options, "--title", f"Obra {n}"]) for n in range(4)]
    assert sorted(terminal.wait() for terminal in terminals) == [0, 0, 2, 2]
    assert funds.statement(library, "CEN").available == 20_000


@pytest.mark.parametrize("statement", ["UPDATE ledger SET amount = 1", "DELETE FROM ledger"])
def test_the_ledger_is_append_only(library, statement):
    with refused_by_the_tables(match="append-only"):
        library.execute(statement)


@pytest.mark.parametrize("text", ["1250.5", "1250,50", "1,250.50", "1.250,50", "1 250,50", "$1250.50"])
def test_amounts_as_people_write_them(text):
    assert money.cents(text) == 125_050


@pytest.mark.parametrize("text", ["1.250", "1,250", "12.345.6", "1e3", "", "0.001", "NaN"])
def test_a_doubtful_amount_is_refused(text):
    with pytest.raises(AsientoError, match=r"1250\.50"):
        money.cents(text)


def test_a_delivery_is_not_dated_before_its_order(library):
    wanted = Order(title="Tala", branch="CEN", supplier="LIB", unit_cost=100, date="2026-03-10")
    ordering.place(library, wanted)
    with pytest.raises(AsientoError, match="placed on 2026-03-10"):
        receiving.receive(library, 1, date="2026-03-09")
    assert receiving.receive(library, 1, date="2026-03-10").order.status == "received"


def test_a_refusal_for_want_of_funds_quotes_the_fund_as_it_is(library):
    ordering.place(library, Order(title="Tala", branch="CEN", supplier="LIB", unit_cost=30_000, copies=2))
    with pytest.raises(AsientoError, match=r"has 400\.00 available.* spent 0\.00, committed 600\.00"):
        receiving.receive(library, 1, unit_cost=60_000)
    for _delivery in range(2):
        receiving.receive(library, 1, count=1)
    with pytest.raises(AsientoError, match=r"needs 600\.00 .* has 400\.00 available.* spent 600\.00"):
        invoices.enter(library, 1, "A-1", 60_000)
