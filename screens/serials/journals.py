"""Finding a journal, to check in its issues or to begin taking it."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Any, ClassVar

from textual.binding import Binding, BindingType

from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.lists.page import ListPage
from screens.lists.rows import Cell
from screens.page import Page, Rights
from screens.serials import asking
from screens.serials.issues import IssuesScreen
from screens.serials.pattern import PatternScreen
from screens.serials.showing import signed
from workstation.access.rights import Right
from workstation.intake.saving import save
from workstation.language import N_, _
from workstation.numbering.designation import Designation
from workstation.serials import imported, journals, subscribing
from workstation.serials.journals import Journal
from workstation.serials.schedule import Schedule
from workstation.serials.subscribing import Subscription


class JournalsScreen(ListPage[Journal]):
    HEADING = N_("Check-in")
    MANUAL = "serials"
    COLUMNS = (N_("Journal"), N_("Branch"), N_("Next issue"), N_("Lacks"))
    EMPTY = N_("No journal answers to that. Ctrl+N keys the record of a new one.")
    PANE = 2
    NEED_A_ROW = ("open", "subscribe")
    RIGHTS: ClassVar[Rights] = {"new": Right.KEY}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open", N_("Open"), priority=True),
        Binding("ctrl+n", "new", N_("New title"), priority=True),
        Binding("ctrl+o", "subscribe", N_("Another subscription"), priority=True),
    ]

    def make_boxes(self) -> Boxes:
        self._sought = Boxes(
            Box("title", _("Journal"), "", _("a few letters, the ISSN, or the barcode on the cover"))
        )
        return self._sought

    def fetch(self) -> Sequence[Journal]:
        typed = self._sought["title"]
        return [
            *journals.journals(self.catalogue, date.today(), typed),
            *journals.not_taken(self.catalogue, typed),
        ]

    def cells(self, item: Journal) -> Sequence[Cell]:
        if not item.subscription.number:
            return item.title, "", _("not taken yet"), ""
        expected = item.expected
        coming = signed(self, expected.state, expected.issue.label) if expected else _("ended")
        return item.title, item.subscription.branch, coming, str(len(item.lacking) or "")

    def detail(self, item: Journal) -> str:
        return journals.particulars(self.catalogue, item)

    def action_open(self) -> None:
        if self.current.subscription.number:
            self._open(self.current.subscription)
        else:
            self.action_subscribe()

    def _open(self, subscription: Subscription) -> None:
        # The next barcode is scanned over what is there.
        self._sought.visit("title")
        self.app.push_screen(IssuesScreen(subscription.number))

    def action_new(self) -> None:
        from screens.entry.screen import EntryScreen

        # With a `commit` it closes on saving, and proposes no copy: the subscription will bring those.
        keying = EntryScreen("serial", commit=save)
        self.ask(keying, lambda stored: self._subscribe(Journal(stored, Subscription())))

    def action_subscribe(self) -> None:
        self._subscribe(self.current)

    def _subscribe(self, journal: Journal) -> None:
        catalogue, record = self.catalogue, journal.stored.number
        terms = partial(asking.terms, catalogue, journal.title, subscribing.proposal(catalogue, record))

        def with_pattern(page: Page[Any], first: Designation) -> None:
            page.ask(terms(first), page.dismiss)

        def taken(subscription: Subscription) -> None:
            if words := subscribing.order_words(catalogue, subscription):
                self.notify(words)
            self._open(subscription)

        if imported.run_to_take(catalogue, record):
            self.ask(terms(), taken)
        else:
            usual = Schedule(journal.frequency, number_caption=_("no."))
            self.ask(PatternScreen(journal.title, usual, with_pattern), taken)
