"""What the screens of this area share."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widgets import DataTable

from screens.dialogs import Ask
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.store import records

if TYPE_CHECKING:
    from workstation.listings.model import Column, Listing


class ChecksPage(Page[None]):
    CSS_PATH = STYLES / "checking.tcss"
    DEFAULT_CLASSES = "checks"
    MANUAL = "checks"
    # As a priority binding, Tab moves the focus before the keys typed right after it are handed out.
    BINDINGS: ClassVar[list[BindingType]] = [Binding("tab", "app.focus_next", priority=True)]

    def ask_text(
        self, question: str, then: Callable[[str], object], value: str = "", *, blank: bool = False
    ) -> None:
        """`then` is given the answer, unless it is cancelled or, without `blank`, empty."""

        def answered(answer: str | None) -> None:
            if answer or (blank and answer is not None):
                then(answer)

        self.app.push_screen(Ask(question, value), answered)

    def preview(self, make: Callable[[], "Listing"]) -> None:
        from screens.printing.preview import PreviewScreen

        self.app.push_screen(PreviewScreen(make))

    def edit(self, number: int, then: Callable[[], None]) -> None:
        from screens.entry.screen import EntryScreen

        self.app.push_screen(EntryScreen(editing=records.get(self.catalogue, number)), lambda _saved: then())

    def colour(self, severity: str) -> str:
        theme = self.app.current_theme
        return {"error": theme.error, "warning": theme.warning}.get(severity, theme.secondary) or ""


def fill(table: DataTable[Any], columns: Sequence["Column"], rows: Iterable[Sequence[str]]) -> None:
    """Replace a table's content and leave the cursor where it was."""

    def cells(texts: Sequence[str]) -> list[Text]:
        drawn = [plain(text) for text in texts]
        for cell, column in zip(drawn, columns, strict=True):
            cell.justify = "right" if column.align == "right" else "left"
        return drawn

    row = table.cursor_row
    table.clear(columns=True)
    table.add_columns(*cells([column.title for column in columns]))
    table.add_rows(map(cells, rows))
    table.move_cursor(row=row)
