"""The form, and the hits that follow it as one types."""

import asyncio
from dataclasses import replace
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.timer import Timer
from textual.widgets import Static

from screens.consult.form import SearchBoxes
from screens.consult.hit_list import HitList
from screens.consult.page import ConsultPage
from screens.form.form import Form
from screens.lists.inset import InsetList
from screens.widgets.plain import plain
from screens.widgets.record_view import RecordView
from workstation.errors import AsientoError, AwayError
from workstation.language import N_, _, format_count, ngettext
from workstation.search import answering
from workstation.search.answering import Answer
from workstation.search.consultation import Request, described
from workstation.search.display import records_found
from workstation.search.highlighting import Highlighter
from workstation.search.lookup import moment
from workstation.search.orders import ORDERS
from workstation.search.query_text import shown
from workstation.search.related import at_present
from workstation.search.sets import NumberedSets
from workstation.search.tokens import QueryError
from workstation.store.query import Query

_FIRST_HITS = 200
_PAUSE_SECONDS = 0.1


class SearchPage(ConsultPage[None]):
    HEADING = N_("Consult")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+t", "rank", N_("Best first, on or off"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.sets = NumberedSets()
        self.marks: dict[int, None] = {}
        """In the order they were marked. They last from one search to the next."""
        self.request = Request(typing=True, forgiving=True)
        self.answer: Answer | None = None
        self.display_style = "short"
        self._numbered: tuple[str, Query | None] = "", None
        self._pause: Timer | None = None
        self._following = self._was_away = False
        self._remarks = ""
        self._marker: Highlighter | None = None

    def compose_body(self) -> ComposeResult:
        self.boxes = SearchBoxes(self.catalogue)
        self.form = Form(self.boxes, self._follow_soon, lambda: self.search(self.current_request()))
        self.hits, self.view = HitList(self.catalogue, self.marks), RecordView()
        self._suggestions = InsetList("suggestions", entered=self._take_suggestion, wraps=True)
        self._suggestions.display = False
        yield self.form
        yield Static(id="standing")
        yield Static(id="notes")
        with Horizontal(id="panes"):
            yield from (self.hits, self._suggestions, self.view)

    def on_mount(self) -> None:
        self.visit("command")
        self._follow()

    def on_screen_resume(self) -> None:
        if self.answer and self.answer.moment != moment(self.catalogue):
            self.search(self.request, cursor=self.hits.cursor, numbered=False)

    def start_afresh(self) -> None:
        """A number that was found or marked may now be another record's, or none's."""
        self.marks.clear()
        if self.answer:
            self.search(self.request, numbered=False)

    def visit(self, box: str, cursor: int | None = None) -> None:
        self.set_focus(self.form)
        self.boxes.visit(box, cursor)
        self.form.redraw()

    def focus_results(self) -> None:
        self.set_focus(
            self._suggestions if self._suggestions.display else self.view if self.is_reading else self.hits
        )

    @property
    def is_reading(self) -> bool:
        """Whether the record has the whole width."""
        return self.has_class("reading")

    def current_request(self) -> Request:
        """What narrowed one search does not outlive a change in the boxes."""
        typed = replace(self.boxes.request, order=self.request.order)
        return self.request if typed == replace(self.request, like=(), limits=()) else typed

    def _follow_soon(self) -> None:
        if self._pause:
            self._pause.stop()
        self._pause = self.set_timer(_PAUSE_SECONDS, self._follow_changes)

    def _follow_changes(self) -> None:
        if self.current_request() != self.request:
            self._follow()

    def _follow(self) -> None:
        """One search at a time, however fast the typing; the next starts from what the boxes say by then."""
        if not self._following:
            self._following = True
            self.run_worker(self._search_as_typed(), group="following")

    async def _search_as_typed(self) -> None:
        request = self.request = self.current_request()
        try:
            answer = await asyncio.to_thread(self._answered, request)
            if self.request is request and self.is_attached:
                self._show(answer)
        except AsientoError as error:
            if self.request is request and self.is_attached:
                self._note(plain(error.hint if isinstance(error, QueryError) else str(error), "dim"))
        self._following = False
        if self.is_attached:
            self._follow_changes()

    def _answered(self, request: Request) -> Answer:
        return answering.answer(self.catalogue, request, _FIRST_HITS, self.sets)

    def search(self, request: Request, cursor: int = 0, numbered: bool = True) -> None:
        """A numbered search becomes a set and takes the keyboard to its results."""
        request = self.request = replace(request)
        self.query_one("#standing", Static).update(plain(_("Searching…")))

        def show(answer: Answer) -> None:
            if self.request is not request:
                return
            if numbered:
                self._numbered = f"S{self.sets.add(request, answer.results).number}", answer.results.query
            self._show(answer, cursor)
            if numbered and (answer.results.total or answer.suggestions):
                self.focus_results()

        self.background(lambda: self._answered(request), show, group="search", keys_wait=True)

    def action_start(self, request: Request | None) -> None:
        """Put a whole request in the boxes and run it; None empties them."""
        self.remove_class("reading")
        self.search(self.boxes.fill(request or Request()), numbered=request is not None)
        self.visit("command", len(self.boxes["command"]))

    def action_rank(self) -> None:
        self.boxes.put(ranked=not self.boxes["ranked"])
        self.form.redraw()
        self._follow_changes()

    def complain(self, error: AsientoError | str) -> None:
        self._note(plain(str(error), self.app.current_theme.error or ""))
        self.show_standing()
        if isinstance(error, QueryError) and error.query == self.boxes["command"]:
            self.visit("command", error.place)

    def _show(self, answer: Answer, cursor: int = 0) -> None:
        self.answer = answer
        results = answer.results
        self._marker = Highlighter(results.query)
        with self.hits.prevent(HitList.Moved):
            self.hits.show(answer.first, results.total, self._marker, cursor)
        self._suggestions.fill([step.text] for step in answer.suggestions)
        self._suggestions.go_to(0)
        had_focus = self.focused in (self.hits, self._suggestions, self.view)
        self._suggestions.display = bool(answer.suggestions)
        self.set_class(not results.total, "nothing")
        if not results.total:
            self.remove_class("reading")
        if had_focus:
            self.focus_results()
        notes = list(results.notes)
        if answer.request.like or answer.request.limits:
            limited = Request(like=answer.request.like, limits=answer.request.limits)
            notes.append(_("Limited to: {limits}. Backspace widens.").format(limits=described(limited)))
        if not answer.moment:
            notes.append(_("The catalogue has no records yet."))
        self._remarks = "\n".join(notes)
        self._note(plain(self._remarks))
        self.show_record()

    def _note(self, text: Text) -> None:
        notes = self.query_one("#notes", Static)
        notes.update(text)
        notes.display = bool(text)

    def show_standing(self) -> None:
        parts = []
        if self.answer:
            name, query = self._numbered
            total, request = self.answer.results.total, self.answer.request
            parts = [
                name if self.sets.sets and query == self.answer.results.query else "",
                records_found(total) if total else _("Nothing found"),
            ]
            if self.is_reading:
                parts.append(_("hit {ordinal}").format(ordinal=format_count(self.hits.cursor + 1)))
            if request.order or request.like or self.answer.results.ranking:
                parts.append((_(ORDERS[request.order]) if request.order else _("Best first")).lower())
        if marked := len(self.marks):
            parts.append(
                ngettext("{count} record marked", "{count} records marked", marked).format(
                    count=format_count(marked)
                )
            )
        self.query_one("#standing", Static).update(plain(" · ".join(filter(None, parts))))

    def show_record(self) -> None:
        try:
            present = at_present(self.catalogue, listed) if (listed := self.hits.as_listed) else None
        except AwayError:
            # The last record would be taken for the one under the cursor.
            self.view.show(None)
            self._was_away = True
            raise
        if listed:
            self.hits.correct(present[0] if present else None)
        if self._was_away:
            self._was_away = False
            self._note(plain(self._remarks))
        if present:
            stored, around = present
            self.view.show(stored.record, stored.number, self.display_style, self._marker, around)
        else:
            self.view.show(None)
        self.show_standing()

    def on_hit_list_moved(self) -> None:
        self.show_record()

    def on_hit_list_exhausted(self) -> None:
        if answer := self.answer:
            self.background(
                lambda: answer.results.numbers(None),
                lambda numbers: self.hits.extend(numbers) if self.answer is answer else None,
                group="rest",
                keys_wait=True,
            )

    def _take_suggestion(self) -> None:
        if self.answer:
            self.action_start(Request(shown(self.answer.suggestions[self._suggestions.cursor].query)))
