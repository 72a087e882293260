"""The list of hits. It reads only the records that are in sight, so its length costs nothing."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import ClassVar

from textual.binding import BindingType
from textual.content import Content
from textual.events import Resize
from textual.message import Message

from screens.lists.rows import MOVES, Cell, RowList, Table
from screens.widgets.plain import plain
from screens.widgets.record_view import Marker, marked
from workstation.errors import AwayError
from workstation.language import _
from workstation.listings.model import Column
from workstation.record import summary
from workstation.record.copies import ON_ORDER, status_name
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.search.display import is_on_order
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

_MOST_KEPT = 200
_ROOM_FOR_AUTHORS = 64
_ROOM_FOR_CALL_NUMBERS = 100


class HitList(RowList, can_focus=True):
    READ_AT_ONCE = 25
    GAP = Content(" ")
    BINDINGS: ClassVar[list[BindingType]] = [*MOVES]

    class Moved(Message):
        pass

    class Exhausted(Message):
        """Rows beyond the numbers it was given have come into sight."""

    def __init__(self, catalogue: Catalogue, marks: dict[int, None]) -> None:
        super().__init__(self._table, marks=True)
        self._has_gaps = False
        self._catalogue, self._marks = catalogue, marks
        self._marker: Marker | None = None
        self.numbers: Sequence[int] = ()
        self._kept: dict[int, Stored] = {}
        """The records that were last read for rows. A new width draws them again without asking."""

    def show(self, numbers: Sequence[int], total: int, marker: Marker | None, cursor: int = 0) -> None:
        """`numbers` may be only the first of the `total`."""
        self.numbers, self._marker, self.cursor = numbers, marker, cursor
        self._kept = {}
        self.read_again(total)

    def extend(self, numbers: Sequence[int]) -> None:
        self.show(numbers, len(numbers), self._marker, self.cursor)

    @property
    def current(self) -> Stored | None:
        return next(lookup.several(self._catalogue, self.numbers[self.cursor : self.cursor + 1]), None)

    @property
    def as_listed(self) -> Stored | None:
        """The current record as its row shows it, which may be out of date."""
        if self.cursor >= len(self.numbers):
            return None
        self._cells_of(self.cursor)
        return self._kept.get(self.numbers[self.cursor]) or self.current

    def correct(self, present: Stored | None) -> None:
        """The current record has been read again, and another terminal may have changed or deleted it."""
        number = self.numbers[self.cursor]
        shown = self._kept.pop(number, None)
        if present:
            self._kept[number] = present
        if shown != present:
            with self.prevent(self.Moved):
                self.read_again(self.count)

    def on_resize(self, event: Resize) -> None:  # type: ignore[override]
        """The cursor stays on its record, which need not be shown anew."""
        event.prevent_default()
        with self.prevent(self.Moved):
            self.read_again(self.count)

    def go_to(self, row: int) -> None:
        if self._has_gaps:
            self._cells, self._has_gaps = {}, False
        super().go_to(row)
        self.post_message(self.Moved())

    def action_move(self, key: str) -> None:
        self.go_to(self.row_after(key))

    def action_step(self, rows: int) -> None:
        self.go_to(self.cursor + rows)

    def on_row_list_clicked(self, event: RowList.Clicked) -> None:
        self.go_to(event.row)

    def is_marked(self, row: int) -> bool:
        return row < len(self.numbers) and self.numbers[row] in self._marks

    def widths(self, room: int) -> list[int]:
        """The title has what the other columns leave."""
        ordinal, _title, *others = (min(width, room // 4) for width in super().widths(room))
        return [ordinal, room - ordinal - sum(others), *others]

    def _table(self, part: slice) -> Table:
        places, numbers = range(self.count)[part], self.numbers[part]
        if len(numbers) < len(places):
            self.post_message(self.Exhausted())
        try:
            found = self._records(numbers)
        except AwayError:
            # An error in drawing would end the application.
            found, numbers, self._has_gaps = {}, (), True
        asides = (self.size.width >= _ROOM_FOR_AUTHORS) + (self.size.width >= _ROOM_FOR_CALL_NUMBERS)
        rows = []
        for place, number in zip_longest(places, numbers):
            absent: list[Cell] = [_("(deleted)") if number else "…", "", "", ""]
            title, *rest, year = self._described(found[number].record) if number in found else absent
            rows.append([plain(str(place + 1), "dim"), title, *rest[:asides], year])
        return [Column("", "right"), *[Column("")] * (1 + asides), Column("", "right")], rows

    def _records(self, numbers: Sequence[int]) -> dict[int, Stored]:
        kept = self._kept
        kept |= {one.number: one for one in lookup.several(self._catalogue, set(numbers) - kept.keys())}
        self._kept = dict(list(kept.items())[-_MOST_KEPT:])
        return kept

    def _described(self, record: Record) -> list[Cell]:
        authors = marked("; ".join(summary.authors(record)), "author", self._marker)
        authors.stylize("dim")
        last = status_name(ON_ORDER) if is_on_order(record) else str(summary.year(record) or "")
        title = marked(summary.title(record), "title", self._marker)
        return [title, authors, plain(summary.call_number(record), "dim"), plain(last, "dim")]
