"""A screen that lists things in a table and acts on the one under the cursor."""

from collections.abc import Callable, Sequence
from typing import ClassVar, Generic, TypeVar

from textual.app import ComposeResult
from textual.widgets import DataTable, Static

from screens.dialogs import Confirm
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from screens.widgets.tables import fill
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.model import Rows

T = TypeVar("T")


class TablePage(Page[None], Generic[T]):
    CSS_PATH = STYLES / "table.tcss"
    EMPTY: ClassVar[str] = ""
    """How to begin, said while there is nothing to list."""

    _things: Sequence[T] = ()

    def fetch(self) -> tuple[Sequence[T], Rows]:
        """The things and their rows. It runs in a thread."""
        raise NotImplementedError

    def detail(self, thing: T) -> str:
        return ""

    def compose_body(self) -> ComposeResult:
        yield DataTable(cursor_type="row")
        yield Static(id="detail")

    def on_screen_resume(self) -> None:
        self.reload()

    def reload(self) -> None:
        self.background(self.fetch, self._fill, group="rows")

    def _fill(self, fetched: tuple[Sequence[T], Rows]) -> None:
        self._things, (columns, rows) = fetched
        fill(self.query_one(DataTable), columns, rows)
        self.on_data_table_row_highlighted()

    def on_data_table_row_highlighted(self) -> None:
        text = self.detail(self.current) if self._things else _(self.EMPTY)
        self.query_one("#detail", Static).update(plain(text))

    @property
    def position(self) -> int:
        if not self._things:
            raise AsientoError(_(self.EMPTY))
        return min(self.query_one(DataTable).cursor_row, len(self._things) - 1)

    @property
    def current(self) -> T:
        return self._things[self.position]

    def change_if_confirmed(self, question: str, work: Callable[[], object]) -> None:
        self.ask(Confirm(question), lambda _yes: self.background(work, lambda _result: self.reload()))
