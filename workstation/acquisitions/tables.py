"""Orders, funds, suppliers and copies as rows, the same on a screen and from a command."""

from collections.abc import Sequence

from workstation.acquisitions import funds, ordering, parties
from workstation.acquisitions.ordering import Order
from workstation.acquisitions.parties import Supplier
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
            f"{order.received}/{order.copies}",
            order.due,
            order.title,
        ]
        for order in listed
    ]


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
        [party.code, _(parties.REGIONS[party.region][0]), str(parties.delivery_days(party)), party.name]
        for party in listed
    ]


def copies(catalogue: Catalogue, listed: Sequence[Copy]) -> Rows:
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
            status_name(copy.status),
        ]
        for copy in listed
    ]
