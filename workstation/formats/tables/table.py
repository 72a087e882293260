"""A sheet's rows as records: what CSV files and workbooks share."""

import pickle
import re
from collections.abc import Iterator, Sequence
from hashlib import blake2b
from itertools import chain, islice, repeat
from tempfile import SpooledTemporaryFile
from typing import IO

from workstation.checks.finding import Finding
from workstation.errors import AsientoError
from workstation.formats.mapping.building import build_record
from workstation.formats.mapping.roles import IGNORE, LOCAL, Statement, has_title, role_of_heading
from workstation.formats.reading import Cell, DamageError, Read, Unreadable, doubt, read_as
from workstation.formats.source import MEGABYTE, Column, Source, StoppedError
from workstation.formats.tables.columns import SheetColumn, columns_of
from workstation.formats.tables.copy_codes import CODE_ROLES, SheetCodes
from workstation.formats.tables.exporters import (
    Exporter,
    exporter_of,
    missing_headings,
    stacked_by,
    unstacked,
)
from workstation.formats.tables.headings import ROWS_BEFORE_HEADINGS, find_headings, heading_score, told_roles
from workstation.formats.tables.rows import Row
from workstation.language import M_, _
from workstation.record.marc import Record
from workstation.record.text import fold

_ROWS_JUDGED = 200
_ROWS_AT_A_GLANCE = 2_000
_ESCAPED = re.compile(r"""\\([\\"'rn])""")
_TOTAL = re.compile(
    r"(?:grand )?total(?:es|s)?(?: (?:de )?(?:general|geral|libros|livros|books|registros))?[ \d]*"
)

Items = Iterator[tuple[Row, Read | Unreadable]]


class NoTitleColumnError(AsientoError):
    """The columns are in `Source.columns`, for a person to say what they are."""


def read_table(source: Source, rows: Iterator[Row], sheet: str = "") -> Items:
    """Where the file breaks off, the rows before that point are read first."""
    stopped: list[StoppedError] = []

    def sound_rows() -> Iterator[Row]:
        try:
            yield from rows
        except StoppedError as error:
            stopped.append(error)

    try:
        yield from _read(source, sound_rows(), sheet)
    except NoTitleColumnError:
        if not stopped:
            raise
    if stopped:
        raise stopped[0]


def _read(source: Source, rows: Iterator[Row], sheet: str) -> Items:
    first_rows = list(islice(rows, ROWS_BEFORE_HEADINGS))
    if not first_rows:
        return
    rows = chain(first_rows, rows)
    if source.layout.as_cells:
        yield from _as_cells(source, find_headings(source, first_rows), rows)
        return
    if exporter := stacked_by(first_rows):
        header = next(rows := unstacked(rows, exporter.stacked[0]))
    else:
        header = find_headings(source, first_rows)
        unheaded = not (exporter_of(header.cells) or source.layout.header_row)
        wide = [row for row in first_rows if row.cells[2:]]
        if unheaded and (headings := missing_headings(wide)):
            header = Row(wide[0].number - 1, headings)
        exporter = exporter_of(header.cells)
    if exporter:
        source.assume(M_("Recognised as an export from {name}.", name=exporter.title))
    rows = (row for row in rows if row.number > header.number)
    following: Row | None = header
    while following:
        table = _Table(source, following, exporter, sheet, following is header)
        yield from table.read(rows)
        following, rows = table.next_header, table.rest


def _as_cells(source: Source, header: Row, rows: Iterator[Row]) -> Items:
    """Only headings count here: a guess from the values must not rewrite records."""
    headings = [" ".join(heading.split()) for heading in header.cells]
    roles = [
        said or role_of_heading(h) or IGNORE
        for said, h in zip(told_roles(source, headings), headings, strict=True)
    ]
    source.columns = [
        Column(heading, role, "") for heading, role in zip(headings, roles, strict=True) if heading
    ]
    for row in rows:
        if row.number > header.number and row.cells != header.cells:
            position = M_("row {number}", number=row.number)
            if row.fault or any(row.cells[len(headings) :]):
                shifted = M_("The row has more cells than headings. Check that none has shifted.")
                yield row, Unreadable(position, row.fault or shifted, b"")
            else:
                cells = map(Cell, headings, roles, chain(row.cells, repeat("")), strict=False)
                yield row, Read(Record(), position, cells=tuple(cells))


