"""The sheets of a workbook. Every one that has a title column is read."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from workstation.errors import AsientoError
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import MEGABYTE, Source
from workstation.formats.tables.rows import Row
from workstation.formats.tables.table import NoTitleColumnError, read_table
from workstation.language import M_

LARGEST_WORKBOOK = 2_000 * MEGABYTE

Sheets = Sequence[tuple[str, Iterator[Row]]]


def read_sheets(source: Source, sheets: Sheets) -> Iterator[Read | Unreadable]:
    refusals: list[NoTitleColumnError] = []
    shown = []
    for name, rows in sheets:
        try:
            for row, item in read_table(source, rows, name if len(sheets) > 1 else ""):
                data = "\t".join(row.cells).encode(errors="replace") + b"\n"
                yield item._replace(data=data) if isinstance(item, Unreadable) else item
                shown = source.columns
        except NoTitleColumnError as refusal:
            refusals.append(refusal)
            source.assume(M_("Sheet {name} has no title column and was passed over.", name=name))
    if refusals and not shown:
        raise refusals[-1]
    source.columns = shown or source.columns


@contextmanager
def damage_explained(source: Source) -> Iterator[None]:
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


def limit_unpacking(source: Source) -> None:
    from zipfile import ZipFile

    with source.stored() as stream, ZipFile(stream) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
    source.limit_unpacked(unpacked, source.total)
    if unpacked > LARGEST_WORKBOOK:
        raise source.stop(M_("The workbook unpacks to more than 2,000 MB. Save it as CSV."))
