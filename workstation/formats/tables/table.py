"""A spreadsheet's rows as records, and records as rows: what CSV and Excel files share."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise, zip_longest
from typing import NamedTuple

from workstation.checks.finding import Finding
from workstation.errors import AsientoError
from workstation.formats.mapping.building import build_record
from workstation.formats.mapping.describing import describe
from workstation.formats.mapping.roles import (
    LOCAL,
    Statement,
    has_title,
    role_named,
    role_of_heading,
    role_title,
    roles_of_headings,
)
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, doubt, read_as
from workstation.formats.source import Column, Source
from workstation.language import M_, Message, _
from workstation.record.marc import Record
from workstation.record.summary import DOCUMENT_TYPES
from workstation.record.text import fold

ROWS_BEFORE_HEADINGS = 50
_TOTAL = re.compile(
    r"(?:grand )?total(?:es|s)?(?: (?:de )?(?:general|geral|libros|livros|books|registros))?[ \d]*"
)
_NUMBER = re.compile(r"[\d.,/-]+")
MOST_COLUMNS = 16_384
EXPORTED_ROLES = (
    "id", "type", "title", "responsibility", "other_title", "author", "editor", "translator", "body",
    "meeting", "year", "place", "publisher", "country", "edition", "extent", "series", "isbn", "issn", "doi",
    "language", "descriptor", "abstract", "note", "thesis", "institution", "report_number", "journal", "host",
    "host_author", "volume", "issue", "pages", "url", "call_number", "inventory", "barcode", "branch",
)  # fmt: skip


class Row(NamedTuple):
    number: int
    cells: list[str]
    """Trimmed, without the empty ones at the end; never empty."""
    fault: Message | None = None


class NoTitleColumnError(AsientoError):
    """The columns are in `Source.columns`, for a person to say what they are."""


def row_of(number: int, cells: Iterable[str], fault: Message | None = None) -> Row | None:
    trimmed = [cell.strip().strip("\u200b") for cell in cells]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return Row(number, trimmed, fault) if trimmed else None


def heading_score(source: Source, cells: Sequence[str]) -> tuple[int, bool]:
    """How many of a row's cells are headings that we know, and whether one is the title's."""
    roles = _roles(source, cells[:200], by_number=False)
    # A lone `Libros` or `Inventario` is the sheet's name.
    if len(cells) == 1 and not _is_title_heading(cells[0]):
        return 0, False
    known = set(filter(None, roles))
    # A row of data may well hold the word Book or 245 pages, but then most of it is not headings.
    few = len(known) < 3 and len(known) * 2 <= sum(map(bool, cells))
    if few and any(_NUMBER.fullmatch(cell) for cell in cells) and not any(map(_is_title_heading, cells)):
        return 0, False
    return len(known), has_title(roles)


def _is_title_heading(cell: str) -> bool:
    return role_of_heading(cell) == "title"


def _roles(
    source: Source, headings: Sequence[str], *, by_number: bool = True, unaided: bool = True
) -> list[str | None]:
    told = {fold(name) or name: role_named(role) for name, role in source.layout.columns.items()}
    said = [
        (told.get(str(number)) if by_number else None) or told.get(fold(heading) or heading)
        for number, heading in enumerate(headings, 1)
    ]
    found = roles_of_headings(headings) if unaided else [None] * len(headings)
    return [
        role or (None if guess == "title" and has_title(said) else guess)
        for role, guess in zip(said, found, strict=True)
    ]


def find_headings(source: Source, first_rows: Sequence[Row]) -> Row:
    """The row of headings; one numbered 0 and empty if the sheet has none."""
    if (number := source.layout.header_row) is not None:
        return next((row for row in first_rows if row.number == number), Row(number, []))
    widest = max(len(row.cells) for row in first_rows)
    best = max(first_rows, key=lambda row: heading_score(source, row.cells))
    if heading_score(source, best.cells)[0]:
        return best
    return next(
        row for row in first_rows if sum(map(bool, row.cells)) * 2 > widest or len(row.cells) == widest
    )


def read_table(
    source: Source, rows: Iterator[Row], sheet: str = ""
) -> Iterator[tuple[Row, Read | Unreadable]]:
    first_rows = list(islice(rows, ROWS_BEFORE_HEADINGS))
    if not first_rows:
        return
    header = find_headings(source, first_rows)
    body = [row for row in first_rows if row.number > header.number]
    width = max(len(row.cells) for row in [header, *body])
    headings = [" ".join(heading.split()) for heading in header.cells] + [""] * (width - len(header.cells))
    names = [heading or str(number) for number, heading in enumerate(headings, 1)]
    recognised = source.layout.header_row is not None or width == 1 or heading_score(source, header.cells)[0]
    roles = [role or LOCAL for role in _roles(source, headings, unaided=bool(recognised))]
    examples = [next(filter(None, cells), "") for cells in zip_longest(*(row.cells for row in body))]
    source.columns = [
        Column(name, role, example)
        for name, role, example in zip_longest(names, roles, examples, fillvalue="")
    ]
    _require_title(source, names, roles, header)
    _tell_layout(source, header)
    for row, following in pairwise(chain(body, rows, [None])):
        assert row
        if following is None and _is_total(row.cells):
            source.assume(M_("Row {number} is a total and was passed over.", number=row.number))
            continue
        if row.cells == header.cells:
            source.assume(M_("Rows that repeat the headings were passed over."))
            continue
        position = (
            M_("sheet {sheet}, row {number}", sheet=sheet, number=row.number)
            if sheet
            else M_("row {number}", number=row.number)
        )
        yield row, _item(row, position, names, roles, len(header.cells))


def _tell_layout(source: Source, header: Row) -> None:
    if not any(map(role_of_heading, header.cells)) and source.layout.header_row is None:
        source.assume(
            M_("Row {number} was taken for the headings, and is not a record.", number=header.number)
        )
    elif header.number > 1:
        source.assume(
            M_("The headings are in row {number}. The rows above it were passed over.", number=header.number)
        )
    read = (f"{column.name} → {column.role}" for column in source.columns if column.role != LOCAL)
    source.assume(M_("Columns: {columns}.", columns=", ".join(read)))
    if unknown := [
        column.name
        for column in source.columns
        if column.role == LOCAL and (column.example or not column.name.isdigit())
    ]:
        source.assume(M_("Not understood, and kept in local notes (590): {names}.", names=", ".join(unknown)))


def _is_total(cells: list[str]) -> bool:
    label, *figures = filter(None, cells)
    if not _TOTAL.fullmatch(fold(label)):
        return False
    return not any(character.isalpha() for figure in figures for character in figure)


def _require_title(source: Source, names: list[str], roles: list[str], header: Row) -> None:
    present = {fold(name) or name for name in names} | {str(number + 1) for number in range(len(names))}
    for name in source.layout.columns:
        if (fold(name) or name) not in present:
            source.assume(M_("There is no column called {name}.", name=name))
    if not has_title(roles):
        raise NoTitleColumnError(
            _(
                "{path} is read as a spreadsheet, but no heading names the title. Row {number} has: {names}."
                " Name the column with --column NAME=title; add --header-row 0 if there are no headings."
            ).format(path=source.path, number=header.number, names=", ".join(names)[:200])
        )


def _item(row: Row, position: Message, names: list[str], roles: list[str], headed: int) -> Read | Unreadable:
    repairs: list[Finding] = [doubt("quotes-unbalanced", row.fault)] if row.fault else []
    statements = [Statement(*parts) for parts in zip(roles, row.cells, names, strict=False)]
    statements += [
        Statement(LOCAL, cell, str(at + 1)) for at, cell in enumerate(row.cells) if at >= len(roles)
    ]
    if headed and any(statement.role == LOCAL for statement in statements[headed:]):
        repairs.append(
            doubt("cells-extra", M_("The row has more cells than headings. Check that none has shifted."))
        )
    try:
        return read_as(build_record(statements, repairs), position, repairs)
    except DamageError as damage:
        return Unreadable(position, damage.reason, b"")


def rows_for(records: Iterable[Record], output: Output) -> Iterator[list[str]]:
    """The headings, then a row for each record."""
    yield [role_title(role) for role in EXPORTED_ROLES]
    for record in records:
        description = describe(record, output)
        description["type"] = [_(DOCUMENT_TYPES[description["type"][0]])]
        yield ["; ".join(description.get(role, ())) for role in EXPORTED_ROLES]
