"""Invoices that come before or after their delivery, further charges and credit notes."""

from collections.abc import Sequence
from dataclasses import replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.acquisitions import discounts, funds, ordering
from workstation.errors import AsientoError
from workstation.language import _
from workstation.money import shown
from workstation.store.acquisitions import ledger, orders
from workstation.store.acquisitions.orders import Delivery, Order, Payment, payments_of
from workstation.store.catalogue import Catalogue
from workstation.typed_dates import day_of

__all__ = ["payments_of"]


def real_cost(order: Order, price: int | None, discount: int | None) -> int | None:
    """Of one copy, if the invoice says. A discount comes off the price given, or else off the list price."""
    if price is None and discount is None:
        return None
    cost = discounts.net(order.list_price if price is None else price, discount or 0)
    if cost and order.way in ordering.FREE_WAYS:
        raise AsientoError(_("A purchase needs a unit cost; a gift or an exchange has none."))
    return cost


def spend(catalogue: Catalogue, order: Order, kind: str, count: int, cost: int, invoice: str) -> None:
    """Turn what is committed for these copies into spending, at their real cost."""
    branch, number = order.branch, order.number
    rise = count * (cost - order.unit_cost)
    funds.require_cover(catalogue, branch, rise)
    ledger.move(catalogue, branch, kind, "committed", "spent", count * order.unit_cost, number, invoice)
    ledger.move(catalogue, branch, "price", "available", "spent", rise, number, invoice)


def uninvoiced(catalogue: Catalogue, number: int) -> list[Delivery]:
    return [delivery for delivery in orders.deliveries_of(catalogue, number) if not delivery.invoice]


@needs(Right.ORDER)
def enter(
    catalogue: Catalogue,
    number: int,
    invoice: str,
    price: int | None = None,
    *,
    discount: int | None = None,
    early: int | None = None,
    date: str = "",
) -> Order:
    """Enter an invoice for the deliveries that came without one, and for `early` copies still to come.

    While nothing has been delivered, it is by default for all the copies.
    """
    invoice = _numbered(invoice)
    with catalogue.transaction():
        order = ordering.to_change(catalogue, number)
        cost = real_cost(order, price, discount)
        late = uninvoiced(catalogue, number)
        if early is None and not order.received:
            early = order.unpaid
        elif not late and not early:
            words = _("Order {number} has no delivery that lacks an invoice.").format(number=number)
            more = _("If this one is for copies still to come, say how many.") if order.unpaid else ""
            raise AsientoError(f"{words} {more}".strip())
        if early or not late:
            _require_payable(catalogue, order, early or 0, invoice)
        if cost is not None:
            rise = sum(d.copies * (cost - d.unit_cost) for d in late)
            # Before any money moves, so that a refusal quotes the fund as it is. Savings help to cover it.
            funds.require_cover(catalogue, order.branch, rise + (early or 0) * (cost - order.unit_cost))
        for delivery in late:
            real = delivery.unit_cost if cost is None else cost
            rise = delivery.copies * (real - delivery.unit_cost)
            ledger.move(catalogue, order.branch, "price", "available", "spent", rise, number, invoice)
            orders.put_delivery(catalogue, replace(delivery, invoice=invoice, unit_cost=real))
        if not early:
            return order
        cost = order.unit_cost if cost is None else cost
        spend(
            catalogue,
            order,
            "subscription" if order.kind == "subscription" else "early",
            early,
            cost,
            invoice,
        )
        orders.put_payment(
            catalogue, Payment(0, number, early, early * cost, invoice, day_of(date).isoformat())
        )
        return ordering.put_period(catalogue, replace(order, paid=order.paid + early))


@needs(Right.ORDER)
def enter_several(
    catalogue: Catalogue, numbers: Sequence[int], invoice: str, discount: int | None = None, date: str = ""
) -> list[Order]:
    """One invoice for those of these titles that lack one."""
    with catalogue.transaction():
        lacking = [
            order.number
            for order in (orders.get(catalogue, number) for number in numbers)
            if order.unit_cost
            and (uninvoiced(catalogue, order.number) or (order.unpaid and not order.received))
        ]
        if not lacking:
            raise AsientoError(_("None of these titles lacks an invoice."))
        return [enter(catalogue, number, invoice, discount=discount, date=date) for number in lacking]


