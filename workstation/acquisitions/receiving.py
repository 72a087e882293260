"""Deliveries."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.acquisitions import invoices, ordered_works, ordering
from workstation.errors import AsientoError
from workstation.holdings.awaited import without_marker
from workstation.holdings.copies import commit, note_delivery, with_new_copies
from workstation.holdings.lent import readers_waiting
from workstation.language import _
from workstation.money import shown
from workstation.record.copies import Copy
from workstation.store import records
from workstation.store.acquisitions import orders
from workstation.store.acquisitions.orders import Delivery, Order
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored
from workstation.typed_dates import day_of


@dataclass(frozen=True, slots=True)
class Receipt:
    order: Order
    stored: Stored
    copies: tuple[Copy, ...]
    to_catalogue: bool
    """The record is still the brief one that the order made."""
    waiting: int = 0
    """Readers who have reserved it."""

    @property
    def reminder(self) -> str:
        words = _("Readers waiting for “{title}”: {count}. Scan it at the loans desk to set it aside.")
        return words.format(title=self.order.title, count=self.waiting) if self.waiting else ""


@needs(Right.ORDER)
def receive(
    catalogue: Catalogue,
    number: int,
    *,
    count: int | None = None,
    unit_cost: int | None = None,
    discount: int | None = None,
    invoice: str = "",
    date: str = "",
    barcodes: Sequence[str] = (),
) -> Receipt:
    """Turn commitment into spending and add the copies. By default all of them, as priced."""
    with catalogue.transaction():
        order = ordering.to_change(catalogue, number)
        require_receivable(order)
        count = order.outstanding if count is None else count
        if not 1 <= count <= order.outstanding:
            raise AsientoError(
                _("Order {number} can receive from 1 to {most} copies, not {count}.").format(
                    number=number, most=order.outstanding, count=count
                )
            )
        if len(barcodes) > count:
            raise AsientoError(_("There are more barcodes than copies."))
        date = delivery_day(order, date)
        _account(
            catalogue, order, count, invoices.real_cost(order, unit_cost, discount), invoice.strip(), date
        )

        before = ordered_works.record_of(catalogue, order)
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
                paid=max(0, order.paid - count),
                status="received" if whole else "open",
                record=stored.number,
            ),
        )
        brief = ordered_works.is_brief(catalogue, stored.number)
        waiting = readers_waiting(catalogue, stored.number)
        return Receipt(order, stored, tuple(known.copy for known in added), brief, waiting)


@needs(Right.ORDER)
def receive_several(
    catalogue: Catalogue,
    numbers: Sequence[int],
    *,
    invoice: str = "",
    discount: int | None = None,
    date: str = "",
) -> list[Receipt]:
    """All that is awaited of these titles, on one invoice."""
    with catalogue.transaction():
        awaited = [number for number in numbers if orders.get(catalogue, number).outstanding]
        return [
            receive(catalogue, number, invoice=invoice, discount=discount, date=date)
            for number in awaited or numbers
        ]


def require_receivable(order: Order) -> None:
    ordering.require_status(order, "open")
    if order.kind == "standing":
        words = _("Order {number} is a standing order: receive each volume with its own title.")
        raise AsientoError(words.format(number=order.number))
    if order.kind == "subscription":
        words = _("Order {number} is a subscription: its issues are checked in under Journals.")
        raise AsientoError(words.format(number=order.number))


def delivery_day(order: Order, date: str) -> str:
    if (date := day_of(date).isoformat()) < order.date:
        words = _("A delivery cannot be dated {date}: order {number} was placed on {placed}.")
        raise AsientoError(words.format(date=date, number=order.number, placed=order.date))
    return date


def _account(
    catalogue: Catalogue, order: Order, count: int, cost: int | None, invoice: str, date: str
) -> None:
    """The copies that were paid ahead come first, and spend nothing."""
    ahead = Counter(invoices.paid_ahead(catalogue, order)[:count])
    unpaid = count - ahead.total()
    for payment, copies in ahead.items():
        paid = payment.amount // payment.copies
        if not unpaid and cost not in (None, paid):
            words = _(
                "Order {number} was paid at {cost} a copy with invoice {invoice}. "
                "Enter a difference as a charge or a credit note."
            )
            raise AsientoError(words.format(number=order.number, cost=shown(paid), invoice=payment.invoice))
        named = payment.invoice if unpaid or not invoice else invoice
        orders.put_delivery(catalogue, Delivery(0, order.number, copies, paid, named, date, prepaid=1))
    if unpaid:
        cost = order.unit_cost if cost is None else cost
        invoices.spend(catalogue, order, "delivery", unpaid, cost, invoice)
        orders.put_delivery(catalogue, Delivery(0, order.number, unpaid, cost, invoice, date))
