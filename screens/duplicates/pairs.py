"""The likely pairs of the catalogue, to be merged or ruled out one after another."""

import asyncio
from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from textual.binding import Binding, BindingType

from screens.dialogs import Ask, Working
from screens.duplicates.desk import Desk, View
from screens.duplicates.merge import MergeScreen
from screens.duplicates.ruling import record_number
from workstation.errors import AsientoError
from workstation.intake import rewriting
from workstation.intake.duplicates import VERDICTS, Pair, likely_pairs, remember_distinct
from workstation.language import N_, _, format_count, ngettext
from workstation.record import summary
from workstation.search import lookup
from workstation.store import distinct
from workstation.store.stored import Stored

_LISTED = 200


class Listed(NamedTuple):
    pair: Pair
    a: Stored
    b: Stored


class PairsScreen(Desk[Listed, None]):
    HEADING = N_("Duplicates")
    MANUAL = "duplicates"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "merge", N_("Merge"), priority=True),
        Binding("n", "distinct", N_("Not a duplicate")),
        Binding("ctrl+z", "undo", N_("Undo")),
        Binding("o", "other_pair", N_("Merge two others")),
        Binding("ctrl+r", "search", N_("Look again"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._pairs: list[Pair] = []
        self._done: list[tuple[Callable[[], object], list[Pair]]] = []
        """How to take back each ruling, and the pairs as they were before it."""

    def on_mount(self) -> None:
        self.action_search()

    def columns(self) -> Sequence[str]:
        return _("Verdict"), _("Score"), _("Records"), _("Title")

    def cells(self, item: Listed) -> Sequence[str]:
        pair = item.pair
        return (
            _(VERDICTS[pair.verdict]),
            f"{pair.score:.2f}",
            f"{pair.a}, {pair.b}",
            summary.title(item.a.record),
        )

    def view(self, item: Listed) -> View:
        title = _("Record {number}")
        reasons = "; ".join(map(str, item.pair.reasons))
        titles = title.format(number=item.a.number), title.format(number=item.b.number)
        return View(f"{reasons[:1].upper()}{reasons[1:]}.", item.a.record, item.b.record, *titles)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("merge", "distinct"):
            return self.current is not None
        return bool(self._done) if action == "undo" else True

    def action_search(self) -> None:
        async def found(pairs: list[Pair] | None) -> None:
            if pairs is None:
                self.fill([], _("The search was stopped. Ctrl+R starts it again."))
            else:
                await self._list(pairs, row=0)

        self.app.push_screen(
            Working(_("Looking for duplicates"), partial(likely_pairs, self.catalogue)), found
        )

    async def _list(self, pairs: list[Pair], row: int | None = None) -> None:
        listed, self._pairs = await asyncio.to_thread(self._read, pairs)
        count = ngettext("{count} pair", "{count} pairs", len(self._pairs))
        self.set_heading(f"{_(self.HEADING)} · {count.format(count=format_count(len(self._pairs)))}")
        self.fill(listed, _("No two records look like duplicates."), row=row)

    def _read(self, pairs: list[Pair]) -> tuple[list[Listed], list[Pair]]:
        """The first pairs with their records, and all the pairs without those found to have lost one."""
        listed: list[Listed] = []
        while pairs and not listed:
            first, pairs = pairs[:_LISTED], pairs[_LISTED:]
            numbers = {number for pair in first for number in (pair.a, pair.b)}
            found = {stored.number: stored for stored in lookup.several(self.catalogue, numbers)}
            listed = [Listed(p, found[p.a], found[p.b]) for p in first if p.a in found and p.b in found]
        return listed, [item.pair for item in listed] + pairs

    async def action_distinct(self) -> None:
        if item := self.current:
            pair = item.pair
            await asyncio.to_thread(remember_distinct, self.catalogue, pair.a, pair.b)
            self._done.append((partial(distinct.forget, self.catalogue, pair.a, pair.b), self._pairs))
            await self._list([other for other in self._pairs if other is not pair])

    def action_merge(self) -> None:
        if item := self.current:
            self._merge(item.a.number, item.b.number)

    def action_other_pair(self) -> None:
        def chosen(typed: str) -> None:
            numbers = [record_number(number) for number in typed.replace(",", " ").split()]
            if len(numbers) != 2 or numbers[0] == numbers[1]:
                raise AsientoError(_("Give two different records."))
            self._merge(*numbers)

        self.ask(Ask(_("The numbers of the two records, first the one that stays:")), chosen)

    def _merge(self, a: int, b: int) -> None:
        async def merged(change: int) -> None:
            self._done.append((partial(rewriting.undo, self.catalogue, change), self._pairs))
            await self._list(self._pairs)

        self.ask(MergeScreen(lookup.get(self.catalogue, a), lookup.get(self.catalogue, b)), merged)

    async def action_undo(self) -> None:
        take_back, pairs = self._done.pop()
        await asyncio.to_thread(take_back)
        await self._list(pairs)
