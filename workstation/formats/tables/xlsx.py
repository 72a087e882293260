"""Excel workbooks. Every sheet that has a title column is read."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from datetime import date, datetime
from typing import Any
from zipfile import ZipFile

from workstation.errors import AsientoError
from workstation.formats.output import Output
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import MEGABYTE, Source
from workstation.formats.tables import table
from workstation.formats.tables.table import NoTitleColumnError, Row
from workstation.language import M_, _
from workstation.record.marc import Record

LONGEST_CELL = 32_767
MOST_ROWS = 1_048_576
LARGEST_WORKBOOK = 2_000 * MEGABYTE


def read(source: Source) -> Iterator[Read | Unreadable]:
    refusals: dict[str, NoTitleColumnError] = {}
    shown = []
    with sheets(source) as found:
        for name, rows in found:
            try:
                for row, item in table.read_table(source, rows, name if len(found) > 1 else ""):
                    data = "\t".join(row.cells).encode(errors="replace") + b"\n"
                    yield item._replace(data=data) if isinstance(item, Unreadable) else item
                shown = source.columns
            except NoTitleColumnError as refusal:
                refusals[name] = refusal
                source.assume(M_("Sheet {name} has no title column and was passed over.", name=name))
    if refusals and not shown:
        raise next(reversed(refusals.values()))
    source.columns = shown


@contextmanager
def sheets(source: Source) -> Iterator[list[tuple[str, Iterator[Row]]]]:
    from openpyxl import load_workbook

    with source.stored() as stream:
        with _explained(source):
            with ZipFile(stream) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
            source.limit_unpacked(unpacked, source.total)
            if unpacked > LARGEST_WORKBOOK:
                raise source.stop(M_("The workbook unpacks to more than 2,000 MB. Save it as CSV."))
            workbook = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        with closing(workbook):
            yield [(sheet.title, _rows(source, sheet)) for sheet in workbook.worksheets]


@contextmanager
def _explained(source: Source) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it passes over, none of which hold data.
            warnings.simplefilter("ignore")
            yield
    except AsientoError:
        raise
    except Exception as error:
        # A damaged workbook fails in zipfile, zlib, expat or openpyxl, each with errors of its own.
        why = str(error)[:200] or type(error).__name__
        raise source.stop(M_("The file is damaged or cut short ({why}).", why=why)) from error


def _rows(source: Source, sheet: Any) -> Iterator[Row]:
    with _explained(source):
        declared = sheet.max_row or 0
        # Some programs declare a smaller sheet than they write.
        sheet.reset_dimensions()
        cells = sheet.iter_rows(values_only=True)
    for number in range(1, MOST_ROWS + 1):
        with _explained(source):
            values = next(cells, None)
        if values is None:
            source.done = source.total
            return
        source.done = source.total * number // max(declared, number)
        if row := table.row_of(number, map(_text, values)):
            yield row


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and not (value.hour or value.minute):
        value = value.date()
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else str(value).replace("_x000D_", "")


def write(records: Iterable[Record], output: Output) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(_("Records"))
    sheet.freeze_panes = "A2"
    for number, role in enumerate(table.EXPORTED_ROLES, 1):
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
        for number, texts in enumerate(table.rows_for(records, output), 1):
            if number > MOST_ROWS:
                output.leave_out(M_("An Excel sheet holds 1,048,576 rows."))
            else:
                sheet.append([cell(text, number == 1) if text else None for text in texts])
    finally:
        # Saving is also what removes openpyxl's temporary file.
        workbook.save(output.stream)
