"""The rows of any spreadsheet, for tables that are not of records."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from workstation.formats.decoding.encodings import encoding_named
from workstation.formats.decoding.text import Text
from workstation.formats.known import format_of
from workstation.formats.source import Source
from workstation.formats.tables import delimited


def read_rows(
    path: Path, encoding: str | None = None, *, may_be_a_list: bool = True
) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with its number. A workbook's sheets follow one another."""
    source = Source(path, encoding_named(encoding) if encoding else None)
    if (format := format_of(source)).is_table and format.name != "csv":
        with format.code().sheets(source) as found:
            yield from ((row.number, row.cells) for _name, rows in found for row in rows)
    else:
        text = Text(source)
        separator = delimited.separator_of(text)
        unquoted = (re.sub('"[^"]*"', "", line) for line in islice(text.lines(), 200))
        # In a list of headings, one to a line, every comma is followed by a space: `Cárdenas, Lázaro`.
        if may_be_a_list and separator == "," and not any(re.search(",(?! )", line) for line in unquoted):
            separator = "\t"
        yield from ((row.number, row.cells) for row in delimited.rows(text, separator))
