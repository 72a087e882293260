"""The indexes, read from any point. Answers the search for the entry that was chosen."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.events import Key, Paste
from textual.widgets import Static

from screens.consult.page import ConsultPage
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.lists.rows import Cell, RowList, Table
from screens.widgets.plain import plain
from workstation.language import N_, _, format_count
from workstation.listings.model import Column
from workstation.search import browsing
from workstation.search.browsing import INDEXES, Entry
from workstation.store.query import Query

_BATCH = 100
_CONTEXT = 2


class _Line(NamedTuple):
    entry: Entry
    reference: str = ""
    target: str = ""


def _lines(entries: list[Entry]) -> list[_Line]:
    return [
        _Line(entry, *reference)
        for entry in entries
        for reference in [("", ""), *browsing.reference_lines(entry)]
    ]


def _cells(line: _Line) -> list[Cell]:
    entry = line.entry
    if line.reference:
        return ["", plain(f"  {line.reference}", "italic")]
    uses = format_count(entry.uses) if entry.uses else ""
    return [plain(uses.rjust(6), "dim"), Text.assemble(plain(entry.text), "  ", plain(entry.detail, "dim"))]


class BrowseScreen(ConsultPage[Query]):
    HEADING = N_("Browse")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "index(1)", N_("Next index")),
        Binding("shift+tab", "index(-1)", N_("Previous index"), show=False),
        Binding("f2,ctrl+b", "areas", N_("Class areas")),
    ]

    def __init__(self, index: str = "descriptor", start: str = "") -> None:
        super().__init__()
        self._index = index
        self._start = Boxes(
            Box("start", _("Begin at"), start, _("type where to begin; Enter shows the records"))
        )
        self._form = Form(self._start, self._open, self._choose)
        self._lines: list[_Line] = []
        """The part of the index that has been read: a batch on each side of the cursor."""
        self._rows = RowList(self._table)
        self._rows.id = "index"

    def _table(self, part: slice) -> Table:
        lines = [_cells(line) for line in self._lines[part]]
        return [Column("", "right"), Column("")], lines or [["", _("This index is empty.")]]

    def compose_body(self) -> ComposeResult:
        yield Static(id="tabs")
        yield self._form
        yield self._rows

    def on_mount(self) -> None:
        self.set_focus(self._form)
        self.action_index(0)

    async def typed(self, event: Key | Paste) -> bool:
        if not (isinstance(event, Key) and event.key in ("up", "down", "pageup", "pagedown")):
            return await super().typed(event)
        self._go_to(self._rows.row_after(event.key))
        return True

    def on_row_list_clicked(self, event: RowList.Clicked) -> None:
        self._go_to(event.row)

    def on_mouse_scroll_down(self) -> None:
        """The wheel comes here only when the list has no more to show."""
        self._go_to(len(self._lines))

    def on_mouse_scroll_up(self) -> None:
        self._go_to(0)

    def action_index(self, step: int) -> None:
        names = list(INDEXES)
        self._index = names[(names.index(self._index) + step) % len(names)]
        tabs = (
            Content.styled(f"[{_(label)}]", "bold $accent")
            if name == self._index
            else Content(f" {_(label)} ")
            for name, label in INDEXES.items()
        )
        self.query_one("#tabs", Static).update(Content(" ").join(tabs))
        self._open()

    def _open(self) -> None:
        start = partial(browsing.start_of, self.catalogue, self._index, self._start["start"])
        self._read_around(start, offset=0, row=_CONTEXT)

    def _read_around(self, start: Callable[[], str], offset: int, row: int) -> None:
        """Put the cursor `offset` lines after the entry that files at `start`, on this row of the screen."""
        index, rows = self._index, self._rows

        def read() -> tuple[list[_Line], list[_Line]]:
            key = start()
            before = browsing.entries(self.catalogue, index, key, _BATCH, backwards=True)
            return _lines(before), _lines(browsing.entries(self.catalogue, index, key, _BATCH))

        def show(found: tuple[list[_Line], list[_Line]]) -> None:
            self._lines = found[0] + found[1]
            rows.cursor = len(found[0]) + offset
            rows.read_again(len(self._lines) or 1)
            rows.scroll_to(y=rows.cursor - row, animate=False)

        self.background(read, show, group="index", keys_wait=True)

    def _go_to(self, row: int) -> None:
        rows, forwards = self._rows, row > self._rows.cursor
        rows.go_to(row)
        if self._lines and (rows.count - 1 - rows.cursor if forwards else rows.cursor) < rows.size.height:
            entry = self._lines[rows.cursor].entry
            offset = rows.cursor - self._lines.index(_Line(entry))
            self._read_around(lambda: entry.key, offset, rows.cursor - rows.scroll_offset.y)

    def _choose(self) -> None:
        if not self._lines:
            return
        line = self._lines[self._rows.cursor]
        if line.entry.heading and not line.target:
            self.dismiss(line.entry.heading)
        else:
            self._start.put(start=line.target or (line.entry.see + line.entry.see_also)[0])

    def action_areas(self) -> None:
        from screens.consult.areas import AreasScreen

        self.ask(AreasScreen(), self.dismiss)
