"""The form, and the hits that follow it as one types."""

import asyncio
from dataclasses import replace
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.events import Key, Paste
from textual.timer import Timer
from textual.widgets import Input, OptionList, Static

from screens.consult.boxes import BoxPage
from screens.consult.form import SEVERAL, SearchForm
from screens.consult.hit_list import HitList
from screens.widgets.plain import plain
from screens.widgets.record_view import RecordView
from workstation.errors import AsientoError
from workstation.language import N_, _, format_count, ngettext
from workstation.search import answering
from workstation.search.answering import Answer
from workstation.search.consultation import Request, described
from workstation.search.display import records_found
from workstation.search.highlighting import Highlighter
from workstation.search.lookup import last_write
from workstation.search.narrowing import Offer, completions
from workstation.search.orders import ORDERS
from workstation.search.query_text import written
from workstation.search.sets import NumberedSets
from workstation.search.tokens import QueryError
from workstation.store.query import Query

_FIRST_HITS = 200
_PAUSE_SECONDS = 0.1
_COMPLETED = {"authors": "author", "descriptors": "subject"}


class SearchPage(BoxPage[None]):
    HEADING = N_("Consult")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+t", "rank", N_("Best first, on or off"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.sets = NumberedSets()
        self.marks: dict[int, None] = {}
        """In the order they were marked. They last from one search to the next."""
        self.request = Request(typing=True)
        self.answer: Answer | None = None
        self.display_style = "short"
        self._numbered: tuple[str, Query | None] = "", None
        self._pause: Timer | None = None
        self._following = False
        self._offered: list[Offer] = []
        self._marker: Highlighter | None = None

    def compose_body(self) -> ComposeResult:
        self.form, self.hits = SearchForm(), HitList(self.catalogue, self.marks)
        self.view = RecordView()
        self._ways_on, self._offers = (
            OptionList(id="advice", compact=True),
            OptionList(id="offers", compact=True),
        )
        self._offers.can_focus = self._ways_on.display = self._offers.display = False
        yield self.form
        yield Static(id="standing")
        yield Static(id="notes")
        with Horizontal(id="panes"):
            yield from (self.hits, self._ways_on, self.view, self._offers)

    def on_mount(self) -> None:
        self.set_focus(self.form.box("command"))
        self._follow()

    def on_screen_resume(self) -> None:
        if self.answer and self.answer.last_write != last_write(self.catalogue):
            self.search(self.request, cursor=self.hits.cursor, numbered=False)

    async def typed(self, event: Key | Paste) -> bool:
        if isinstance(event, Key) and self.form.has_focus_within and self._form_key(event.key):
            return True
        await super().typed(event)
        if not (isinstance(self.focused, Input) and self.focused.id in _COMPLETED):
            self._offer([])
        return True

    def _form_key(self, key: str) -> bool:
        offers = self._offers
        if key == "enter":
            if offers.display and offers.highlighted is not None:
                self._accept(offers.highlighted)
            self.search(self.current_request())
        elif offers.display and key == "down":
            offers.action_cursor_down()
        elif offers.display and key == "up":
            offers.highlighted = offers.highlighted - 1 if offers.highlighted else None
        elif offers.display and key == "escape":
            self._offer([])
        elif offers.display and key == "tab" and offers.highlighted is not None:
            self._accept(offers.highlighted)
        elif key in ("down", "up"):
            self._change_row(1 if key == "down" else -1)
        else:
            return False
        return True

    def _change_row(self, step: int) -> None:
        rows = list(self.form.children)
        row = next(place for place, line in enumerate(rows) if line.has_focus_within) + step
        if row >= len(rows) - 1:
            self.focus_results()
        elif row >= 0:
            self.set_focus(rows[row].query(Input).first())

    def focus_results(self) -> None:
        self.set_focus(
            self._ways_on if self._ways_on.display else self.view if self.is_reading else self.hits
        )

    @property
    def is_reading(self) -> bool:
        """Whether the record has the whole width."""
        return self.has_class("reading")

    def current_request(self) -> Request:
        """What narrowed one search does not outlive a change in the boxes."""
        typed = replace(self.form.request, order=self.request.order)
        return self.request if typed == replace(self.request, like=(), limits=()) else typed

    def on_input_changed(self) -> None:
        if self._pause:
            self._pause.stop()
        self._pause = self.set_timer(_PAUSE_SECONDS, self._follow_changes)

    def on_toggle_changed(self) -> None:
        self._follow_changes()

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
        entry = self.focused if isinstance(self.focused, Input) else None
        role = _COMPLETED.get(str(entry.id), "") if entry else ""
        last = entry.value.rpartition(SEVERAL)[2] if entry and role else ""

        def work() -> tuple[Answer, list[Offer]]:
            return self._answered(request), completions(self.catalogue, role, last, request.exact)

        try:
            answer, offers = await asyncio.to_thread(work)
            if self.request is request and self.is_attached:
                self._show(answer)
                self._offer(offers if self.focused is entry else [])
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
        self._offer([])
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
        self.set_focus(self.form.box("command"))
        self.search(self.form.fill(request or Request()), numbered=request is not None)

    def action_rank(self) -> None:
        self.form.toggle("ranked").action_flip()

    def complain(self, error: AsientoError | str) -> None:
        self._note(plain(str(error), self.app.current_theme.error or ""))
        self.show_standing()
        if isinstance(error, QueryError) and error.query == self.form.box("command").value:
            self.set_focus(self.form.box("command"))
            self.form.box("command").cursor_position = error.place

    def _show(self, answer: Answer, cursor: int = 0) -> None:
        self.answer = answer
        results = answer.results
        self._marker = Highlighter(results.query)
        self.hits.show(answer.first, results.total, self._marker, cursor)
        self._ways_on.set_options(plain(step.text) for step in answer.suggestions)
        self._ways_on.highlighted = 0
        had_focus = self.focused in (self.hits, self._ways_on, self.view)
        self._ways_on.display = bool(answer.suggestions)
        self.set_class(not results.total, "nothing")
        if not results.total:
            self.remove_class("reading")
        if had_focus:
            self.focus_results()
        notes = list(results.notes)
        if answer.request.like or answer.request.limits:
            limited = Request(like=answer.request.like, limits=answer.request.limits)
            notes.append(_("Limited to: {limits}. Backspace widens.").format(limits=described(limited)))
        if not answer.last_write:
            notes.append(_("The catalogue has no records yet."))
        self._note(plain("\n".join(notes)))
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
        if self._offers.display:
            parts.append(_("↓ chooses a heading"))
        self.query_one("#standing", Static).update(plain(" · ".join(filter(None, parts))))

    def show_record(self) -> None:
        if stored := self.hits.current:
            self.view.show(stored.record, stored.number, self.display_style, self._marker)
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

    def _offer(self, offers: list[Offer]) -> None:
        self._offered = offers
        if offers or self._offers.display:
            self._offers.set_options(
                plain(f"{offer.text} ({format_count(offer.records)})") for offer in offers
            )
            self._offers.highlighted = None
            self._offers.display = bool(offers)
            self.set_class(bool(offers), "offering")
            self.show_standing()

    def _accept(self, place: int) -> None:
        if isinstance(entry := self.focused, Input):
            earlier, separator, _last = entry.value.rpartition(SEVERAL)
            chosen = self._offered[place].text.replace(SEVERAL, ",")
            entry.value = f"{earlier}{separator} {chosen}{SEVERAL} ".lstrip()
            entry.cursor_position = len(entry.value)
            self._offer([])

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if event.option_list is self._offers:
            self._accept(event.option_index)
        elif self.answer:
            self.action_start(Request(written(self.answer.suggestions[event.option_index].query)))
