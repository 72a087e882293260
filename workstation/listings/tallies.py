"""What the statistics count. Each tally is a small table of plain values, for a chart, a CSV file or JSON."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from workstation.language import N_
from workstation.listings.selection import Selection
from workstation.store import statistics
from workstation.store.indexes.briefs import Facet

Value = str | int | float | None
Row = tuple[Value, ...]

PERIODS = {"day": N_("Day"), "month": N_("Month"), "year": N_("Year")}
_PERIOD_LENGTH = {"day": 10, "month": 7, "year": 4}


@dataclass(frozen=True, slots=True)
class Scope:
    selection: Selection
    top: int = 20
    """How many of the most frequent."""
    period: str = "month"
    first_day: str = "0000"
    last_day: str = "9999"
    """ISO days that bound the work that is counted."""

    @property
    def numbers(self) -> Sequence[int] | None:
        return None if self.selection.whole else self.selection.numbers


class Tally(NamedTuple):
    title: str
    columns: dict[str, str]
    """Each column's key in CSV and JSON, with its printed title."""
    count: Callable[[Scope], list[Row]]


def _by_facet(facet: Facet, scope: Scope) -> list[Row]:
    return list(statistics.facet_counts(scope.selection.catalogue, facet, scope.numbers))


def _by_year(scope: Scope) -> list[Row]:
    return sorted(_by_facet("year", scope), key=lambda row: row[0] or 0, reverse=True)
