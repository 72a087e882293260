"""The likely pairs of the catalogue, to be merged or ruled out one after another."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Ask, record_number
from screens.duplicates.merge import MergeScreen
from screens.lists.comparing import Compared, ComparingPage
from screens.lists.gradual import GradualPage
from workstation.errors import AsientoError
from workstation.intake import rewriting
from workstation.intake.duplicates import (
    VERDICTS,
    Pair,
    best_first,
    forget_distinct,
    likely_pairs,
    remember_distinct,
    with_records,
)
from workstation.language import N_, _, format_count, ngettext
from workstation.progress import Progress
from workstation.record import summary
from workstation.record.marc import Record
from workstation.search import lookup

_LISTED = 200


Listed = tuple[Pair, Record, Record]


class PairsScreen(ComparingPage[Listed], GradualPage[Listed]):
    HEADING = N_("Duplicates")
    MANUAL = "duplicates"
    EMPTY = N_("No two records look like duplicates.")
    COLUMNS = (N_("Verdict"), N_("Score"), N_("Records"), N_("Title"))
    NEED_A_ROW = ("merge", "distinct")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "merge", N_("Merge")),
        Binding("n", "distinct", N_("Not a duplicate")),
        Binding("o", "other_pair", N_("Merge two others")),
    ]

    _pairs: list[Pair] | None = None
    """All that the search has found. Only the first of them are listed."""
    _is_whole = False

    def __init__(self) -> None:
        super().__init__()
        self._settled: list[set[int]] = []

    def reload(self, row: int | None = None) -> None:
        if self._pairs is None:
            self.action_search()
        else:
            super().reload(row)

    def _open_pairs(self) -> list[Pair]:
        return [pair for pair in self._pairs or () if {pair.a, pair.b} not in self._settled]

    def fetch(self) -> list[Listed]:
        return list(islice(with_records(self.catalogue, self._open_pairs()), _LISTED))

    def fill(self, items: Sequence[Listed], row: int | None = None, empty: str = "") -> None:
        super().fill(items, row, empty if self._is_whole else _("None so far."))

    def listed(self) -> None:
        count = len(self.items) if len(self.items) < _LISTED else len(self._open_pairs())
        pairs = ngettext("{count} pair", "{count} pairs", count).format(count=format_count(count))
        self.set_heading(f"{_(self.HEADING)} · {pairs}")

    def cells(self, item: Listed) -> Sequence[str]:
        pair, a, _b = item
        return _(VERDICTS[pair.verdict]), f"{pair.score:.2f}", f"{pair.a}, {pair.b}", summary.title(a)

    def compared(self, item: Listed) -> Compared:
        pair, a, b = item
        reasons = "; ".join(map(str, pair.reasons))
        titles = (_("Record {number}").format(number=number) for number in (pair.a, pair.b))
        return Compared(f"{reasons[:1].upper()}{reasons[1:]}.", a, b, *titles)

    def action_search(self) -> None:
        # What is listed never moves while the search goes on: a key must act on the pair that was in sight.
        def some(parts: list[list[Pair]]) -> None:
            shown.extend(best_first(pair for part in parts for pair in part))
            if len(self.items) < _LISTED:
                self.reload()
            else:
                self.listed()

        def found(pairs: list[Pair]) -> None:
            self._pairs, self._is_whole = list(dict.fromkeys([*shown, *pairs])), True
            self.stand("" if self._pairs == pairs else _("Finished. Ctrl+R puts the likeliest first."))
            self.reload()

        shown = self._pairs = list[Pair]()
        self._is_whole, self._settled = False, []
        self.fill([], row=0)
        self.search(_("Looking for duplicates"), partial(likely_pairs, self.catalogue), some, found)

    def _ruled(self, settled: set[int], take_back: Callable[[], object]) -> None:
        """Drop the pair of these records. Undoing the ruling brings it back."""

        def undo(_progress: Progress) -> None:
            take_back()
            if settled in self._settled:
                self._settled.remove(settled)
            else:
                self._pairs = None

        self._settled.append(settled)
        self.undoable(undo)
        self.reload()

    def action_distinct(self) -> None:
        pair, _a, _b = self.current
        forget = partial(forget_distinct, self.catalogue, pair.a, pair.b)
        remember = partial(remember_distinct, self.catalogue, pair.a, pair.b)
        self.change(remember, lambda _none: self._ruled({pair.a, pair.b}, forget))

    def action_merge(self) -> None:
        pair, _a, _b = self.current
        self._merge(pair.a, pair.b)

    def action_other_pair(self) -> None:
        def chosen(typed: str) -> None:
            numbers = [record_number(number) for number in typed.replace(",", " ").split()]
            if len(numbers) != 2 or numbers[0] == numbers[1]:
                raise AsientoError(_("Give two different records."))
            self._merge(*numbers)

        self.ask(Ask(_("The numbers of the two records, first the one that stays:")), chosen)

    def _merge(self, a: int, b: int) -> None:
        self.ask(
            MergeScreen(lookup.get(self.catalogue, a), lookup.get(self.catalogue, b)),
            lambda change: self._ruled({a, b}, partial(rewriting.undo, self.catalogue, change)),
        )
