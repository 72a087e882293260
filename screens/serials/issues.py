"""One journal: its year grid, and its issues with the expected one under the cursor."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import Any, ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widgets import Static

from screens.dialogs import Ask, Choose
from screens.form.editor import Box
from screens.lists.page import ListPage
from screens.lists.rows import Cell
from screens.page import Page, Rights
from screens.serials import asking
from screens.serials.pattern import PatternScreen
from screens.serials.showing import claim_and_show, show, signed
from screens.widgets.plain import plain
from workstation.access.door import may
from workstation.access.rights import Right
from workstation.holdings.copies import Registered, code_of
from workstation.language import N_, _
from workstation.numbering.designation import Designation
from workstation.serials import (
    articles,
    back_runs,
    binding,
    check_in,
    claims,
    journals,
    lending,
    papers,
    subscribing,
)
from workstation.serials.grid import grid
from workstation.serials.schedule import Schedule, schedule_of
from workstation.serials.standing import STATES, Issue, Standing, proposed

_AHEAD = 2
_LEGEND = ("received", "expected", "late", "missing", "claimed", "bound")


class IssuesScreen(ListPage[Standing]):
    HEADING = N_("Check-in")
    MANUAL = "serials"
    COLUMNS = (N_("Issue"), N_("Expected"), N_("State"), N_("Received"))
    PANE = 2
    MARKS = True
    RIGHTS: ClassVar[Rights] = {
        "article": Right.KEY,
        **dict.fromkeys(("receive", "other", "label"), Right.SERIALS),
    }
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "receive", N_("Receive")),
        Binding("a", "article", N_("Article")),
        Binding("o", "other", N_("Other")),
        Binding("m,f9", "more", N_("Menu")),
        Binding("l", "label", N_("Label")),
        Binding("ctrl+z", "undo", N_("Undo"), show=False, priority=True),
    ]

    def __init__(self, number: int) -> None:
        super().__init__()
        self._number, self._placed, self._sought = number, False, check_in.REGULAR

    def fetch(self) -> Sequence[Standing]:
        self.journal = journals.journal(self.catalogue, self._number, date.today())
        self._held = journals.held(self.catalogue, self.journal.subscription)
        return self.journal.issues

    def cells(self, item: Standing) -> Sequence[Cell]:
        issue = item.issue
        return issue.label, issue.due, signed(self, item.state, item.words), issue.received

    def detail(self, item: Standing) -> str:
        held = _("Holdings: {held}").format(held=self._held or _("none yet"))
        routing = self.journal.subscription.routing * (item.issue.received == date.today().isoformat())
        route = routing and _("Route it to: {names}.").format(names=routing)
        return "\n".join(filter(None, (route, journals.history(self.catalogue, item), held)))

    def listed(self) -> None:
        self.set_heading(" · ".join(filter(None, (self.journal.title, self.journal.subscription.branch))))
        if not self._placed:
            self._placed, expected = True, proposed(self.items, self._sought)
            row = self.items.index(expected) if expected else len(self.items) - 1
            self.go_to(row)
            self.call_after_refresh(self._look_ahead)

    def _look_ahead(self) -> None:
        """Bring the next issues into sight too. The list must have been laid out."""
        row = self.rows.cursor
        self.rows.go_to(row + _AHEAD)
        self.rows.go_to(row)

    def fill(self, items: Sequence[Standing], row: int | None = None, empty: str = "") -> None:
        """The cursor stays on its issue when others are put before it."""
        if row is None and self.items:
            here = self.current.issue
            same = (
                at
                for at, one in enumerate(items)
                if (one.issue.kind, one.issue.order, one.issue.title) == (here.kind, here.order, here.title)
            )
            row = next(same, None)
        super().fill(items, row, empty)

    def go_to(self, row: int) -> None:
        super().go_to(row)
        if self.items:
            standing = self.query_one("#standing", Static)
            standing.display = True
            standing.update(self._grid())

    def _grid(self) -> Text:
        titles, rows, width = grid(self.items, self.current)
        margin = max((len(name) for name, _cells in rows), default=4) + 1
        lines = [plain(" " * margin + "".join(title.ljust(width) for title in titles).rstrip(), "dim")]
        for name, cells in rows:
            lines.append(line := plain(name.ljust(margin)))
            for cell in cells:
                for one in cell[:width]:
                    line.append(signed(self, one.state)).stylize("reverse" * (one is self.current), -1)
                line.append(" " * (width - len(cell)))
            line.rstrip()
        legend = Text("  ").join(signed(self, state, _(STATES[state][1])) for state in _LEGEND)
        return Text("\n").join([*lines, legend])

    @property
    def _issues(self) -> list[Issue]:
        return [one.issue for one in self.chosen]

    def _next(self, kind: str) -> Designation | None:
        own = (one for one in reversed(self.items) if one.issue.kind == kind and not one.issue.title)
        latest = proposed(self.items, kind) or next(own, None)
        return latest.issue.designation if latest else None

    def _say(self, text: str) -> None:
        self.app.clear_notifications()
        self.notify(text, timeout=4)

    def _came(self, issues: Sequence[Issue]) -> None:
        """The cursor stays, for its articles or its label, and so that a second Enter receives nothing."""
        self.undoable(lambda _progress: check_in.take_back(self.catalogue, issues))

    def action_receive(self) -> None:
        issue = self.current.issue
        if issue.state == check_in.RECEIVED and not self.rows.marked:
            question = f"{check_in.AlreadyReceivedError(issue)} {_('Note this one as a duplicate?')}"
            note = partial(check_in.note_duplicate, self.catalogue, issue)
            self.confirm(question, lambda: self.change(note, lambda noted: self._came([noted])))
        else:
            self.change(partial(check_in.receive, self.catalogue, self._issues, date.today()), self._came)

    def action_other(self) -> None:
        def came(issue: Issue) -> None:
            self._came([issue])
            self.background(self.fetch, partial(self._fill_at, issue), group="rows", keys_wait=True)

        kind = check_in.REGULAR if self.current.issue.title else self.current.issue.kind
        if like := self._next(kind):
            self.ask(asking.other_issue(self.catalogue, self.journal, like, kind), came)

    def _fill_at(self, issue: Issue, listed: Sequence[Standing]) -> None:
        self.fill(listed, next((at for at, one in enumerate(listed) if one.issue.id == issue.id), None))

    def action_article(self) -> None:
        from screens.entry.screen import EntryScreen

        self.background(
            partial(articles.article_in, self.catalogue, self.journal, self.current.issue),
            lambda record: self.app.push_screen(EntryScreen(articles.WORKSHEET, record=record, again=True)),
            keys_wait=True,
        )

    def action_label(self) -> None:
        from screens.printing.screen import LabelsScreen

        def labels(copies: list[Registered]) -> None:
            self.app.push_screen(LabelsScreen(list(dict.fromkeys(map(code_of, copies)))))

        chosen = self._issues
        self.background(
            lambda: [lending.as_copy(self.catalogue, issue) for issue in chosen], labels, keys_wait=True
        )

    def action_more(self) -> None:
        catalogue, journal, chosen, today = self.catalogue, self.journal, self._issues, date.today()
        subscription = journal.subscription

        def does(work: Callable[..., object], *arguments: object) -> Callable[[], None]:
            return lambda: self.change(partial(work, catalogue, *arguments))

        def asks(form: Callable[..., asking.Asking], *arguments: object) -> Callable[[], None]:
            def done(answer: object) -> None:
                self._say(answer if isinstance(answer, str) else _("Saved."))

            return lambda: self.ask(form(catalogue, *arguments), done)

        ending = _("Expect no more issues, and cancel what is not paid of its order?")
        end = does(subscribing.end, self._number, today)
        terms = asks(asking.terms, journal.title, subscription)
        slips = partial(papers.routing_slips, catalogue, today, chosen)
        claim = partial(claims.claim, catalogue, chosen, today)
        paying: list[tuple[str, Callable[[], object]]] = [
            (_("Order or renew"), asks(asking.renewal, subscription)),
            (_("Enter its invoice"), asks(asking.payment, subscription)),
        ] * may(catalogue, Right.ORDER)
        tasks: list[tuple[str, Callable[[], object]]] = [
            (_("Receive an issue that is not listed"), self.action_other),
            (_("Receive a special issue"), partial(self._outside, check_in.SPECIAL)),
            (_("Receive an index"), partial(self._outside, check_in.INDEX)),
            (_("Pattern of its supplement"), partial(self._pattern, check_in.SUPPLEMENT)),
            (_("Pattern of its index"), partial(self._pattern, check_in.INDEX)),
            (_("Enter a back run"), self._back_run),
            (_("This issue: give it a barcode, to lend it"), self._barcode),
            (_("This issue: label it"), self.action_label),
            (_("This issue: routing slip"), partial(show, self, slips)),
            (_("This issue: claim it now"), partial(claim_and_show, self, claim)),
            (_("This issue: never published"), does(check_in.set_aside, chosen, check_in.UNPUBLISHED)),
            (_("This issue: stop waiting for it"), does(check_in.set_aside, chosen, check_in.GIVEN_UP)),
            (_("This issue: discarded"), does(check_in.set_aside, chosen, check_in.DISCARDED)),
            (_("This issue: take back what was entered"), does(check_in.take_back, chosen)),
            (_("Send the marked issues to the binder"), does(binding.send, chosen, today)),
            (_("Take it again") if subscription.ended else _("Change the pattern"), self._pattern),
            (_("Branch, supplier, routing list, claims, binding"), terms),
            *paying,
            (_("End the subscription"), lambda: self.confirm(ending, end)),
            (_("Remove a subscription entered by mistake"), self._remove),
        ]
        offered = tasks if may(catalogue, Right.SERIALS) else paying
        self.ask(Choose(self.current.issue.label, offered), lambda task: task())

    def _back_run(self) -> None:
        def entered(run: back_runs.Entered) -> None:
            self.undoable(lambda _progress: back_runs.take_back(self.catalogue, self._number, run))
            self._say(str(run))

        self.ask(asking.back_run(self.catalogue, self.journal), entered)

    def _outside(self, kind: str) -> None:
        def receive(title: str) -> None:
            work = partial(check_in.receive_outside, self.catalogue, self._number, kind, title, date.today())
            self.change(work, lambda issue: self._came([issue]))

        self.ask(Ask(_("What is it called on its cover?")), receive)

    def _barcode(self) -> None:
        issue = self.current.issue

        def give(answers: asking.Answers) -> str:
            copy = lending.as_copy(self.catalogue, issue, answers["barcode"].strip()).copy
            return _("{issue} is copy {inventory}.").format(issue=issue.label, inventory=copy.inventory)

        box = Box("barcode", _("Barcode"), "", _("empty: its inventory number"))
        self.ask(asking.Asking(issue.label, give, box), self._say)

    def _pattern(self, kind: str = check_in.REGULAR) -> None:
        def save(page: Page[Any], first: Designation) -> None:
            def saved(_done: object) -> None:
                self._placed, self._sought = False, kind
                page.dismiss()

            work = partial(subscribing.go_on, self.catalogue, self._number, first, kind)
            page.background(work, saved, keys_wait=True)

        like = self._next(kind)
        given = schedule_of(like) if like else Schedule("a", number_caption=_("no."))
        name = {check_in.SUPPLEMENT: _("Supplement"), check_in.INDEX: _("Index")}.get(kind)
        self.app.push_screen(PatternScreen(" · ".join(filter(None, (name, self.journal.title))), given, save))

    def _remove(self) -> None:
        self.background(
            partial(subscribing.remove, self.catalogue, self._number),
            lambda _done: self.dismiss(),
            keys_wait=True,
        )
