"""Held records: imported records that wait for a decision."""

import asyncio
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

from textual.binding import Binding, BindingType

from screens.dialogs import Confirm
from screens.duplicates.desk import Desk, View
from screens.duplicates.merge import MergeScreen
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


class QueueScreen(Desk[Waiting, None]):
    HEADING = N_("Held records")
    MANUAL = "queue"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "merge", N_("Merge"), priority=True),
        Binding("a", "accept", N_("Accept")),
        Binding("e", "fix", N_("Edit")),
        Binding("d,delete", "discard", N_("Discard")),
        Binding("ctrl+z", "undo", N_("Undo")),
        Binding("r", "renumber", N_("Accept with free inventory numbers"), show=False),
        Binding("ctrl+d", "discard_all", N_("Discard all"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._changes: list[int] = []

    async def on_mount(self) -> None:
        await self._list()

    async def _list(self, _answer: object = None) -> None:
        def read() -> tuple[int, list[Waiting]]:
            first = queue.waiting(self.catalogue, _LISTED)
            return queue.count(self.catalogue), [
                Waiting(h, queue.counterpart(self.catalogue, h)) for h in first
            ]

        total, waiting = await asyncio.to_thread(read)
        self.set_heading(f"{_(self.HEADING)} · {format_count(total)}")
        self.fill(waiting, _("No record waits in the queue."))

    def columns(self) -> Sequence[str]:
        return _("No."), _("Reason"), _("Title")

    def cells(self, item: Waiting) -> Sequence[str]:
        return (
            str(item.held.id),
            _(queue.REASONS[item.held.reason]),
            summary.title(item.held.record) or _("(no title)"),
        )

    def view(self, item: Waiting) -> View:
        waiting, other = item
        note = str(waiting.message)
        if other and (alike := reasons_for(waiting.record, other.record)):
            note = f"{note.removesuffix('.')}: {'; '.join(map(str, alike))}."
        elif waiting.reason == "inventory":
            note += " " + _("R accepts it with the next free number.")
        source = _("Held: {source}, {position}").format(source=waiting.source, position=waiting.position)
        if other is None:
            return View(note, waiting.record, Record(), source, "")
        return View(
            note, other.record, waiting.record, _("Record {number}").format(number=other.number), source
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("merge", "accept", "fix", "discard", "renumber", "discard_all"):
            return self.current is not None
        return bool(self._changes) if action == "undo" else True

    def _waiting(self) -> Held:
        assert self.current
        return self.current.held

    async def _accepted(self, number: int) -> None:
        self.app.notify(_("Accepted as record {number}.").format(number=number))
        await self._list()

    async def _settled(self, change: int) -> None:
        self._changes.append(change)
        await self._list()

    async def action_accept(self) -> None:
        await self._accepted(await asyncio.to_thread(queue.accept, self.catalogue, self._waiting().id))

    async def action_renumber(self) -> None:
        await self._accepted(
            await asyncio.to_thread(queue.accept, self.catalogue, self._waiting().id, renumber=True)
        )

    async def action_discard(self) -> None:
        await self._settled(await asyncio.to_thread(queue.discard, self.catalogue, [self._waiting().id]))

    def action_discard_all(self) -> None:
        def discard_all() -> int:
            return queue.discard(self.catalogue, queue.waiting_ids(self.catalogue))

        async def confirmed(_yes: bool) -> None:
            await self._settled(await asyncio.to_thread(discard_all))

        self.ask(Confirm(_("Discard every record in the queue? It can be undone.")), confirmed)

    async def action_undo(self) -> None:
        await asyncio.to_thread(rewriting.undo, self.catalogue, self._changes.pop())
        await self._list()

    def action_merge(self) -> None:
        waiting = self._waiting()

        def into(number: int) -> None:
            self.ask(MergeScreen(lookup.get(self.catalogue, number), waiting), self._settled)

        if other := queue.counterpart(self.catalogue, waiting):
            into(other.number)
        else:
            self.ask_number(_("The number of the record to merge it into:"), into)

    def action_fix(self) -> None:
        from screens.entry.screen import EntryScreen
        from workstation.keying.records import worksheet_for
        from workstation.settings.profile import load_profile

        waiting = self._waiting()

        def commit(catalogue: Catalogue, record: Record, **given: Any) -> Outcome:
            wanted = {name: given[name] for name in given.keys() - {"editing", "action"}}
            return queue.save_fixed(catalogue, waiting.id, record, **wanted)

        worksheet = worksheet_for(load_profile(self.catalogue), waiting.record).name
        self.app.push_screen(EntryScreen(worksheet, record=waiting.record, commit=commit), self._list)
