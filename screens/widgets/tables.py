"""Filling a DataTable with plain text."""

from collections.abc import Iterable, Sequence
from typing import Any

from rich.text import Text
from textual.widgets import DataTable

from screens.widgets.plain import plain
from workstation.listings.model import Column


def fill(table: DataTable[Any], columns: Sequence[Column], rows: Iterable[Sequence[str | Text]]) -> None:
    """Replace a table's content and leave the cursor where it was."""

    def cells(texts: Sequence[str | Text]) -> list[Text]:
        drawn = [plain(text) if isinstance(text, str) else text for text in texts]
        for cell, column in zip(drawn, columns, strict=True):
            cell.justify = "right" if column.align == "right" else "left"
        return drawn

    row = table.cursor_row
    table.clear(columns=True)
    drawn = [cells(texts) for texts in rows]
    # Left to measure for itself, the table may draw first and keep its cells cut to the titles' width.
    for title, *column in zip(cells([column.title for column in columns]), *drawn, strict=True):
        table.add_column(title, width=max(cell.cell_len for cell in (title, *column)))
    table.add_rows(drawn)
    table.move_cursor(row=row)