def _require_payable(catalogue: Catalogue, order: Order, count: int, invoice: str) -> None:
    ordering.require_status(order, "open")
    if order.kind == "standing":
        words = _("A standing order is paid volume by volume. Enter the invoice on the volume's own order.")
    elif order.way in ordering.FREE_WAYS:
        words = _("Order {number} is a gift or an exchange: there is nothing to pay.")
    elif not order.unpaid:
        words = _("Order {number} is already paid.")
    elif not 1 <= count <= order.unpaid:
        words = _("Order {number} has {most} copies still to pay for, not {count}.")
    elif any(paid.copies and paid.invoice == invoice for paid in payments_of(catalogue, order.number)):
        words = _("{invoice} is already entered on order {number}.")
    else:
        return
    raise AsientoError(words.format(number=order.number, most=order.unpaid, count=count, invoice=invoice))


@needs(Right.ORDER)
def adjust(
    catalogue: Catalogue, number: int, invoice: str, amount: int, *, credit: bool = False, date: str = ""
) -> Order:
    """Spend more on an order, such as its postage, or take back what a credit note returns."""
    invoice = _numbered(invoice)
    if amount <= 0:
        raise AsientoError(_("The amount must be more than zero."))
    with catalogue.transaction():
        order = ordering.to_change(catalogue, number)
        ordering.require_status(order, "open", "received", "renewed", "cancelled")
        if not order.supplier:
            raise AsientoError(_("Suggestion {number} was never ordered.").format(number=number))
        if credit and amount > (most := invoiced(catalogue, number)):
            words = _("A credit note cannot return more than the {amount} invoiced on order {number}.")
            raise AsientoError(words.format(amount=shown(most), number=number))
        amount = -amount if credit else amount
        if any(
            (p.invoice, p.amount, p.copies) == (invoice, amount, 0) for p in payments_of(catalogue, number)
        ):
            words = _("{invoice} is already entered on order {number}.")
            raise AsientoError(words.format(invoice=invoice, number=number))
        funds.require_cover(catalogue, order.branch, amount)
        kind = "credit" if credit else "bill" if order.kind == "service" else "charge"
        ledger.move(catalogue, order.branch, kind, "available", "spent", amount, number, invoice)
        orders.put_payment(catalogue, Payment(0, number, 0, amount, invoice, day_of(date).isoformat()))
        return order


def charge(
    catalogue: Catalogue, *, branch: str, supplier: str, amount: int, invoice: str, what: str, date: str = ""
) -> Order:
    """Pay a bill for work that is already done, such as a binder's. It needs no approval."""
    with catalogue.transaction():
        work = Order(
            kind="service", title=what, branch=branch, supplier=supplier, unit_cost=amount, date=date
        )
        work = ordering.priced(catalogue, work, 0)
        work = orders.put(catalogue, replace(work, status="received", received=1))
        return adjust(catalogue, work.number, invoice, amount, date=date)


def invoiced(catalogue: Catalogue, number: int) -> int:
    delivered = (d for d in orders.deliveries_of(catalogue, number) if d.invoice and not d.prepaid)
    paid = sum(payment.amount for payment in payments_of(catalogue, number))
    return paid + sum(delivery.copies * delivery.unit_cost for delivery in delivered)


def paid_ahead(catalogue: Catalogue, order: Order) -> list[Payment]:
    """For each copy that is paid for and has not come, oldest first, the payment that covers it."""
    each = [payment for payment in payments_of(catalogue, order.number) for _copy in range(payment.copies)]
    return each[len(each) - order.paid :]


def entered(paid: Sequence[Order]) -> str:
    """What to tell whoever has entered an invoice on these orders."""
    if ahead := sum(order.paid for order in paid if order.kind == "firm"):
        return _("The invoice was entered. Copies paid for and still to come: {count}.").format(count=ahead)
    return _("The invoice was entered.")


def left_paid(catalogue: Catalogue, *cancelled: Order) -> list[str]:
    """What to tell whoever has cancelled these orders."""
    words = _("{amount} was paid ahead on order {number}. It stays spent until you enter a credit note.")
    ahead = {o.number: sum(p.amount // p.copies for p in paid_ahead(catalogue, o)) for o in cancelled}
    return [words.format(amount=shown(amount), number=number) for number, amount in ahead.items() if amount]


def _numbered(invoice: str) -> str:
    if not invoice.strip():
        raise AsientoError(_("The invoice needs its number."))
    return invoice.strip()
