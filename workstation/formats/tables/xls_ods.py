"""Excel 97-2003 (.xls), Excel binary (.xlsb) and OpenDocument (.ods) workbooks. They are read only.

Calamine reads them, in a process of its own: on a damaged file it may panic, loop or ask for more memory than
there is, and the last two cannot be caught.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import MEGABYTE, Source
from workstation.formats.tables.rows import Row, row_of
from workstation.formats.tables.workbooks import Sheets, damage_explained, limit_unpacking, read_sheets
from workstation.language import M_
from workstation.parallel import child_environment


def read(source: Source) -> Iterator[Read | Unreadable]:
    with sheets(source) as found:
        yield from read_sheets(source, found)


@contextmanager
def sheets(source: Source) -> Iterator[Sheets]:
    if source.packing == "zip":
        with damage_explained(source):
            limit_unpacking(source)
    with tempfile.TemporaryFile() as lines:
        _convert(source, lines)
        lines.seek(0)
        starts = [(json.loads(line), lines.tell()) for line in iter(lines.readline, b"") if line[:1] == b'"']
        size = lines.tell()
        yield [(name, _rows(source, lines, start, size)) for name, start in starts]


def _convert(source: Source, lines: IO[bytes]) -> None:
    megabytes = source.total // MEGABYTE + 1
    command = [sys.executable, "-P", "-m", f"{__package__}.calamine_rows", str(300 + 200 * megabytes)]
    try:
        with source.stored() as stream:
            done = subprocess.run(
                command,
                stdin=stream,
                stdout=lines,
                stderr=subprocess.PIPE,
                env=child_environment(),
                timeout=30 + 10 * megabytes,
                check=False,
            )
    except subprocess.TimeoutExpired:
        raise source.stop(M_("The workbook is damaged or too large. Open it and save it as CSV.")) from None
    if b"PasswordError" in done.stderr:
        raise source.stop(M_("The workbook has a password. Save it without one."))
    if done.returncode:
        raise source.stop(M_("The workbook is damaged or cut short, or the file is not a workbook."))


def _rows(source: Source, lines: IO[bytes], start: int, size: int) -> Iterator[Row]:
    lines.seek(start)
    while (line := lines.readline())[:1] == b"[":
        source.done = source.total * lines.tell() // size
        if row := row_of(*json.loads(line)):
            yield row