class _Table:
    """The rows under one row of headings. All are seen before the first is read, so they wait in a file."""

    def __init__(
        self, source: Source, header: Row, exporter: Exporter | None, sheet: str, opens_sheet: bool
    ) -> None:
        self.next_header: Row | None = None
        """PMB puts books and journals in one sheet, each under headings of their own."""
        self.rest: Iterator[Row] = iter(())
        self._source, self._header, self._exporter, self._sheet = source, header, exporter, sheet
        self._opens_sheet = opens_sheet
        self._columns: list[SheetColumn] = []
        self._codes = SheetCodes()
        self._titles: dict[bytes | int, list[int]] = {}
        """Where the rows of each title wait."""

    def read(self, rows: Iterator[Row]) -> Items:
        source = self._source
        start = source.done if self._sheet else 0
        sample = list(islice(rows, _ROWS_JUDGED))
        self.rest = chain(sample, rows)
        self._choose_columns(sample)
        if self._opens_sheet:
            _tell_headings(source, self._header, self._exporter)
        with SpooledTemporaryFile(8 * MEGABYTE) as waiting:
            if self._survey(waiting):
                self._tell_columns()
            end = source.done
            for count, places in enumerate(self._titles.values(), 1):
                source.done = start + (end - start) * count // len(self._titles)
                alike = [_row_at(waiting, place) for place in places]
                yield alike[0], self._item(alike)

    def _choose_columns(self, sample: list[Row]) -> None:
        source, header = self._source, self._header
        width = max(len(row.cells) for row in [header, *sample])
        headings = [" ".join(heading.split()) for heading in header.cells] + [""] * (
            width - len(header.cells)
        )
        unaided = source.layout.header_row is not None or width == 1 or heading_score(source, header.cells)[0]
        self._columns = columns_of(source, headings, sample, self._exporter, bool(unaided or self._exporter))
        for row in reversed(sample):
            for column, cell in zip(self._columns, row.cells, strict=False):
                column.example = cell or column.example
        source.columns = [Column(column.name, column.rule.role, column.example) for column in self._columns]
        _require_title(source, [c.name for c in source.columns], [c.role for c in source.columns], header)

    def _survey(self, waiting: IO[bytes]) -> bool:
        """Whether every row was seen."""
        of_title = [column.at for column in self._columns if column.of_the_title]
        of_copy = [c.at for c in self._columns if c.rule.role in (*CODE_ROLES, "branch")]
        coded = [column for column in self._columns if column.rule.role in CODE_ROLES]
        total: Row | None = None
        for count, row in enumerate(self.rest):
            if self._source.glancing and count == _ROWS_AT_A_GLANCE:
                return False
            if row.cells == self._header.cells:
                self._source.assume(M_("Rows that repeat the headings were passed over."))
                continue
            if self._exporter and row.cells[0] == self._header.cells[0] and exporter_of(row.cells):
                self.next_header = row
                break
            # Only the last row can be a total.
            held, total = total, row if _is_total(row.cells) else None
            for kept in filter(None, (held, None if total else row)):
                cells = self._padded(kept)
                for column, cell in zip(self._columns, cells, strict=False):
                    if cell:
                        column.learn(cell)
                self._codes.learn(one for c in coded if cells[c.at] for one in c.statements(cells))
                key: bytes | int = kept.number
                if any(cells[at] for at in of_copy) and any(cells[at] for at in of_title) and not kept.fault:
                    described = "\0".join(" ".join(cells[at].casefold().split()) for at in of_title)
                    key = blake2b(described.encode(errors="replace"), digest_size=16).digest()
                self._titles.setdefault(key, []).append(waiting.tell())
                pickle.dump(kept, waiting)
        if total:
            self._source.assume(M_("Row {number} is a total and was passed over.", number=total.number))
        return True

    def _padded(self, row: Row) -> list[str]:
        return row.cells + [""] * (len(self._columns) - len(row.cells))

    def _tell_columns(self) -> None:
        source = self._source
        shown = [c for c in self._columns if c.example or not (self._exporter or c.name.isdigit())]
        read = (f"{c.name} → {c.rule.role}" for c in shown if c.rule.role not in (LOCAL, IGNORE))
        source.assume(M_("Columns: {columns}.", columns=", ".join(read)))
        local = [column for column in shown if column.rule.role == LOCAL and not column.rule.parts]
        if names := ", ".join(column.name for column in local if not column.understood):
            source.assume(M_("Not understood, and kept in local notes (590): {names}.", names=names))
        if names := ", ".join(column.name for column in local if column.understood):
            source.assume(M_("Kept in local notes (590): {columns}.", columns=names))
        used = {at for column in self._columns for at in (*column.joined, *column.relators)}
        if names := ", ".join(c.name for c in shown if c.rule.role == IGNORE and c.at not in used):
            source.assume(M_("Left out: {columns}.", columns=names))
        if joined := sum(len(places) - 1 for places in self._titles.values()):
            source.assume(M_("Rows read as further copies of an earlier row's title: {count}.", count=joined))

    def _statements(
        self, row: Row, columns: Sequence[SheetColumn], repairs: list[Finding]
    ) -> list[Statement]:
        cells, width = self._padded(row), len(self._columns)
        if self._exporter and self._exporter.backslashes:
            cells = [_ESCAPED.sub(lambda found: "\n" if found[1] in "rn" else found[1], c) for c in cells]
        statements = [one for column in columns if cells[column.at] for one in column.statements(cells)]
        statements += [Statement(LOCAL, cell, str(at)) for at, cell in enumerate(cells[width:], width + 1)]
        if row.fault:
            repairs.append(doubt("quotes-unbalanced", row.fault))
        if headed := len(self._header.cells):
            past = self._columns[headed : len(row.cells)]
            if cells[width:] or any(column.rule.role == LOCAL for column in past):
                message = M_("The row has more cells than headings. Check that none has shifted.")
                repairs.append(doubt("cells-extra", message))
        return list(self._codes.mended(statements, repairs))

    def _item(self, rows: list[Row]) -> Read | Unreadable:
        first, *others = rows
        position = (
            M_("sheet {sheet}, row {number}", sheet=self._sheet, number=first.number)
            if self._sheet
            else M_("row {number}", number=first.number)
        )
        repairs: list[Finding] = []
        statements = self._statements(first, self._columns, repairs)
        own = [column for column in self._columns if not column.of_the_title] if others else []
        copies = [self._statements(row, own, repairs) for row in others]
        try:
            return read_as(build_record(statements, repairs, copies), position, repairs)
        except DamageError as damage:
            return Unreadable(position, damage.reason, b"")


def _row_at(waiting: IO[bytes], place: int) -> Row:
    waiting.seek(place)
    row: Row = pickle.load(waiting)
    return row


def _tell_headings(source: Source, header: Row, exporter: Exporter | None) -> None:
    if not (exporter or any(map(role_of_heading, header.cells))) and source.layout.header_row is None:
        source.assume(
            M_("Row {number} was taken for the headings, and is not a record.", number=header.number)
        )
    elif header.number > 1:
        source.assume(
            M_("The headings are in row {number}. The rows above it were passed over.", number=header.number)
        )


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
