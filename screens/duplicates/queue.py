"""Held records: imported records that wait for a decision."""

from collections.abc import Sequence
from functools import partial
from typing import Any, ClassVar, NamedTuple

from textual.binding import Binding, BindingType

from screens.dialogs import AskRecord
from screens.duplicates.merge import MergeScreen
from screens.lists.comparing import Compared, ComparingPage
from workstation.intake import queue, rewriting
from workstation.intake.duplicates import reasons_for
from workstation.intake.queue import Held
from workstation.intake.saving import Outcome
from workstation.language import N_, _, format_count
from workstation.record import summary
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

_LISTED = 200


class Waiting(NamedTuple):
    held: Held
    other: Stored | None


class QueueScreen(ComparingPage[Waiting]):
    HEADING = N_("Held records")
    MANUAL = "queue"
    EMPTY = N_("No record waits in the queue.")
    COLUMNS = (N_("No."), N_("Reason"), N_("Title"))
    NEED_A_ROW = ("merge", "accept", "fix", "discard", "discard_all")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "merge", N_("Merge")),
        Binding("a", "accept", N_("Accept")),
        Binding("e", "fix", N_("Edit")),
        Binding("d,delete", "discard", N_("Discard")),
        Binding("r", "accept(True)", N_("Accept with free inventory numbers"), show=False),
        Binding("ctrl+d", "discard_all", N_("Discard all"), show=False),
    ]

    def fetch(self) -> list[Waiting]:
        first = queue.waiting(self.catalogue, _LISTED)
        return [Waiting(held, queue.counterpart(self.catalogue, held)) for held in first]

    def listed(self) -> None:
        self.set_heading(f"{_(self.HEADING)} · {format_count(queue.count(self.catalogue))}")

    def cells(self, item: Waiting) -> Sequence[str]:
        return (
            str(item.held.id),
            _(queue.REASONS[item.held.reason]),
            summary.title(item.held.record) or _("(no title)"),
        )

    def compared(self, item: Waiting) -> Compared:
        waiting, other = item
        note = str(waiting.message)
        if other and (alike := reasons_for(waiting.record, other.record)):
            note = f"{note.removesuffix('.')}: {'; '.join(map(str, alike))}."
        elif waiting.reason == "inventory":
            note += " " + _("R accepts it with the next free number.")
        source = _("Held: {source}, {position}").format(source=waiting.source, position=waiting.position)
        if other is None:
            return Compared(note, waiting.record, Record(), source, "")
        return Compared(
            note, other.record, waiting.record, _("Record {number}").format(number=other.number), source
        )

    def _settled(self, change: int) -> None:
        self.undoable(partial(rewriting.undo, self.catalogue, change))

    def action_accept(self, renumber: bool = False) -> None:
        self.change(
            partial(queue.accept, self.catalogue, self.current.held.id, renumber=renumber),
            lambda number: self.notify(_("Accepted as record {number}.").format(number=number)),
        )

    def action_discard(self) -> None:
        self.change(partial(queue.discard, self.catalogue, [self.current.held.id]), self._settled)

    def action_discard_all(self) -> None:
        def discard_all() -> int:
            return queue.discard(self.catalogue, queue.waiting_ids(self.catalogue))

        question = _("Discard every record in the queue? It can be undone.")
        self.confirm(question, lambda: self.change(discard_all, self._settled))

    def action_merge(self) -> None:
        waiting = self.current.held

        def into(number: int) -> None:
            self.ask(MergeScreen(lookup.get(self.catalogue, number), waiting), self._settled)

        if other := queue.counterpart(self.catalogue, waiting):
            into(other.number)
        else:
            self.ask(AskRecord(_("The number of the record to merge it into:")), into)

    def action_fix(self) -> None:
        from screens.entry.screen import EntryScreen
        from workstation.keying.records import worksheet_for
        from workstation.settings.profile import load_profile

        waiting = self.current.held

        def commit(catalogue: Catalogue, record: Record, **given: Any) -> Outcome:
            wanted = {name: given[name] for name in given.keys() - {"editing", "came_as"}}
            return queue.save_fixed(catalogue, waiting.id, record, **wanted)

        worksheet = worksheet_for(load_profile(self.catalogue), waiting.record).name
        self.app.push_screen(EntryScreen(worksheet, record=waiting.record, commit=commit))
