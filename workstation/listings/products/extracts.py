"""Chosen fields of many records, as fixed-width or delimited lines."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from workstation.automaton.extraction import Extraction
from workstation.errors import AsientoError
from workstation.files import writing
from workstation.formats.tables.delimited import delimited_line
from workstation.language import _
from workstation.record.marc import Record


def extract_lines(
    extraction: Extraction,
    numbered: Iterable[tuple[int | None, Record]],
    delimiter: str = "\t",
    header: bool = False,
) -> Iterator[str]:
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise AsientoError(_("The delimiter is one character, such as , or ; or |."))
    names = [[column.name for column in extraction.columns]] if header else []
    rows = chain(names, extraction.rows(numbered))
    if extraction.fixed_width:
        return map(extraction.fixed_line, rows)
    return (delimited_line(cells, delimiter).rstrip("\r\n") for cells in rows)


def delimiter_for(path: Path | None) -> str:
    return "," if path and path.suffix.lower() == ".csv" else "\t"


def write_lines(lines: Iterable[str], path: Path) -> None:
    with writing(path) as stream:
        stream.writelines(f"{line}\n".encode() for line in lines)
