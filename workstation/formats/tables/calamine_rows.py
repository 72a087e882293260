"""A child process that turns a workbook into lines of JSON, each a sheet's name or a numbered row."""

import io
import json
import sys
from contextlib import suppress

from python_calamine import CalamineWorkbook, SheetTypeEnum

from workstation.formats.tables.rows import cell_text


def main(megabytes: int) -> None:
    # Windows has no such limits, and macOS refuses the one on memory.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for index, described in enumerate(workbook.sheets_metadata):
        if described.typ == SheetTypeEnum.WorkSheet:
            sys.stdout.write(json.dumps(described.name) + "\n")
            for number, cells in enumerate(workbook.get_sheet_by_index(index).to_python(False), 1):
                sys.stdout.write(json.dumps([number, list(map(cell_text, cells))]) + "\n")


if __name__ == "__main__":
    main(int(sys.argv[1]))
