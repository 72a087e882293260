"""Orders, funds, suppliers and copies as rows, the same on a screen and from a command."""

from collections.abc import Sequence
from itertools import chain, repeat

from workstation.acquisitions import discounts, funds, invoices, ordering, parties
from workstation.acquisitions.ordering import Order
from workstation.acquisitions.parties import Supplier
from workstation.holdings.whereabouts import Absence, whereabouts
from workstation.language import _
from workstation.listings.model import Column, Rows
from workstation.money import shown
from workstation.record.copies import Copy, status_name
from workstation.settings.profile import load_profile
from workstation.store.acquisitions.orders import Payment
from workstation.store.catalogue import Catalogue


def orders(listed: Sequence[Order]) -> Rows:
    columns = [
        Column(_("Order"), "right"), Column(_("Status")), Column(_("Branch")), Column(_("Copies"), "right"),
        Column(_("Due")), Column(_("Title")),
    ]  # fmt: skip
    return columns, [
        [
            str(order.number),
            ordering.state(order),
            order.branch,
            _progress(order),
            order.due,
            _titled(order),
        ]
        for order in listed
    ]


def _progress(order: Order) -> str:
    return f"{order.received}/{order.copies}" if order.kind == "firm" else str(order.copies)


def _titled(order: Order) -> str:
    if order.part_of:
        return _("(with {number}) {title}").format(number=order.part_of, title=order.title)
    return f"{order.title} ({order.starts[:4]})" if order.starts else order.title


def _price(order: Order) -> str:
    each = shown(order.list_price)
    if order.discount:
        each = f"{shown(order.unit_cost)} ({each} - {discounts.written(order.discount)}%)"
    return f"{order.copies} × {each}"


def particulars(catalogue: Catalogue, order: Order) -> list[str]:
    """An order's terms, and all that has happened to it."""
    lines = [". ".join(filter(None, (order.author, order.title, order.year, order.isbn, order.note)))]
    if order.supplier:
        lines.append(" · ".join((order.date, order.supplier, _(ordering.WAYS[order.way]), _price(order))))
    if len(titles := [t for t in ordering.titles_of(catalogue, order.number) if t.status != "cancelled"]) > 1:
        words = _("Order {number}: {count} titles, {amount} in all.")
        lines.append(
            words.format(number=order.first, count=len(titles), amount=shown(sum(t.amount for t in titles)))
        )
    if order.kind == "standing":
        words = _("Standing order. Volumes received: {received} of {volumes} expected. Committed: {amount}.")
        lines.append(
            words.format(received=order.received, volumes=order.volumes, amount=shown(order.committed))
        )
    elif order.kind == "subscription":
        lines.append(f"{_('Subscription')} · {period(order)}")
    elif order.origin:
        lines.append(_("A volume of standing order {number}.").format(number=order.origin))
    events = [
        (paid.date, payment_name(paid, order), paid.invoice, shown(paid.amount))
        for paid in invoices.payments_of(catalogue, order.number)
    ] + [
        (d.date, _("Delivery"), d.invoice or _("no invoice"), f"{d.copies} × {shown(d.unit_cost)}")
        for d in ordering.deliveries_of(catalogue, order.number)
    ]
    if order.approved:
        lines.append(" · ".join((order.approved, _("Approved"), order.approved_by)))
    return lines + [" · ".join(event) for event in sorted(events, key=lambda event: event[0])]


def period(order: Order) -> str:
    return f"{order.starts} – {order.ends}" if order.starts else ""


def payment_name(payment: Payment, order: Order) -> str:
    if payment.copies:
        return _("Subscription") if order.kind == "subscription" else _("Invoice before delivery")
    if payment.amount < 0:
        return _("Credit note")
    return _("Bill for a service") if order.kind == "service" else _("Further charge")


def statements(listed: Sequence[funds.Statement]) -> Rows:
    columns = [Column(_("Branch")), *(Column(_(name), "right") for name in funds.FIGURES.values())]
    return columns, [[fund.branch, *map(shown, fund.figures.values())] for fund in listed]


def suppliers(listed: Sequence[Supplier]) -> Rows:
    columns = [Column(_("Code")), Column(_("Region")), Column(_("Days"), "right"), Column(_("Name"))]
    return columns, [
        [party.code, _(parties.REGIONS[party.region][0]), str(parties.delivery_days(party)), _named(party)]
        for party in listed
    ]


def _named(party: Supplier) -> str:
    return f"{party.name} (-{discounts.written(party.discount)}%)" if party.discount else party.name


def copies(catalogue: Catalogue, listed: Sequence[Copy], away: Sequence[Absence | None] = ()) -> Rows:
    """`away` says, for each of them, whether circulation has it."""

    def form_name(form: str) -> str:
        entry = load_profile(catalogue).lookup("forms").find(form)
        return str(entry.name) if entry and entry.name else form

    titles = (_("Copy no."), _("Branch"), _("Call number"), _("Barcode"), _("Form held"), _("Status"))
    return [Column(title) for title in titles], [
        [
            copy.inventory + (f" ({copy.other_number})" if copy.other_number else ""),
            copy.branch,
            copy.call_number,
            copy.barcode,
            form_name(copy.form),
            whereabouts(copy, absence).remark or status_name(copy.status),
        ]
        for copy, absence in zip(listed, chain(away, repeat(None)), strict=False)
    ]
