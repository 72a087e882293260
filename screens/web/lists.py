"""What readers asked of the web catalogue: purchases, and searches that found nothing."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.order_form import OrderForm
from screens.dialogs import Ask
from screens.lists.page import ListPage
from screens.page import Rights
from workstation.access.rights import Right
from workstation.acquisitions.ordering import Order
from workstation.circulation.tables import printed
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.publishing import failed_searches, purchase_suggestions
from workstation.publishing.failed_searches import FailedSearch
from workstation.publishing.purchase_suggestions import STATUSES, Suggested


class SuggestionsScreen(ListPage[Suggested]):
    HEADING = N_("Readers' suggestions")
    MANUAL = "web"
    EMPTY = N_("No suggestion is waiting. A shows those that were answered.")
    COLUMNS = (N_("Date"), N_("Title"), N_("Author"), "")
    PANE = 4
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "order", N_("Order it")),
        Binding("s", "accept", N_("Order later")),
        Binding("delete", "decline", N_("Decline")),
        Binding("a", "everything", N_("All or waiting")),
    ]

    _everything = False

    def fetch(self) -> Sequence[Suggested]:
        return purchase_suggestions.suggested(self.catalogue, self._everything)

    def cells(self, item: Suggested) -> Sequence[str]:
        one = item.suggestion
        return one.made, one.title, one.author, _(STATUSES[one.status]) if one.answered else ""

    def detail(self, item: Suggested) -> str:
        one = item.suggestion
        work = " · ".join(filter(None, (one.title, one.author, one.isbn)))
        return "\n".join(filter(None, (work, ": ".join(filter(None, (item.by, one.note))), one.answer)))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("order", "accept", "decline"):
            return bool(self.items) and not self.current.suggestion.answered
        return super().check_action(action, parameters)

    def action_everything(self) -> None:
        self._everything = not self._everything
        self.reload()

    def action_order(self) -> None:
        suggestion = self.current.suggestion
        accept = partial(purchase_suggestions.accept, self.catalogue, suggestion.id)
        form = OrderForm(self.catalogue, purchase_suggestions.as_order(suggestion))
        self.ask(form, lambda placed: self.change(partial(accept, placed)))

    def action_accept(self) -> None:
        def told(order: Order) -> None:
            words = _("It is now suggestion {number} among the orders, ready to be placed.")
            self.notify(words.format(number=order.number))

        self.change(partial(purchase_suggestions.accept, self.catalogue, self.current.suggestion.id), told)

    def action_decline(self) -> None:
        decline = partial(purchase_suggestions.decline, self.catalogue, self.current.suggestion.id)
        question = Ask(_("Why is it declined? The reader sees what you write."), blank=True)
        self.ask(question, lambda reason: self.change(partial(decline, reason)))


class FailedSearchesScreen(ListPage[FailedSearch]):
    HEADING = N_("Searches that found nothing")
    MANUAL = "web"
    EMPTY = N_("Searches on the web that find nothing are listed here, without who made them.")
    PANE = 2
    MARKS = True
    NEED_A_ROW = ("strike_off", "print")
    RIGHTS: ClassVar[Rights] = {"strike_off": Right.KEY}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("delete", "strike_off", N_("Strike off")),
        Binding("ctrl+l", "print", N_("Print")),
    ]

    def fetch(self) -> Sequence[FailedSearch]:
        return failed_searches.every(self.catalogue)

    def table(self, items: Sequence[FailedSearch]) -> Rows:
        return failed_searches.table(items)

    def detail(self, item: FailedSearch) -> str:
        return item.text

    def action_strike_off(self) -> None:
        self.change(partial(failed_searches.strike_off, self.catalogue, self.chosen))

    def action_print(self) -> None:
        self.preview(lambda: printed(_(self.HEADING), self.table(self.items)))
