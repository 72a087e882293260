"""Consultation for the staff: from the results to editing, printing, exporting and saved searches."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from textual.binding import Binding, BindingType
from textual.screen import Screen

from screens.consult.reader import ReaderScreen
from screens.form.editor import Choice
from screens.form.pick import Menu, Pick, among
from screens.page import Rights
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.search import lookup, saved
from workstation.search.consultation import consult, described
from workstation.store.query import Among
from workstation.store.stored import Stored

_STAFF_KEYS = [
    Binding("e", "edit", N_("Edit")),
    Binding("p", "print", N_("Print")),
    Binding("x", "export", N_("Export"), show=False),
    Binding("k", "clone", N_("Clone: a new record like this one"), show=False),
    Binding("c", "copies", N_("Copies of this record"), show=False),
    Binding("h", "history", N_("History of this record"), show=False),
    Binding("b", "change", N_("Global change"), show=False),
    Binding("t", "statistics", N_("Statistics of these records"), show=False),
    Binding("delete", "delete", N_("Delete this record"), show=False),
    Binding("ctrl+s", "save", N_("Save this search"), show=False),
    Binding("f4,ctrl+o", "saved", N_("Saved searches"), show=False),
]


class ConsultScreen(ReaderScreen):
    """Printing, export, statistics and global change take the marked records, or else all the hits."""

    MANUAL = "consulting"
    RIGHTS: ClassVar[Rights] = {
        "edit": Right.KEY,
        "clone": Right.KEY,
        "delete": Right.DELETE,
        "change": Right.CHANGE,
        **dict.fromkeys(("print", "export", "copies", "history", "statistics", "save", "saved"), ()),
    }
    BINDINGS: ClassVar[list[BindingType]] = [*_STAFF_KEYS]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return not (self.catalogue.read_only and any(action == key.action for key in _STAFF_KEYS))

    def leave(self) -> None:
        self.dismiss()

    def action_edit(self) -> None:
        self._edit_in_turn(list(self.marks) or [self.current.number])

    def _edit_in_turn(self, numbers: list[int]) -> None:
        from screens.entry.screen import EntryScreen

        def go_on(_saved: Stored | None) -> None:
            if numbers[1:]:
                question = _("Marked records left: {count}. Edit the next one?").format(
                    count=len(numbers) - 1
                )
                self.confirm(question, lambda: self._edit_in_turn(numbers[1:]))

        self.app.push_screen(EntryScreen(editing=lookup.get(self.catalogue, numbers[0])), go_on)

    def action_clone(self) -> None:
        from screens.entry.screen import EntryScreen
        from workstation.keying.records import cloned

        self.app.push_screen(EntryScreen(self.current.worksheet, record=cloned(self.current.record)))

    def action_copies(self) -> None:
        from screens.acquisitions.copies import CopiesScreen

        self.app.push_screen(CopiesScreen(self.current.number))

    def action_history(self) -> None:
        from screens.history.record import RecordHistoryScreen

        self.app.push_screen(RecordHistoryScreen(self.current.number))

    def action_delete(self) -> None:
        from workstation.intake.saving import delete, deletion_question

        stored = self.current

        def deleted(_nothing: None) -> None:
            self.marks.pop(stored.number, None)
            self.on_screen_resume()

        self.confirm(
            deletion_question(self.catalogue, stored),
            lambda: self.background(
                lambda: delete(self.catalogue, stored), deleted, group="delete", keys_wait=True
            ),
        )

    def action_print(self) -> None:
        from screens.printing.screen import PrintScreen

        self._with_selection(PrintScreen)

    def action_export(self) -> None:
        from screens.exchange.exporting import ExportScreen

        self._with_selection(ExportScreen)

    def action_change(self) -> None:
        from screens.authority.changes import GlobalChangeScreen

        request = self.current_request()
        typed = " ".join([request.command, request.title, *request.authors, *request.descriptors])
        changes = partial(GlobalChangeScreen, search="" if self.marks else typed)
        plain_words = None if self.marks else self.results.ranking
        if plain_words is None:
            self._with_selection(changes)
            return
        results = self.results

        def change(exact: Sequence[int]) -> None:
            if len(exact) < results.total:
                self.app.notify(_("Only exact matches are changed. To change others, mark them."))
            if exact:
                self.app.push_screen(changes(exact))

        self.background(lambda: plain_words.exact_among(results.query), change, group="rest", keys_wait=True)

    def action_statistics(self) -> None:
        from screens.printing.statistics import StatisticsScreen

        self._with_selection(StatisticsScreen)

    def _with_selection(self, screen: Callable[[Sequence[int]], Screen[Any]]) -> None:
        if self.marks:
            self.app.push_screen(screen(list(self.marks)))
        elif self.results.total:
            self.background(
                self.all_hits,
                lambda numbers: self.app.push_screen(screen(numbers)),
                group="rest",
                keys_wait=True,
            )

    def action_save(self) -> None:
        request = self.current_request()

        def names(typed: str) -> list[Choice]:
            earlier = among([Choice(s.name, s.name, _("replace it")) for s in saved.every(self.catalogue)])
            is_new = typed.strip() and not saved.find(self.catalogue, typed)
            return (
                [*([Choice(typed, typed, _("new name"))] if is_new else []), *earlier(typed)]
                if typed.strip()
                else []
            )

        def save(name: str) -> None:
            saved.save(self.catalogue, name, request, consult(self.catalogue, request, self.sets))

        self.ask(
            Pick(_("Type a name for this search: {search}").format(search=described(request)), names),
            lambda choice: self.background(
                lambda: save(choice.value),
                lambda _done: self.app.notify(_("Saved as {name}.").format(name=choice.label)),
                group="saved",
                keys_wait=True,
            ),
        )

    def action_saved(self) -> None:
        def listed() -> list[Choice]:
            if not (known := saved.with_news(self.catalogue)):
                raise AsientoError(_("There are no saved searches. Ctrl+S saves the one on the screen."))
            return [Choice(s, saved.standing(s, new), saved.label(s)) for s, new in known]

        self.background(
            listed,
            lambda choices: self.ask(Pick(_("Saved searches"), among(choices)), self._use_saved),
            group="saved",
            keys_wait=True,
        )

    def _use_saved(self, chosen: Choice) -> None:
        search: saved.SavedSearch = chosen.value
        request = saved.request_of(search)

        def run() -> Among:
            found, new = saved.news(self.catalogue, search)
            saved.mark_run(self.catalogue, search, found)
            return new

        def act(choice: Choice) -> None:
            if choice.value == "remove":
                self.background(
                    lambda: saved.remove(self.catalogue, search.name),
                    lambda _done: self.app.notify(_("Removed {name}.").format(name=search.name)),
                    group="saved",
                    keys_wait=True,
                )
            elif choice.value == "new":
                self.background(
                    run,
                    lambda new: self.action_start(replace(request, limits=(*request.limits, new))),
                    group="saved",
                    keys_wait=True,
                )
            else:
                self.action_start(request)

        ways = [
            ("new", _("Show what is new, and count it as seen")),
            ("all", _("Show all that it finds")),
            ("remove", _("Remove this saved search")),
        ]
        self.ask(
            Menu(chosen.label, [Choice(way, label, key=str(n)) for n, (way, label) in enumerate(ways, 1)]),
            act,
        )
