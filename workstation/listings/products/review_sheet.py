"""The review sheet, and the quality index that comes of it."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from workstation.checks.sheet import ERROR_KINDS, Line, sheet_lines
from workstation.errors import AsientoError
from workstation.intake.clearance import record_findings
from workstation.language import _, format_count, language
from workstation.listings.model import (
    Block,
    Column,
    Entry,
    Heading,
    Listing,
    Paragraph,
    Section,
    Span,
    Step,
    Table,
    Total,
)
from workstation.listings.selection import iso_date
from workstation.record import summary
from workstation.store import records, reviews
from workstation.store.catalogue import Catalogue
from workstation.store.reviews import Quality, RevisionError, Work
from workstation.store.stored import Stored

_TAG_MARGIN = 5


class Period(NamedTuple):
    """From one ISO day, month or year to another, both included. An empty end is open."""

    first: str = ""
    last: str = ""

    def __str__(self) -> str:
        if self.first and not self.last:
            return _("Since {date}").format(date=self.first)
        return (self.first or _("All dates")) if self.first == self.last else f"{self.first}..{self.last}"


class Sheet(NamedTuple):
    work: Work
    stored: Stored
    lines: list[Line]
    errors: list[RevisionError]
    reviser: str


def period_of(text: str) -> Period:
    """Read `2026-03-15`, `2026-03`, `2026` or `2026-01..2026-03`."""
    first, dots, last = text.partition("..")
    period = Period(iso_date(first), iso_date(last if dots else first))
    if period.last and period.first > f"{period.last}~":
        raise AsientoError(_("The period {period} ends before it begins.").format(period=period))
    return period


def latest_year(catalogue: Catalogue) -> Period:
    """The year up to the last day of work."""
    day = reviews.latest_day(catalogue)
    return Period(f"{int(day[:4]) - 1}{day[4:7]}" if day else "")


def sheet_of(catalogue: Catalogue, work: Work) -> Sheet:
    """The record as it stands now, with what the checks and the reviser have found."""
    stored = records.get(catalogue, work.number)
    findings = record_findings(catalogue, stored.record, stored.number, stored.worksheet)
    lines = list(sheet_lines(stored.record, findings))
    return Sheet(work, stored, lines, reviews.errors(catalogue, work), reviews.reviser(catalogue, work))


def error_text(error: RevisionError) -> str:
    parts = [
        f"{error.kind} {_(ERROR_KINDS[error.kind])}",
        _("affects retrieval") * error.retrieval,
        error.note,
    ]
    return " · ".join(filter(None, parts))


def standing(sheet: Sheet) -> str:
    if not sheet.reviser:
        return _("Not revised")
    return _("Revised by {reviser}. Errors: {count}").format(reviser=sheet.reviser, count=len(sheet.errors))


def review_sheet(catalogue: Catalogue, period: Period, operator: str = "") -> Listing:
    def blocks() -> Iterator[Block]:
        work = reviews.work(catalogue, *period, operator)
        if not work:
            yield Paragraph(_("No record was keyed or edited then."))
            return
        yield Paragraph(Span(kinds_key(), "small"))
        for (who, day), batch in groupby(enumerate(work), lambda each: (each[1].operator, each[1].day)):
            for done, each in batch:
                if each.operator != work[max(done - 1, 0)].operator:
                    yield Section(f"{_('Review sheet')} · {who}")
                yield Step(done, len(work))
                yield from _record_blocks(sheet_of(catalogue, each), f"{who} · {day}")
        yield Heading(_("Quality index"))
        yield quality_table(reviews.quality(catalogue, *period, "day", operator))

    return Listing(_("Review sheet"), blocks(), _selection(period, operator))


def _selection(period: Period, operator: str) -> str:
    return " · ".join([operator or _("All operators"), str(period)])


def kinds_key() -> str:
    kinds = ", ".join(f"{kind} {_(name).lower()}" for kind, name in ERROR_KINDS.items())
    return _("Types of error: {kinds}. R: errors that affect retrieval.").format(kinds=kinds)


def _record_blocks(sheet: Sheet, byline: str) -> Iterator[Block]:
    kind = _(summary.DOCUMENT_TYPES[summary.document_type(sheet.stored.record)])
    yield Heading(f"{_('Record {number}').format(number=sheet.work.number)} · {kind} · {byline}")
    for line in sheet.lines:
        if line.kind == "heading":
            yield Entry(Span(line.text, "bold"), close=True)
        else:
            words = (
                Span(f">> {line.text}", "bold")
                if line.finding
                else Span(line.text, "code" if line.kind == "field" else "italic")
            )
            yield Entry(words, line.tag, _TAG_MARGIN, close=True)
    if sheet.reviser:
        yield Entry(Span(standing(sheet), "bold"))
        for error in sheet.errors:
            yield Entry(error_text(error), error.tag, _TAG_MARGIN, close=True)
    else:
        yield Entry(f"{_('Errors')}:  1 ____  2 ____  3 ____  4 ____  R ____   {_('Reviser')}: ____________")


def quality_listing(
    catalogue: Catalogue,
    period: Period,
    operator: str = "",
    by: Literal["day", "month", "year", "all"] = "month",
) -> Listing:
    def blocks() -> Iterator[Block]:
        yield Paragraph(f"{_('The index is errors per revised record; lower is better.')} {kinds_key()}")
        yield quality_table(reviews.quality(catalogue, *period, by, operator))

    return Listing(_("Quality index"), blocks(), _selection(period, operator))


def quality_table(rows: list[Quality]) -> Table:
    def lines() -> Iterator[Sequence[str] | Total]:
        for who, grouped in groupby(rows, lambda row: row.operator):
            own = list(grouped)
            yield from map(quality_cells, own)
            if 1 < len(own) < len(rows):
                yield Total(quality_cells(reviews.total(own)._replace(operator=who)))
        yield Total(quality_cells(reviews.total(rows)._replace(operator=_("Total"))))

    return Table(quality_columns(), lines())


def quality_columns() -> list[Column]:
    counts = (_("Records"), _("Revised"), *map(str, ERROR_KINDS), _("Index"), "R")
    return [Column(_("Operator")), Column(_("Date")), *(Column(title, "right") for title in counts)]


def quality_cells(row: Quality) -> list[str]:
    counts = map(format_count, (row.records, row.revised, *row.by_kind))
    return [
        row.operator,
        row.period,
        *counts,
        _index(row.errors_per_record),
        _index(row.retrieval_per_record),
    ]


def index_line(total: Quality) -> str:
    return _(
        "Revised: {revised} of {records}. Errors per record: {index}; affecting retrieval: {retrieval}"
    ).format(
        revised=format_count(total.revised),
        records=format_count(total.records),
        index=_index(total.errors_per_record),
        retrieval=_index(total.retrieval_per_record),
    )


def _index(value: float | None) -> str:
    return "-" if value is None else f"{value:.3f}".replace(".", "," if language() == "es" else ".")
