"""What waits for somebody: issues to claim, units to bind, subscriptions to renew."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.lists.page import ListPage
from screens.lists.rows import Cell
from screens.serials import asking
from screens.serials.issues import IssuesScreen
from screens.serials.showing import claim_and_show, show, signed
from workstation.language import N_, _
from workstation.serials import binding, claims, journals, papers, subscribing
from workstation.serials.binding import Unit
from workstation.serials.claims import Claim
from workstation.serials.subscribing import Order, Subscription


class ClaimsScreen(ListPage[Claim]):
    HEADING = N_("Claims")
    MANUAL = "serials"
    COLUMNS = (N_("Journal"), N_("Issue"), N_("State"), N_("Next letter"))
    EMPTY = N_("No issue is missing.")
    PANE = 2
    MARKS = True
    NEED_A_ROW = ("claim_due", "claim", "open")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("p", "claim_due", N_("Letters due")),
        Binding("c", "claim", N_("Claim now")),
        Binding("t", "today", N_("Today's letters")),
        Binding("enter", "open", N_("Open")),
    ]

    def fetch(self) -> Sequence[Claim]:
        return claims.outstanding(self.catalogue, date.today())

    def cells(self, item: Claim) -> Sequence[Cell]:
        journal, one = item
        when = _("due now") if claims.is_due(one, date.today()) else str(one.claim_on)
        return journal.title, one.issue.label, signed(self, one.state, one.words), when

    def detail(self, item: Claim) -> str:
        return journals.history(self.catalogue, item[1])

    def action_claim_due(self) -> None:
        claim_and_show(self, partial(claims.claim_due, self.catalogue, date.today()))

    def action_claim(self) -> None:
        claim_and_show(
            self,
            partial(claims.claim, self.catalogue, [one.issue for _journal, one in self.chosen], date.today()),
        )

    def action_today(self) -> None:
        show(self, partial(papers.claim_letters, self.catalogue, date.today()))

    def action_open(self) -> None:
        self.app.push_screen(IssuesScreen(self.current[0].subscription.number))


class BindingScreen(ListPage[Unit]):
    HEADING = N_("Binding")
    MANUAL = "serials"
    COLUMNS = (N_("Journal"), N_("Volume"), N_("Issues"), N_("State"))
    EMPTY = N_("Nothing is ready to bind. A subscription's terms say whether it is bound, and how.")
    PANE = 2
    NEED_A_ROW = ("next", "recall")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "next", N_("Send, or take in")),
        Binding("r", "recall", N_("Back unbound")),
        Binding("p", "list", N_("Binder's list")),
    ]

    def fetch(self) -> Sequence[Unit]:
        return binding.units(self.catalogue, date.today())

    def cells(self, item: Unit) -> Sequence[Cell]:
        return item.journal.title, item.label, str(len(item.held)), item.state

    def detail(self, item: Unit) -> str:
        lacking = "; ".join(issue.label for issue in item.lacking)
        return lacking and _("It lacks {issues}.").format(issues=lacking)

    def action_next(self) -> None:
        unit = self.current
        send = partial(self.change, partial(binding.send, self.catalogue, unit.issues, date.today()))
        if unit.volume:
            self.ask(asking.back_from_binder(self.catalogue, unit.journal.title, unit.volume), self.notify)
        elif unit.lacking:
            self.confirm(f"{self.detail(unit)} {_('Send it all the same?')}", send)
        else:
            send()

    def action_recall(self) -> None:
        if volume := self.current.volume:
            self.change(partial(binding.recall, self.catalogue, volume.number))

    def action_list(self) -> None:
        show(self, partial(papers.binder_list, self.catalogue, date.today()))


class RenewalsScreen(ListPage[tuple[Subscription, Order]]):
    HEADING = N_("Renewals")
    MANUAL = "serials"
    COLUMNS = (N_("Journal"), N_("Branch"), N_("Supplier"), N_("Ends on"))
    EMPTY = N_("No subscription ends within 60 days.")
    PANE = 2
    NEED_A_ROW = ("renew", "pay", "open")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("r,enter", "renew", N_("Renew")),
        Binding("i", "pay", N_("Invoice")),
        Binding("o", "open", N_("Open")),
    ]

    def fetch(self) -> Sequence[tuple[Subscription, Order]]:
        return subscribing.to_renew(self.catalogue)

    def cells(self, item: tuple[Subscription, Order]) -> Sequence[Cell]:
        order = item[1]
        return order.title, order.branch, order.supplier, order.ends

    def detail(self, item: tuple[Subscription, Order]) -> str:
        return subscribing.order_words(self.catalogue, item[0])

    def action_renew(self) -> None:
        self.ask(asking.renewal(self.catalogue, self.current[0]), self.notify)

    def action_pay(self) -> None:
        self.ask(asking.payment(self.catalogue, self.current[0]), self.notify)

    def action_open(self) -> None:
        self.app.push_screen(IssuesScreen(self.current[0].number))
