"""Suggestions and orders."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.form import Answers, price_given
from screens.acquisitions.order_form import OrderForm, VolumeForm, described, on_terms
from screens.acquisitions.page import AcquisitionsList
from screens.dialogs import Choose
from screens.page import Rights
from workstation import money
from workstation.access.door import may
from workstation.access.rights import Right
from workstation.acquisitions import invoices, letters, ordering, receiving, renewing, standing, tables
from workstation.acquisitions.ordering import Order
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.store.stored import Stored


class OrdersScreen(AcquisitionsList[Order]):
    HEADING = N_("Orders and suggestions")
    EMPTY = N_("Nothing is on order. N places an order; S notes a suggestion; A shows past orders.")
    MARKS = True
    RIGHTS: ClassVar[Rights] = {
        **dict.fromkeys(
            ("new", "receive", "renew", "add_title", "invoice", "letter", "cancel", "standing", "adjust"),
            Right.ORDER,
        ),
        "approve": Right.APPROVE,
        "advance": (Right.ORDER, Right.APPROVE),
    }
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("enter", "advance"),
        Binding("p", "approve", N_("Approve")),
        Binding("r", "receive", N_("Receive")),
        Binding("w", "renew", N_("Renew")),
        Binding("t,plus", "add_title", N_("Add a title")),
        Binding("i", "invoice", N_("Invoice")),
        Binding("s", "suggest", N_("Suggest")),
        Binding("l", "letter", N_("Letter to send")),
        Binding("delete", "cancel", N_("Cancel")),
        Binding("a", "everything", N_("All or open")),
        Binding("m", "mark_order", N_("Mark the whole order")),
        Binding("o", "standing", N_("Standing order")),
        Binding("c", "adjust", N_("Charge or credit note")),
    ]

    _everything = False

    def fetch(self) -> Sequence[Order]:
        statuses = () if self._everything else ("suggested", *ordering.UNDER_WAY)
        return sorted(ordering.with_status(self.catalogue, *statuses), key=lambda order: -order.first)

    def table(self, items: Sequence[Order]) -> Rows:
        return tables.orders(items)

    def listed(self) -> None:
        self.warn_of_low_funds()

    def detail(self, item: Order) -> str:
        lines = tables.particulars(self.catalogue, item)
        if item.status == "suggested" and self.offers("new"):
            lines.append(_("Enter turns this suggestion into an order."))
        elif item.status == "pending" and self.offers("approve"):
            lines.append(_("It is above the library's limit. P approves it; Del refuses it."))
        return "\n".join(lines)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """A key is offered only on the orders that it is for."""
        order = self.current if self.items else Order()
        offered = {
            "approve": order.status == "pending",
            "renew": order.kind in ("standing", "subscription") and order.status != "pending",
            "add_title": order.kind == "firm" and order.status != "suggested",
        }
        return offered.get(action, super().check_action(action, parameters))

    def action_advance(self) -> None:
        order = self.current
        if not self.offers("approve" if order.status == "pending" else "new"):
            self.app.bell()
        elif wanted := self._suggestions():
            self._place(wanted)
        elif order.status == "pending":
            self.action_approve()
        elif order.kind == "subscription":
            (self.action_invoice if order.committed else self.action_renew)()
        else:
            self.action_receive()

    def action_everything(self) -> None:
        self._everything = not self._everything
        self.reload()

    def action_mark_order(self) -> None:
        self.mark({row for row, order in enumerate(self.items) if order.first == self.current.first})

    def _suggestions(self) -> list[Order]:
        return [order for order in reversed(self.chosen) if order.status == "suggested"]

    def _place(self, wanted: list[Order], joining: int | None = None) -> None:
        """One form after another, so that they become the titles of one order."""

        def placed(order: Order) -> None:
            if wanted[1:]:
                self._place(wanted[1:], order.number)
            else:
                self._show(order)

        title = ordering.next_title(self.catalogue, joining, wanted[0]) if joining else wanted[0]
        self.ask(OrderForm(self.catalogue, title), placed)

    def _show(self, order: Order) -> None:
        """The next key is most likely meant for this order."""

        def fill(items: Sequence[Order]) -> None:
            self.fill(
                items, next((row for row, item in enumerate(items) if item.number == order.number), None)
            )

        self.background(self.fetch, fill, keys_wait=True)

    def action_new(self) -> None:
        self._place([Order()])

    def action_add_title(self) -> None:
        self._place(self._suggestions() or [Order()], self.current.number)

    def action_suggest(self) -> None:
        self.open_form(
            "suggestion", lambda answers: ordering.suggest(self.catalogue, described(Order(), answers))
        )

    def action_standing(self) -> None:
        def place(answers: Answers) -> Order:
            series = replace(on_terms(Order(), answers), volumes=int(answers["volumes"]))
            return standing.place(self.catalogue, series, answers.discount)

        self.open_form("standing-order", place, then=self._show)

    def action_approve(self) -> None:
        self.app.clear_notifications()
        titles = [
            t for t in ordering.titles_of(self.catalogue, self.current.number) if t.status != "cancelled"
        ]
        question = _("Approve order {number} to {supplier}, for {amount}? Titles: {count}.").format(
            number=titles[0].first, supplier=titles[0].supplier, count=len(titles),
            amount=money.shown(sum(title.amount for title in titles)),
        )  # fmt: skip
        self.confirm(
            question, lambda: self.change(partial(ordering.approve, self.catalogue, titles[0].number))
        )

    def action_renew(self) -> None:
        order = self.current
        renewing.require_renewable(self.catalogue, order)

        def renew(answers: Answers) -> Order:
            return renewing.renew(
                self.catalogue, order.number, unit_cost=answers.cost, discount=answers.discount or 0,
                volumes=answers.count("volumes"), ends=answers["ends"],
            )  # fmt: skip

        given = price_given(order) | {"volumes": order.volumes}
        self.open_form(f"{order.kind}-renewal", renew, given, f"{_('Renew')}: {order.title}", self._show)

    def action_receive(self) -> None:
        order, *others = self.chosen
        if others:
            self._receive_several([order.number, *(other.number for other in others)])
            return
        if order.kind == "standing":
            self.ask(VolumeForm(self.catalogue, order), self._received)
            return
        receiving.require_receivable(order)

        def receive(answers: Answers) -> receiving.Receipt:
            return receiving.receive(
                self.catalogue, order.number, count=int(answers["copies"]), unit_cost=answers.cost,
                discount=answers.discount, invoice=answers["invoice"], date=answers["date"],
                barcodes=answers.every("barcode"),
            )  # fmt: skip

        given = {"copies": order.paid} if order.paid else {"copies": order.outstanding, **price_given(order)}
        self.open_form("delivery", receive, given, f"{_('Delivery')}: {order.title}", self._received)

    def _receive_several(self, numbers: list[int]) -> None:
        def receive(answers: Answers) -> list[receiving.Receipt]:
            return receiving.receive_several(
                self.catalogue,
                numbers,
                invoice=answers["invoice"],
                discount=answers.discount,
                date=answers["date"],
            )

        heading = _("Delivery of {count} titles").format(count=len(numbers))
        self.open_form("parcel", receive, heading=heading, then=lambda receipts: self._received(*receipts))

    def _received(self, *receipts: receiving.Receipt) -> None:
        numbers = ", ".join(copy.inventory for receipt in receipts for copy in receipt.copies)
        self.app.notify(_("Received. Inventory numbers: {numbers}.").format(numbers=numbers))
        for reminder in filter(None, (receipt.reminder for receipt in receipts)):
            self.app.notify(reminder, severity="warning", timeout=30)
        self._catalogue(list({r.stored.number: r.stored for r in receipts if r.to_catalogue}.values()))

    def _catalogue(self, brief: list[Stored]) -> None:
        """Each brief record opens when the one before it is left."""
        from screens.entry.screen import EntryScreen

        def go_on(_result: object) -> None:
            if brief[1:]:
                question = _("Catalogue the next title of the delivery? Titles left: {count}.")
                self.confirm(question.format(count=len(brief) - 1), partial(self._catalogue, brief[1:]))

        if brief and may(self.catalogue, Right.KEY):
            self.app.push_screen(EntryScreen(editing=brief[0]), go_on)

    def action_invoice(self) -> None:
        order, *others = chosen = self.chosen

        def enter(answers: Answers) -> list[Order]:
            invoice, discount, date = answers["invoice"], answers.discount, answers["date"]
            if others:
                return invoices.enter_several(
                    self.catalogue, [o.number for o in chosen], invoice, discount, date
                )
            paid = invoices.enter(
                self.catalogue, order.number, invoice, answers.cost, discount=discount,
                early=answers.count("early"), date=date,
            )  # fmt: skip
            return [paid]

        heading = (
            _("Invoice for {count} titles").format(count=len(chosen))
            if others
            else f"{_('Invoice')}: {order.title}"
        )
        self.open_form(
            "parcel" if others else "invoice", enter, heading=heading,
            then=lambda paid: self.app.notify(invoices.entered(paid)),
        )  # fmt: skip

    def action_adjust(self) -> None:
        order = self.current
        kinds = {"charge": _("Further charge"), "credit": _("Credit note")}

        def adjust(kind: str, answers: Answers) -> Order:
            return invoices.adjust(
                self.catalogue, order.number, answers["invoice"], money.cents(answers["amount"]),
                credit=kind == "credit", date=answers["date"],
            )  # fmt: skip

        def ask(kind: str) -> None:
            self.open_form("adjustment", partial(adjust, kind), heading=f"{kinds[kind]}: {order.title}")

        self.ask(Choose(order.title, [(name, kind) for kind, name in kinds.items()]), ask)

    def action_cancel(self) -> None:
        def cancelled(gone: list[Order]) -> None:
            if notices := invoices.left_paid(self.catalogue, *gone):
                self.inform("\n".join([*notices, _("A shows cancelled orders, and C enters a credit note.")]))

        order, *others = chosen = self.chosen
        question = _("Cancel order {number}, {title}?").format(number=order.number, title=order.title)
        if others:
            question = _("Cancel the {count} marked titles?").format(count=len(chosen))
        cancel = partial(ordering.cancel_several, self.catalogue, [each.number for each in chosen])
        self.confirm(question, lambda: self.change(cancel, cancelled))

    def action_letter(self) -> None:
        late = all(map(ordering.is_late, self.chosen))
        write = letters.reminder_letters if late else letters.order_letters
        # Made first, so that a refusal is said here and not over an empty preview.
        made = partial(write, self.catalogue, [order.number for order in self.chosen])
        self.background(made, lambda letter: self.preview(lambda: letter), keys_wait=True)
