"""The rows of a list page. Only those in sight are read and drawn, so the list's length costs nothing."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, zip_longest
from typing import TYPE_CHECKING, ClassVar

from rich.cells import cell_len
from rich.text import Text
from textual.binding import Binding
from textual.content import Content
from textual.events import Click
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.visual import Visual

from workstation.record.text import printable

if TYPE_CHECKING:
    from workstation.listings.model import Column

Cell = str | Text | Content
Table = tuple[Sequence["Column"], Sequence[Sequence[Cell]]]

MOVES = [
    *(Binding(key, f"move('{key}')", priority=True) for key in ("up", "down", "pageup", "pagedown")),
    *(Binding(f"{key},ctrl+{key}", f"move('{key}')") for key in ("home", "end")),
]
"""For the screen that holds the list, since the focus may be in a box above it."""


def _content(cell: Cell) -> Content:
    if isinstance(cell, str):
        return Content(printable(cell))
    return Content.from_rich_text(cell) if isinstance(cell, Text) else cell


class RowList(ScrollView, can_focus=False):
    """With `wraps`, a row takes the lines it needs; every row is then read, so it is for short lists."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {"rows--cursor", "rows--titles"}
    DEFAULT_CSS = """
    RowList { width: 1fr; height: 1fr; overflow-x: hidden; scrollbar-gutter: stable; text-wrap: nowrap; }
    RowList > .rows--cursor { background: $primary 30%; text-style: bold; }
    RowList > .rows--titles { color: $primary; text-style: bold; }
    """
    ALLOW_SELECT = False
    READ_AT_ONCE: ClassVar[int] = 100
    GAP: ClassVar[Content] = Content("  ")
    HAS_CURSOR: ClassVar[bool] = True

    class Clicked(Message):
        def __init__(self, row: int) -> None:
            super().__init__()
            self.row = row

    def __init__(self, read: Callable[[slice], Table], *, marks: bool = False, wraps: bool = False) -> None:
        super().__init__()
        self._read, self._wraps = read, wraps
        self._margin = 1 + self.HAS_CURSOR + marks
        self._columns: Sequence[Column] = ()
        self._widths: list[int] = []
        self._cells: dict[int, list[Content]] = {}
        self._starts: Sequence[int] = [0]
        """The first line of each row, and then the number of lines."""
        self.count = self.cursor = 0
        self.marked: set[int] = set()

    @property
    def room(self) -> int:
        """The width that the cells of a row share."""
        return max(self.scrollable_content_region.width - self._margin, 1)

    @property
    def _head(self) -> int:
        return int(any(column.title for column in self._columns))

    def read_again(self, count: int) -> None:
        self.count, self._cells, self._widths = count, {}, []
        self._starts = range(count + 1)
        if count:
            self._cells_of(0)
        if self._wraps and self.size.width:
            self._starts = [0, *accumulate(len(self._lines(self._cells_of(row))) for row in range(count))]
        self.virtual_size = Size(0, self._starts[-1] + self._head)
        self.go_to(self.cursor)

    def on_resize(self) -> None:
        self.read_again(self.count)

    def go_to(self, row: int) -> None:
        self.cursor = max(0, min(row, self.count - 1))
        if self.HAS_CURSOR and self.count and self.size.height:
            first, after = self._starts[self.cursor], self._starts[self.cursor + 1]
            lines = Region(0, first, 1, min(after - first + self._head, self.size.height))
            self.scroll_to_region(lines, animate=False, force=True, immediate=True)
        self.refresh()

    def row_at(self, line: int) -> int:
        return bisect_right(self._starts, line) - 1

    def row_after(self, key: str) -> int:
        """Where one of MOVES leads."""
        line, page = self._starts[self.cursor], max(self.size.height - self._head - 1, 1)
        return {
            "up": self.cursor - 1,
            "down": self.cursor + 1,
            "pageup": self.row_at(line - page),
            "pagedown": max(self.row_at(line + page), self.cursor + 1),
            "home": 0,
            "end": self.count - 1,
        }[key]

    def on_click(self, event: Click) -> None:
        row = self.row_at(event.y - self._head + self.scroll_offset.y)
        if event.y >= self._head and row < self.count:
            self.post_message(self.Clicked(row))

    def _cells_of(self, row: int) -> list[Content]:
        if row not in self._cells:
            first = row - row % self.READ_AT_ONCE
            self._columns, rows = self._read(slice(first, first + self.READ_AT_ONCE))
            read = [[_content(cell) for cell in cells] for cells in rows]
            self._cells.update(enumerate(read, first))
            self._widths = [
                max(width, *(cell.cell_length for cell in cells))
                for width, *cells in zip(self._widths or [0] * len(self._columns), *read, strict=True)
            ]
            self.refresh()
        return self._cells[row]

    def widths(self, room: int) -> list[int]:
        """Each column is as wide as what has been read of it. The widest give way, but figures stay whole."""
        columns = list(zip(self._columns, self._widths, strict=True))
        least = [width if column.align == "right" else 1 for column, width in columns]
        widths = [min(max(width, cell_len(column.title)), room) for column, width in columns]
        while sum(widths) > room and (giving := [at for at, low in enumerate(least) if widths[at] > low]):
            widths[max(giving, key=widths.__getitem__)] -= 1
        return widths

    def is_marked(self, row: int) -> bool:
        return row in self.marked

    def _lines(self, cells: Sequence[Content]) -> list[Content]:
        room = self.room - self.GAP.cell_length * (len(cells) - 1)
        widths = [max(width, 1) for width in self.widths(room)]
        parts = [
            cell.wrap(width) if self._wraps else [cell] for cell, width in zip(cells, widths, strict=True)
        ]

        def set_in(text: Content, width: int, column: Column) -> Content:
            text = text.truncate(width, ellipsis=True)
            spare = " " * (width - text.cell_length)
            return Content.assemble(spare, text) if column.align == "right" else text + spare

        return [
            self.GAP.join(map(set_in, line, widths, self._columns, strict=False))
            for line in zip_longest(*parts, fillvalue=Content(""))
        ]

    def render_line(self, y: int) -> Strip:
        line = y - self._head + self.scroll_offset.y
        row, signs, text, style = self.row_at(line), "", Content(""), self.visual_style
        if self.count and y < self._head:
            text = self._lines([_content(column.title) for column in self._columns])[0]
            style = self.get_visual_style("rows--titles")
        elif 0 <= row < self.count:
            within = line - self._starts[row]
            text = [*self._lines(self._cells_of(row))[within:], text][0].truncate(self.room, ellipsis=True)
            at_cursor = self.HAS_CURSOR and row == self.cursor
            signs = "" if within else ("▸" if at_cursor else " ") + "✓" * self.is_marked(row)
            style = self.get_visual_style("rows--cursor") if at_cursor else style
        whole = Content.assemble(signs.ljust(self._margin), text, " " * (self.room - text.cell_length))
        return Visual.to_strips(self, whole, self.room + self._margin, 1, style)[0]
