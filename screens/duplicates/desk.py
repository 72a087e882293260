"""A list above, and the two records that its current line is about below."""

from collections.abc import Sequence
from typing import ClassVar, Generic, NamedTuple, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import DataTable, Static

from screens.duplicates.ruling import RulingPage
from screens.page import STYLES
from screens.widgets.comparison import Comparison
from screens.widgets.plain import plain
from screens.widgets.tables import fill
from workstation.language import N_
from workstation.listings.model import Column
from workstation.record.marc import Record

T = TypeVar("T")
R = TypeVar("R")

_WIDEST_CELL = 200


class View(NamedTuple):
    note: str
    left: Record
    right: Record
    left_title: str
    right_title: str


class Desk(RulingPage[R], Generic[T, R]):
    """Subclasses say how an item is listed and compared, and call `fill`."""

    CSS_PATH = STYLES / "duplicates.tcss"
    AUTO_FOCUS = "DataTable"
    ONLY_DIFFERENCES: ClassVar[bool] = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("pagedown", "turn_page(1)", N_("Further down the records"), show=False, priority=True),
        Binding("pageup", "turn_page(-1)", N_("Further up the records"), show=False, priority=True),
        Binding("equals_sign", "only_differences", N_("Differences only"), key_display="=", show=False),
    ]

    def __init__(self) -> None:
        super().__init__(classes="desk")
        self._items: Sequence[T] = ()
        self._table: DataTable[object] = DataTable(cursor_type="row")
        self._note = Static(classes="note")
        self._comparison = Comparison(Record(), Record(), "", "", only_differences=self.ONLY_DIFFERENCES)
        self._table.display = self._comparison.display = False

    def columns(self) -> Sequence[str]:
        raise NotImplementedError

    def cells(self, item: T) -> Sequence[str]:
        raise NotImplementedError

    def view(self, item: T) -> View:
        raise NotImplementedError

    def compose_body(self) -> ComposeResult:
        yield self._table
        yield self._note
        yield self._comparison

    @property
    def current(self) -> T | None:
        return self._items[min(self._table.cursor_row, len(self._items) - 1)] if self._items else None

    def fill(self, items: Sequence[T], when_empty: str = "", *, row: int | None = None) -> None:
        """The cursor stays on its line, which the next item has moved up to, unless `row` is given."""
        row = self._table.cursor_row if row is None else row
        self._items = items
        rows = ([cell[:_WIDEST_CELL] for cell in self.cells(item)] for item in items)
        fill(self._table, [Column(title) for title in self.columns()], rows)
        self._table.display = self._comparison.display = bool(items)
        self._note.set_class(not items, "alone")
        if items:
            self._table.move_cursor(row=min(row, len(items) - 1))
            self._table.focus()
            self._show_current()
        else:
            self._note.update(plain(when_empty))
        self.refresh_bindings()

    def on_data_table_row_highlighted(self) -> None:
        self._show_current()

    def _show_current(self) -> None:
        if (item := self.current) is not None:
            note, left, right, left_title, right_title = self.view(item)
            self._note.update(plain(note))
            self._comparison.show(left, right, left_title, right_title)

    def action_turn_page(self, direction: int) -> None:
        self._comparison.turn_page(direction)

    def action_only_differences(self) -> None:
        self._comparison.action_only_differences()
