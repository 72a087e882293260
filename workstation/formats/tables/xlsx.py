"""Excel workbooks (.xlsx)."""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from workstation.formats.output import Output
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source
from workstation.formats.tables.rows import Row, cell_text, row_of
from workstation.formats.tables.workbooks import Sheets, damage_explained, limit_unpacking, read_sheets
from workstation.formats.tables.writing import EXPORTED_ROLES, rows_for
from workstation.language import M_, _
from workstation.record.marc import Record

LONGEST_CELL = 32_767
MOST_ROWS = 1_048_576


def read(source: Source) -> Iterator[Read | Unreadable]:
    with sheets(source) as found:
        yield from read_sheets(source, found)


@contextmanager
def sheets(source: Source) -> Iterator[Sheets]:
    from openpyxl import load_workbook

    with source.stored() as stream:
        with damage_explained(source):
            limit_unpacking(source)
            workbook = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        with closing(workbook):
            yield [(sheet.title, _rows(source, sheet)) for sheet in workbook.worksheets]


def _rows(source: Source, sheet: Any) -> Iterator[Row]:
    with damage_explained(source):
        declared = sheet.max_row or 0
        # Some programs declare a smaller sheet than they write.
        sheet.reset_dimensions()
        cells = sheet.iter_rows(values_only=True)
    for number in range(1, MOST_ROWS + 1):
        with damage_explained(source):
            values = next(cells, None)
        if values is None:
            source.done = source.total
            return
        source.done = source.total * number // max(declared, number)
        if row := row_of(number, map(cell_text, values)):
            yield row


def write(records: Iterable[Record], output: Output) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(_("Records"))
    sheet.freeze_panes = "A2"
    for number, role in enumerate(EXPORTED_ROLES, 1):
        wide = {"title": 60, "author": 36, "descriptor": 40}.get(role, 18)
        sheet.column_dimensions[get_column_letter(number)].width = wide

    def cell(text: str, heading: bool) -> Any:
        if len(text) > LONGEST_CELL:
            output.alter(M_("A cell was cut at Excel's limit of 32,767 characters."))
        made = WriteOnlyCell(sheet, re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)[:LONGEST_CELL])
        made.data_type = "s"  # Text, even if it begins with =.
        if heading:
            made.font = Font(bold=True)
        return made

    try:
        for number, texts in enumerate(rows_for(records, output), 1):
            if number > MOST_ROWS:
                output.leave_out(M_("An Excel sheet holds 1,048,576 rows."))
            else:
                sheet.append([cell(text, number == 1) if text else None for text in texts])
    finally:
        # Saving is also what removes openpyxl's temporary file.
        workbook.save(output.stream)
