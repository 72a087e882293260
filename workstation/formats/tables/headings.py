"""Finding a sheet's row of headings, and what each is taken for before any value is looked at."""

import re
from collections.abc import Sequence

from workstation.formats.mapping.roles import has_title, role_named, role_of_heading, roles_of_headings
from workstation.formats.source import Source
from workstation.formats.tables.exporters import exporter_of
from workstation.formats.tables.rows import Row
from workstation.record.text import fold

ROWS_BEFORE_HEADINGS = 50
_NUMBER = re.compile(r"[\d.,/-]+")


def heading_score(source: Source, cells: Sequence[str]) -> tuple[int, bool]:
    """How many of a row's cells are headings that we know, and whether one is the title's."""
    # A lone `Libros` or `Inventario` is the sheet's name.
    if len(cells) == 1 and not _is_title_heading(cells[0]):
        return 0, False
    if exporter_of(cells):
        return len(cells), True
    cells = cells[:200]
    said = told_roles(source, cells, by_number=False)
    roles = [role or guess for role, guess in zip(said, roles_of_headings(cells), strict=True)]
    known = set(filter(None, roles))
    # A row of data may well hold the word Book or 245 pages, but then most of it is not headings.
    few = len(known) < 3 and len(known) * 2 <= sum(map(bool, cells))
    if few and any(_NUMBER.fullmatch(cell) for cell in cells) and not any(map(_is_title_heading, cells)):
        return 0, False
    return len(known), has_title(roles)


def _is_title_heading(cell: str) -> bool:
    return role_of_heading(cell) == "title"


def told_roles(source: Source, headings: Sequence[str], *, by_number: bool = True) -> list[str | None]:
    """What a person has said that each column is."""
    told = {fold(name) or name: role_named(role) for name, role in source.layout.columns.items()}
    return [
        (told.get(str(number)) if by_number else None) or told.get(fold(heading) or heading)
        for number, heading in enumerate(headings, 1)
    ]


def find_headings(source: Source, first_rows: Sequence[Row]) -> Row:
    """The row of headings; one numbered 0 and empty if the sheet has none."""
    if (number := source.layout.header_row) is not None:
        return next((row for row in first_rows if row.number == number), Row(number, []))
    if exported := next((row for row in first_rows if exporter_of(row.cells)), None):
        return exported
    widest = max(len(row.cells) for row in first_rows)
    best = max(first_rows, key=lambda row: heading_score(source, row.cells))
    if heading_score(source, best.cells)[0]:
        return best
    return next(
        row for row in first_rows if sum(map(bool, row.cells)) * 2 > widest or len(row.cells) == widest
    )
