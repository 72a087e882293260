"""Deliveries and their invoices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from workstation.acquisitions import funds, ordering
from workstation.errors import AsientoError
from workstation.holdings.awaited import without_marker
from workstation.holdings.copies import commit, note_delivery, with_new_copies
from workstation.language import _
from workstation.record.copies import Copy
from workstation.store import records
from workstation.store.acquisitions import ledger, orders
from workstation.store.acquisitions.orders import Delivery, Order
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored


@dataclass(frozen=True, slots=True)
class Receipt:
    order: Order
    stored: Stored
    copies: tuple[Copy, ...]
    to_catalogue: bool
    """The record is still the brief one that the order made."""


def receive(
    catalogue: Catalogue,
    number: int,
    *,
    count: int | None = None,
    unit_cost: int | None = None,
    invoice: str = "",
    date: str = "",
    barcodes: Sequence[str] = (),
) -> Receipt:
    """Turn commitment into spending and add the copies. By default all of them, as priced."""
    with catalogue.transaction():
        order = orders.get(catalogue, number)
        ordering.require_status(order, "open")
        count = order.outstanding if count is None else count
        if not 1 <= count <= order.outstanding:
            raise AsientoError(
                _("Order {number} can receive from 1 to {most} copies, not {count}.").format(
                    number=number, most=order.outstanding, count=count
                )
            )
        if len(barcodes) > count:
            raise AsientoError(_("There are more barcodes than copies."))
        unit_cost = order.unit_cost if unit_cost is None else unit_cost
        if (date := ordering.day(date).isoformat()) < order.date:
            words = _("A delivery cannot be dated {date}: order {number} was placed on {placed}.")
            raise AsientoError(words.format(date=date, number=number, placed=order.date))
        rise = _price_rise(order, count, order.unit_cost, unit_cost)
        funds.require_cover(catalogue, order.branch, rise)
        ledger.move(
            catalogue,
            order.branch,
            "delivery",
            "committed",
            "spent",
            count * order.unit_cost,
            number,
            invoice,
        )
        ledger.move(catalogue, order.branch, "price", "available", "spent", rise, number, invoice)
        orders.put_delivery(catalogue, Delivery(0, number, count, unit_cost, invoice, date))

        before = ordering.record_of(catalogue, order)
        whole = count == order.outstanding
        record = without_marker(before.record, order.branch) if whole else before.record
        arrived = [
            Copy(branch=order.branch, barcode=code) for code in [*barcodes, *[""] * (count - len(barcodes))]
        ]
        added = commit(catalogue, before, with_new_copies(catalogue, record, arrived), "ordered")
        note_delivery(catalogue, added, number, date)
        stored = records.get(catalogue, before.number)
        order = orders.put(
            catalogue,
            replace(
                order,
                received=order.received + count,
                status="received" if whole else "open",
                record=stored.number,
            ),
        )
        brief = ordering.is_brief(catalogue, stored.number)
        return Receipt(order, stored, tuple(known.copy for known in added), brief)


def enter_invoice(catalogue: Catalogue, number: int, invoice: str, unit_cost: int | None = None) -> None:
    """Put an invoice, and its price if that differs, on the deliveries that came without one."""
    if not invoice.strip():
        raise AsientoError(_("The invoice needs its number."))
    with catalogue.transaction():
        order = orders.get(catalogue, number)
        pending = [delivery for delivery in orders.deliveries_of(catalogue, number) if not delivery.invoice]
        if not pending:
            raise AsientoError(
                _("Order {number} has no delivery that lacks an invoice.").format(number=number)
            )
        costs = [delivery.unit_cost if unit_cost is None else unit_cost for delivery in pending]
        rises = [
            _price_rise(order, d.copies, d.unit_cost, cost) for d, cost in zip(pending, costs, strict=True)
        ]
        # Before any money moves, so that a refusal quotes the fund as it is. Savings help to cover a rise.
        funds.require_cover(catalogue, order.branch, sum(rises))
        for delivery, cost, rise in zip(pending, costs, rises, strict=True):
            ledger.move(catalogue, order.branch, "price", "available", "spent", rise, number, invoice)
            orders.put_delivery(catalogue, replace(delivery, invoice=invoice, unit_cost=cost))


def _price_rise(order: Order, count: int, entered: int, real: int) -> int:
    if real < 0:
        raise AsientoError(_("A cost cannot be negative."))
    if real and order.way in ordering.FREE_WAYS:
        raise AsientoError(_("A purchase needs a unit cost; a gift or an exchange has none."))
    return count * (real - entered)
