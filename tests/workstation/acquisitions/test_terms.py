"""Orders of several titles, discounts, early invoices, standing orders, subscriptions and limits."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from tests.support import put
from tests.workstation.store.test_released import thaw
from workstation.acquisitions import (
    discounts,
    funds,
    invoices,
    limits,
    ordering,
    receiving,
    standing,
    subscriptions,
)
from workstation.errors import AsientoError
from workstation.intake import saving
from workstation.record.copies import copies
from workstation.store import records
from workstation.store.acquisitions.orders import Order

ORDER = Order(title="Tala", branch="CEN", supplier="LIB", copies=3, unit_cost=10_000)
PLACE = ("order", "place", "--branch", "CEN", "--supplier", "LIB", "--title")


def figures(library):
    fund = funds.statement(library, "CEN")
    return fund.spent, fund.committed


def words(result):
    assert result.status == 0, result.err
    return " ".join(result.out.split())


def subscribe(library, **terms):
    (journal,) = put(library, "245 00 $a Revista de la Universidad.")
    terms = {"supplier": "LIB", "branch": "CEN", "unit_cost": 10_000, "starts": "2026-01-01"} | terms
    return subscriptions.subscribe(library, journal, **terms)


def test_the_titles_of_an_order_share_terms_a_letter_and_an_invoice(library, asiento):
    asiento("supplier", "edit", "LIB", "--discount", "12,5 %")
    first = asiento(*PLACE, "Tala", "--copies", 7, "--cost", "9.99", "--json").json
    assert [first[key] for key in ("list_price", "discount", "unit_cost", "amount")] == [
        "9.99",
        "12.5",
        "8.74",
        "61.18",
    ]
    asiento(*PLACE, "Desolación", "--cost", "30", "--discount", "0")
    asiento("order", "place", "--with", 1, "--title", "Lagar", "--cost", "100")
    assert "Subtotal, order 1 148.68" in words(asiento("order", "letter"))
    letter = words(asiento("order", "letter", 3))
    assert "7 9.99 12.5% 61.18" in letter and "Total 148.68" in letter and "Desolación" not in letter

    assert asiento("order", "receive", 1, "--whole", "--cost", "5").status == 2
    received = asiento("order", "receive", 3, "--whole", "--json").json["orders"]
    assert [(order["number"], order["status"]) for order in received] == [(1, "received"), (3, "received")]
    asiento("order", "invoice", 1, "A-1", "--whole", "--discount", "10")
    assert figures(library) == (7 * 899 + 9_000, 3_000)
    assert "takes no more titles" in asiento("order", "place", "--with", 1, "--title", "X", "--cost", 1).err


def test_a_whole_order_is_received_or_none_of_it(library):
    first = ordering.place(library, replace(ORDER, copies=1), discount=5000)
    ordering.place(library, ordering.next_title(library, 1, replace(ORDER, title="Lagar", unit_cost=60_000)))
    with pytest.raises(AsientoError, match="Refused"):
        receiving.receive_several(library, [1, 2], discount=0)
    assert (ordering.get(library, 1), figures(library)) == (first, (0, 95_000))


@pytest.mark.parametrize(
    ("price", "off", "cost"), [(3333, "15", 2833), (101, "50", 51), (1000, "0,05%", 1000)]
)
def test_half_a_cent_is_rounded_up(price, off, cost):
    assert discounts.net(price, discounts.percent(off)) == cost


@pytest.mark.parametrize("text", ["100", "-5", "1.234", "diez", "%"])
def test_a_doubtful_percentage_is_refused(text):
    with pytest.raises(AsientoError, match="not a percentage"):
        discounts.percent(text)


def test_an_early_invoice_is_spent_once_across_a_year_end(library, asiento):
    ordering.place(library, replace(ORDER, date="2020-01-01"))
    assert "still to come: 3" in asiento("order", "invoice", 1, "F-1", "--cost", "110").err
    assert figures(library) == (33_000, 0)
    assert "already paid" in asiento("order", "invoice", 1, "F-1").err
    assert "Paid with invoice F-1" in words(asiento("order", "letter", "--reminder"))
    funds.close_year(library, funds.open_year(library))
    assert "charge or a credit note" in asiento("order", "receive", 1, "--cost", "120").err
    assert len(receiving.receive(library, 1, count=2).copies) == 2
    assert "110.00 was paid ahead" in asiento("order", "cancel", 1).err
    assert figures(library) == (0, 0)
    assert "330.00 invoiced" in asiento("order", "credit", 1, "NC-1", "331").err
    assert [asiento("order", "credit", 1, "NC-1", "110").status for _twice in range(2)] == [0, 2]
    assert funds.statement(library, "CEN").available == 11_000
    assert "Total 3 220.00" in words(asiento("supplier", "payments"))


def test_an_invoice_entered_twice_does_not_pay_for_the_rest(library):
    ordering.place(library, ORDER)
    receiving.receive(library, 1, count=1, invoice="F-1")
    with pytest.raises(AsientoError, match="say how many"):
        invoices.enter(library, 1, "F-1")
    invoices.enter(library, 1, "F-2", early=1)
    with pytest.raises(AsientoError, match="already entered"):
        invoices.enter(library, 1, "F-2", early=1)
    receiving.receive(library, 1, unit_cost=9_000, invoice="F-3")
    assert [(d.invoice, d.unit_cost) for d in ordering.deliveries_of(library, 1)[1:]] == [
        ("F-2", 10_000),
        ("F-3", 9_000),
    ]
    assert figures(library) == (29_000, 0)


def test_a_standing_order_brings_volumes_until_it_is_cancelled(library, asiento):
    terms = ("--branch", "CEN", "--supplier", "LIB", "--volumes", 2, "--cost", 50, "--date", "2020-01-01")
    asiento("order", "standing", "--title", "Letras mexicanas", *terms)
    assert (figures(library), records.count(library)) == ((0, 10_000), 0)
    assert "nothing to list" in words(asiento("order", "late"))
    assert "until further notice" in words(asiento("order", "letter", 1))
    volume = ("order", "volume", 1, "--title")
    asiento(*volume, "El llano en llamas", "--author", "Rulfo, Juan", "--cost", 55)
    assert "Letras mexicanas" in words(asiento("show", 1))
    assert asiento(*volume, "El llano en llamas", "--author", "Rulfo, Juan").status == 1
    assert figures(library) == (5_500, 5_000)
    assert "El llano" in words(asiento("print", "labels", "pocket", "--received-since", date.today()))
    asiento(*volume, "Confabulario")
    asiento(*volume, "Balún-Canán")
    assert figures(library) == (15_500, 0)
    assert "Letras mexicanas LIB CEN Standing 3/2" in words(asiento("order", "continuing"))
    for _twice in range(2):
        asiento("order", "renew", 1, "--volumes", 3)
        assert figures(library) == (15_500, 15_000)
    asiento("order", "cancel", 1)
    assert (figures(library), records.count(library)) == ((15_500, 0), 3)
    assert asiento(*volume, "Otro").status == 2


def test_a_subscription_renews_on_the_same_terms_and_adds_no_copy(library, asiento):
    first = subscribe(library, discount=1000, copies=2)
    stored = records.get(library, first.record)
    assert (first.ends, figures(library), list(copies(stored.record))) == ("2026-12-31", (0, 18_000), [])
    assert subscriptions.ending(library, "2026-12-31") == [first]
    assert "subscription" in asiento("order", "receive", 1).err
    funds.close_year(library, funds.open_year(library))
    with pytest.raises(AsientoError, match="Refused"):
        subscriptions.renew(library, 1)
    funds.grant(library, "CEN", 50_000)
    second = subscriptions.renew(library, 1)
    assert (second.starts, second.ends, second.amount) == ("2027-01-01", "2027-12-31", 18_000)
    assert subscriptions.ending(library, "2026-12-31") == []
    assert "already renewed" in asiento("order", "renew", 1).err
    assert subscriptions.pay(library, 2, "S-1").status == "renewed"
    assert figures(library) == (18_000, 18_000)
    assert subscriptions.cancel(library, 1).number == second.number
    assert (figures(library), records.get(library, first.record)) == ((18_000, 0), stored)


@pytest.mark.parametrize(
    ("starts", "ends", "next_ends"),
    [
        ("2026-07-01", "2026-12-31", "2027-06-30"),
        ("2024-02-29", "", "2026-02-28"),
        ("2026-01-01", "2026-01-10", "2026-01-20"),
    ],
)
def test_a_renewal_is_as_long_as_the_period_before(library, starts, ends, next_ends):
    subscribe(library, starts=starts, ends=ends)
    assert subscriptions.renew(library, 1).ends == next_ends


def test_a_restored_record_shows_its_waiting_order_and_not_its_subscription(library):
    limits.change(library, approve_above="200")
    number = subscribe(library).record
    ordering.place(library, replace(ORDER, record=number))
    stored = records.get(library, number)
    assert "1 (CEN ×1), 2 (CEN ×3)" in saving.deletion_question(library, stored)
    saving.delete(library, stored)
    saving.restore(library, stored)
    assert [copy.status for copy in copies(records.get(library, number).record)] == ["on order"]


def test_approval_is_of_the_whole_order_and_starts_the_suppliers_time(library, asiento):
    assert asiento("fund", "limits", "--json").json == {"approve_above": None, "warn_below": None}
    asiento("fund", "limits", "--approve-above", "300")
    assert ordering.place(library, replace(ORDER, date="2026-01-01")).status == "open"
    added = asiento(
        "order", "place", "--with", 1, "--title", "Lagar", "--cost", "0.01", "--date", "2026-01-01"
    )
    assert (added.status, figures(library)) == (0, (0, 30_001)) and "Order 1 awaits approval" in added.err
    for refused in (("letter", 1), ("receive", 2), ("invoice", 2, "F-1")):
        assert "must be approved first" in asiento("order", *refused).err
    assert "Total 300.01" in words(asiento("order", "pending"))
    approved = asiento("order", "approve", 1, "--json").json["orders"]
    assert [order["due"] for order in approved] == [str(date.today() + timedelta(15))] * 2
    assert approved[0]["approved_by"] and "Total 300.01" in words(asiento("order", "letter"))

    waiting = ordering.place(library, replace(ORDER, title="Desolación", copies=4))
    ordering.cancel(library, waiting.number)
    assert (figures(library), records.count(library)) == ((0, 30_001), 2)
    asiento("fund", "limits", "--approve-above", "off")
    assert standing.place(library, replace(ORDER, volumes=2)).status == "open"


@pytest.mark.parametrize("limit", ["10%", "100"])
def test_a_low_fund_warns_and_refuses_nothing(library, asiento, limit):
    asiento("fund", "limits", "--warn-below", limit)
    assert asiento(*PLACE, "Tala", "--cost", "900").err == ""
    placed = asiento(*PLACE, "Lagar", "--cost", "0.01", "--json")
    assert placed.status == 0 and placed.json["number"] == 2 and "99.99 left of 1,000.00" in placed.err
    assert [fund["low"] for fund in asiento("fund", "show", "--json").json["funds"]] == [True, False]
    assert "running low" in words(asiento("fund", "statement"))
    assert asiento("fund", "close", date.today().year).err == ""


def test_a_refused_renewal_can_be_ordered_again_at_another_price(library, asiento):
    limits.change(library, approve_above="150")
    subscribe(library, starts="")
    refused = subscriptions.renew(library, 1, unit_cost=20_000)
    assert refused.status == "pending"
    subscriptions.cancel(library, 1)
    again = asiento("order", "renew", refused.number, "--cost", "120", "--json").json
    assert (again["starts"], again["ends"], again["status"]) == (refused.starts, refused.ends, "open")
    assert (ordering.get(library, refused.number).status, figures(library)) == ("cancelled", (0, 22_000))


def test_orders_of_every_kind_follow_a_merge_its_undoing_and_a_restore(library, asiento, tmp_path):
    def on_order(number):
        return sum(copy.status == "on order" for copy in copies(records.get(library, number).record))

    limits.change(library, approve_above="200")
    merged = subscribe(library).record
    (kept,) = put(library, "245 00 $a Revista de la Universidad.\n852 ## $b SUR $p 7")
    waiting = ordering.place(library, replace(ORDER, record=merged))
    assert asiento("backup", tmp_path / "copy").status == 0
    assert asiento("merge", kept, merged).status == 0
    assert on_order(kept) == 1
    renewal = subscriptions.renew(library, 1)
    assert records.survivor(library, renewal.record).number == kept
    assert asiento("undo", library.value("SELECT max(id) FROM changes")).status == 0
    assert (on_order(kept), on_order(merged)) == (0, 1)
    assert subscriptions.latest(library, 1).record == merged
    ordering.approve(library, waiting.number)
    invoices.enter(library, waiting.number, "F-1")
    assert receiving.receive(library, waiting.number).stored.number == merged

    assert asiento("restore", tmp_path / "copy").status == 0
    assert (ordering.get(library, waiting.number), figures(library)) == (waiting, (0, 40_000))
    assert invoices.payments_of(library, waiting.number) == [] and asiento("verify").status == 0
    assert subscriptions.renew(library, 1).number > renewal.number


@pytest.mark.file_only
def test_orders_of_format_1_take_the_new_terms(catalogue_path, asiento):
    thaw("format-1.asiento", catalogue_path)
    first = asiento("order", "list", "--json").json["orders"][0]
    assert [first[key] for key in ("kind", "list_price", "unit_cost", "committed")] == [
        "firm",
        "280.00",
        "280.00",
        "560.00",
    ]
    assert asiento("order", "invoice", 1, "F-1", "--discount", 10).status == 0
    assert asiento("order", "receive", 1).status == 0
    assert asiento("fund", "show", "CEN", "--json").json["funds"][0]["spent"] == "504.00"
