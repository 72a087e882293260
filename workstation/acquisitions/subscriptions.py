"""Subscriptions: orders that renew on the same terms. This is all that serials may import of acquisitions.

Each period is an order of its own. It adds no copy and shows nothing as on order.
"""

from dataclasses import replace
from datetime import date, timedelta

from workstation.acquisitions import invoices, ordering
from workstation.acquisitions.discounts import percent
from workstation.acquisitions.invoices import charge, left_paid
from workstation.acquisitions.limits import notices
from workstation.acquisitions.ordering import WAYS, Order, state
from workstation.acquisitions.parties import Supplier, supplier, suppliers
from workstation.errors import AsientoError
from workstation.language import _
from workstation.money import cents, shown
from workstation.store import records
from workstation.store.acquisitions import orders
from workstation.store.catalogue import Catalogue
from workstation.typed_dates import day_of

__all__ = [
    "WAYS",
    "Order",
    "Supplier",
    "cents",
    "charge",
    "left_paid",
    "notices",
    "percent",
    "shown",
    "state",
    "supplier",
    "suppliers",
]

_NOTICE = timedelta(60)
_DAY = timedelta(1)


def subscribe(
    catalogue: Catalogue,
    record: int,
    *,
    supplier: str,
    branch: str = "",
    unit_cost: int = 0,
    copies: int = 1,
    way: str = "invoice",
    discount: int | None = None,
    starts: str = "",
    ends: str = "",
    date: str = "",
    note: str = "",
) -> Order:
    """Commit the cost of the first period, which is a year unless `ends` says otherwise."""
    first = day_of(starts or date)
    wanted = Order(
        kind="subscription", record=record, supplier=supplier, branch=branch, unit_cost=unit_cost,
        copies=copies, way=way, date=date, note=note,
    )  # fmt: skip
    with catalogue.transaction():
        wanted = ordering.for_record(wanted, records.get(catalogue, record))
        return _place(catalogue, wanted, discount, first, day_of(ends) if ends else _later(first, 12) - _DAY)


def periods(catalogue: Catalogue, number: int) -> list[Order]:
    """Of the subscription that this order belongs to, oldest first."""
    order = orders.get(catalogue, number)
    if order.kind != "subscription":
        raise AsientoError(_("Order {number} is not a subscription.").format(number=number))
    first = orders.get(catalogue, order.origin) if order.origin else order
    return [first, *orders.arising_from(catalogue, first.number)]


def latest(catalogue: Catalogue, number: int) -> Order:
    return periods(catalogue, number)[-1]


def pay(
    catalogue: Catalogue, number: int, invoice: str, unit_cost: int | None = None, date: str = ""
) -> Order:
    """Pay the oldest period that is not paid."""
    with catalogue.transaction():
        every = periods(catalogue, number)
        owed = next((period for period in every if period.unpaid and period.unit_cost), every[-1])
        return invoices.enter(catalogue, owed.number, invoice, unit_cost, date=date)


def renew(
    catalogue: Catalogue,
    number: int,
    *,
    unit_cost: int | None = None,
    discount: int | None = None,
    ends: str = "",
    date: str = "",
    supplier: str = "",
    branch: str = "",
) -> Order:
    """Order the period after the latest, of the same length. `unit_cost` is a new list price.

    Another `supplier` gives its own usual discount.
    """
    with catalogue.transaction():
        every = periods(catalogue, number)
        last = every[-1]
        again = may_be_ordered_again(last)
        if not again:
            ordering.require_status(last, "open")
        began, first = day_of(last.starts), day_of(last.ends) + _DAY
        months = round((first - began).days / 30.44)
        following = _later(first, months) if _later(began, months) == first else first + (first - began)
        if again:
            first, following = began, first
        wanted = replace(
            last, number=0, origin=every[0].number, paid=0, approved="", approved_by="", date=date,
            unit_cost=last.list_price if unit_cost is None else unit_cost,
            supplier=supplier or last.supplier, branch=branch or last.branch,
        )  # fmt: skip
        if discount is None and wanted.supplier == last.supplier:
            discount = last.discount
        renewal = _place(catalogue, wanted, discount, first, day_of(ends) if ends else following - _DAY)
        if not again:
            ordering.put_period(catalogue, last)
        return renewal


def may_be_ordered_again(period: Order) -> bool:
    """It was cancelled or refused unpaid, and its time has not run out. A renewal has the same dates."""
    unpaid = (period.kind, period.status, period.paid) == ("subscription", "cancelled", 0)
    return unpaid and period.ends >= date.today().isoformat()


def cancel(catalogue: Catalogue, number: int) -> Order:
    """Cancel the latest period and free what is not paid of it. An earlier one that is owed stays owed."""
    with catalogue.transaction():
        return ordering.cancel(catalogue, latest(catalogue, number).number)


def ending(catalogue: Catalogue, by: str = "") -> list[Order]:
    """Those that end by that day, or within 60 days, and are neither renewed nor cancelled."""
    limit = (day_of(by) if by else date.today() + _NOTICE).isoformat()
    running = (
        o for o in orders.with_status(catalogue, "open") if o.kind == "subscription" and o.ends <= limit
    )
    return sorted((o for o in running if not ordering.is_renewed(catalogue, o)), key=lambda order: order.ends)


def _place(catalogue: Catalogue, order: Order, discount: int | None, first: date, last: date) -> Order:
    if last < first:
        words = _("A subscription that starts on {starts} cannot end on {ends}.")
        raise AsientoError(words.format(starts=first, ends=last))
    order = replace(order, starts=first.isoformat(), ends=day_of(last.isoformat()).isoformat())
    return ordering.commit_cost(catalogue, ordering.priced(catalogue, order, discount))


def _later(start: date, months: int) -> date:
    """A day that the month lacks runs on into the next."""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(min(year, 9998), month + 1, 1) + timedelta(start.day - 1)
