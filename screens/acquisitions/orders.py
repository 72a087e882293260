"""Suggestions and orders."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.form import Answers
from screens.acquisitions.order_form import OrderForm, described
from screens.acquisitions.page import AcquisitionsList
from workstation import money
from workstation.acquisitions import invoices, letters, ordering, receiving, tables
from workstation.acquisitions.ordering import Order
from workstation.language import N_, _
from workstation.listings.model import Rows


def _cost(answers: Answers) -> int | None:
    return money.cents(answers["cost"]) if answers["cost"] else None


class OrdersScreen(AcquisitionsList[Order]):
    HEADING = N_("Orders and suggestions")
    EMPTY = N_("Nothing is on order. N places an order; S notes a suggestion; A shows past orders.")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("enter", "advance"),
        Binding("r", "receive", N_("Receive")),
        Binding("s", "suggest", N_("Suggest")),
        Binding("l", "letter", N_("Letter to send")),
        Binding("delete", "cancel", N_("Cancel")),
        Binding("i", "invoice", N_("Invoice")),
        Binding("a", "everything", N_("All or open")),
    ]

    _everything = False

    def fetch(self) -> Sequence[Order]:
        statuses = () if self._everything else ("suggested", "open")
        return ordering.with_status(self.catalogue, *statuses)[::-1]

    def table(self, items: Sequence[Order]) -> Rows:
        return tables.orders(items)

    def detail(self, item: Order) -> str:
        lines = [". ".join(filter(None, (item.author, item.title, item.year, item.isbn, item.note)))]
        if item.status == "suggested":
            lines.append(_("Enter turns this suggestion into an order."))
        elif item.supplier:
            cost = f"{item.copies} × {money.shown(item.unit_cost)}"
            lines.append(" · ".join((item.date, item.supplier, _(ordering.WAYS[item.way]), cost)))
        for delivery in ordering.deliveries_of(self.catalogue, item.number):
            cost = f"{delivery.copies} × {money.shown(delivery.unit_cost)}"
            lines.append(
                " · ".join((delivery.date, _("Delivery"), delivery.invoice or _("no invoice"), cost))
            )
        return "\n".join(lines)

    def action_advance(self) -> None:
        if self.current.status == "suggested":
            self.app.push_screen(OrderForm(self.catalogue, self.current))
        else:
            self.action_receive()

    def action_everything(self) -> None:
        self._everything = not self._everything
        self.reload()

    def action_new(self) -> None:
        self.app.push_screen(OrderForm(self.catalogue, Order()))

    def action_suggest(self) -> None:
        self.open_form(
            "suggestion", lambda answers: ordering.suggest(self.catalogue, described(Order(), answers))
        )

    def action_receive(self) -> None:
        order = self.current
        ordering.require_status(order, "open")

        def receive(answers: Answers) -> receiving.Receipt:
            return receiving.receive(
                self.catalogue,
                order.number,
                count=int(answers["copies"]),
                unit_cost=_cost(answers),
                invoice=answers["invoice"],
                date=answers["date"],
                barcodes=answers.every("barcode"),
            )

        given = {"copies": order.outstanding, "cost": order.unit_cost and money.decimal(order.unit_cost)}
        self.open_form("delivery", receive, given, f"{_('Delivery')}: {order.title}", self._received)

    def _received(self, receipt: receiving.Receipt) -> None:
        numbers = ", ".join(copy.inventory for copy in receipt.copies)
        self.app.notify(_("Received. Inventory numbers: {numbers}.").format(numbers=numbers))
        if receipt.to_catalogue:
            from screens.entry.screen import EntryScreen

            self.app.push_screen(EntryScreen(editing=receipt.stored))

    def action_invoice(self) -> None:
        order = self.current

        def enter(answers: Answers) -> None:
            invoices.enter(self.catalogue, order.number, answers["invoice"], _cost(answers))

        self.open_form("invoice", enter, heading=f"{_('Invoice')}: {order.title}")

    def action_cancel(self) -> None:
        order = self.current
        question = _("Cancel order {number}, {title}?").format(number=order.number, title=order.title)
        self.confirm(question, lambda: self.change(partial(ordering.cancel, self.catalogue, order.number)))

    def action_letter(self) -> None:
        order = self.current
        ordering.require_status(order, "open")
        write = letters.reminder_letters if ordering.is_late(order) else letters.order_letters
        self.preview(partial(write, self.catalogue, [order.number]))
