"""The statistics as a listing with charts, as CSV and as JSON."""

import json
from collections.abc import Iterator, Sequence
from math import ceil
from pathlib import Path
from typing import Any

from workstation.files import writing
from workstation.formats.tables.delimited import delimited_line
from workstation.language import _, format_count
from workstation.listings.model import (
    Bar,
    Block,
    Cells,
    Column,
    Heading,
    Listing,
    Paragraph,
    Preformatted,
    Span,
    Step,
    Table,
    Total,
)
from workstation.listings.products.tallies import OF_WORK, TALLIES, Row, Scope, Tally
from workstation.record.text import printable

DATA_ENDINGS = (".csv", ".json")

_LABELS = ("year", "name", "operator", "period")
_HISTOGRAM_LINES = 4
_THICKEST_BAR = 4
_RISING = " ▁▂▃▄▅▆▇█"


def statistics_listing(scope: Scope, names: Sequence[str]) -> Listing:
    def blocks() -> Iterator[Block]:
        # The years may run to several pages, and would bury the rest.
        for done, name in enumerate(sorted(names, key=lambda name: name == "years")):
            yield Step(done, len(names))
            yield Heading(_(TALLIES[name].title))
            yield from chart(name, TALLIES[name].rows(scope), scope)

    return Listing(_("Statistics"), blocks(), scope.selection.description)


def chart(name: str, rows: Sequence[Row], scope: Scope) -> Iterator[Block]:
    """One tally as a table, with a bar for each row."""
    if name in OF_WORK and (scope.first or scope.last):
        yield Paragraph(_("From {first} to {last}.").format(first=scope.first or "…", last=scope.last or "…"))
    if not rows:
        yield Paragraph(_("There is nothing to count."))
        return
    yield _table(TALLIES[name], rows)
    if name == "errors":
        told = _("Errors as marked on the review sheet. Last column: those that affect retrieval.")
        yield Paragraph(Span(told, "small"))


def histogram(years: Sequence[Row], width: int) -> Iterator[Block]:
    """The years as upright bars, oldest at the left, several to a bar if they are many."""
    counts = {row["year"]: row["records"] for row in years if row["year"]}
    if len(counts) < 2:
        return
    first, last = min(counts), max(counts)
    span = ceil((last - first + 1) / width)
    bars = [sum(counts.get(start + n, 0) for n in range(span)) for start in range(first, last + 1, span)]
    thick = min(width // len(bars), _THICKEST_BAR)
    eighths = [ceil(bar / max(bars) * _HISTOGRAM_LINES * 8) for bar in bars]
    lines = [
        "".join(_RISING[min(max(height - 8 * level, 0), 8)] * thick for height in eighths)
        for level in reversed(range(_HISTOGRAM_LINES))
    ]
    yield Preformatted("\n".join([*lines, f"{first} {last:>{max(len(bars) * thick - 5, 4)}}"]))


def _table(tally: Tally, rows: Sequence[Row]) -> Table:
    keys = [key for key, title in tally.columns.items() if title]
    columns = [Column(_(tally.columns[key]), "left" if key in _LABELS else "right") for key in keys]
    highest = max(row[tally.charted] or 0 for row in rows) or 1
    body: list[Cells | Total] = [
        [*(_cell(key, row[key]) for key in keys), Bar((row[tally.charted] or 0) / highest)] for row in rows
    ]
    if tally.summed:
        sums = {key: _cell(key, total) for key, total in _totals(tally, rows).items()}
        body.append(Total([_("Total"), *(sums.get(key, "") for key in keys[1:]), ""]))
    return Table([*columns, Column("")], body)


def _totals(tally: Tally, rows: Sequence[Row]) -> Row:
    totals: Row = {key: sum(row[key] for row in rows) for key in tally.summed}
    if revised := totals.get("revised"):
        for ratio in ("errors_per_record", "retrieval_errors_per_record"):
            totals[ratio] = sum((row[ratio] or 0) * row["revised"] for row in rows) / revised
    return totals


def _cell(key: str, value: Any) -> str:
    if key in _LABELS:
        return _("Unknown") if value is None else str(value)
    if value is None:
        return "–"
    return f"{value:.2f}" if isinstance(value, float) else format_count(value)


def as_json(scope: Scope, names: Sequence[str]) -> dict[str, Any]:
    return {"records": len(scope.selection.numbers), **{name: TALLIES[name].rows(scope) for name in names}}


def as_csv(scope: Scope, names: Sequence[str]) -> str:
    """One table: the first column names the tally, and each row fills the columns that are its own."""
    keys = list(dict.fromkeys(key for name in names for key in TALLIES[name].columns))
    lines = [delimited_line(["tally", *keys], ",")]
    for name in names:
        for row in TALLIES[name].rows(scope):
            cells = ("" if row.get(key) is None else printable(str(row[key])) for key in keys)
            lines.append(delimited_line([name, *cells], ","))
    return "".join(lines)


def write_data(scope: Scope, names: Sequence[str], path: Path, *, csv: bool) -> None:
    if csv:
        # Excel takes a file for UTF-8 only if it has a byte-order mark.
        content = as_csv(scope, names).encode("utf-8-sig")
    else:
        content = f"{json.dumps(as_json(scope, names), ensure_ascii=False, indent=1)}\n".encode()
    with writing(path) as stream:
        stream.write(content)
