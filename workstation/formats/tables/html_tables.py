"""The tables of a web page, which many library systems save under the name .xls. They are read only."""

from collections.abc import Iterator
from contextlib import contextmanager
from html.parser import HTMLParser

from workstation.formats.decoding.text import Text
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source
from workstation.formats.tables.rows import Row, row_of
from workstation.formats.tables.workbooks import Sheets, damage_explained, read_sheets
from workstation.language import M_


def read(source: Source) -> Iterator[Read | Unreadable]:
    with sheets(source) as found:
        yield from read_sheets(source, found)


@contextmanager
def sheets(source: Source) -> Iterator[Sheets]:
    page = _Tables()
    with damage_explained(source):
        for block in Text(source).blocks():
            page.feed(block)
    if page.open_tables:
        raise source.stop(M_("The workbook is damaged or cut short, or the file is not a workbook."))
    yield [(str(number), _rows(rows)) for number, rows in enumerate(page.tables, 1)]


def _rows(rows: list[list[str]]) -> Iterator[Row]:
    for number, cells in enumerate(rows, 1):
        # An apostrophe keeps Excel from rounding a long number.
        if row := row_of(
            number, (cell[1:] if cell[:1] == "'" and cell[1:].isdigit() else cell for cell in cells)
        ):
            yield row


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = []
        self.open_tables = 0
        self._in_cell = False
        self._spanned = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open_tables += 1
            self.tables.append([[]])
            self._in_cell = False
        elif tag == "tr" and self.tables and self.tables[-1][-1]:
            self.tables[-1].append([])
            self._in_cell, self._spanned = False, 0
        elif tag in ("td", "th") and self.tables:
            self.tables[-1][-1] += [""] * (self._spanned + 1)
            span = dict(attrs).get("colspan") or ""
            self._in_cell, self._spanned = True, int(span) - 1 if span.isdecimal() and len(span) < 4 else 0
        elif tag == "br" and self._in_cell:
            self.tables[-1][-1][-1] += "\n"

    def handle_endtag(self, tag: str) -> None:
        self.open_tables -= tag == "table" and self.open_tables > 0
        self._in_cell &= tag not in ("td", "th", "tr", "table")

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.tables[-1][-1][-1] += data.replace("\r", "").replace("\n", " ")
