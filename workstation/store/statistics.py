"""Counts over the indexes, for the whole catalogue (`numbers` is None) or for some of its records."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any

from workstation.store import records
from workstation.store.database import Database
from workstation.store.indexes import briefs, headings

Numbers = Sequence[int] | None


def _among(numbers: Numbers) -> tuple[str, dict[str, Any]]:
    # Otherwise every number would be looked up under every heading.
    among = "/* unindexed */ number IN (SELECT value FROM listed(:numbers))"
    return ("TRUE", {}) if numbers is None else (among, {"numbers": numbers})


def first_added_since(catalogue: Database, day: str) -> int:
    """The lowest record number given on this ISO day or later. Numbers are given in the order of arrival."""
    arrival = "SELECT at FROM versions WHERE number >= ? ORDER BY number, version LIMIT 1"
    given = range(records.last_number(catalogue) + 1)
    return bisect_left(given, day, key=lambda number: catalogue.value(arrival, (number,)) or day)


def facet_counts(catalogue: Database, facet: briefs.Facet, numbers: Numbers) -> list[tuple[Any, int]]:
    if numbers is None:
        return briefs.counts(catalogue, facet)
    among, values = _among(numbers)
    return catalogue.rows(
        f"SELECT {facet}, count(*) FROM briefs WHERE {among} GROUP BY 1 ORDER BY 1 NULLS FIRST", values
    )


def frequent_headings(catalogue: Database, role: str, numbers: Numbers, limit: int) -> list[tuple[str, int]]:
    """Each in its most used spelling, with its number of records, whatever list it was taken from."""
    among, values = _among(numbers)
    rows = catalogue.rows(
        "SELECT key, count(DISTINCT number) FROM headings /* then */ JOIN heading_uses ON heading = id"
        f" WHERE role = :role AND {among} GROUP BY key ORDER BY 2 DESC, min(filing) LIMIT :limit",
        {**values, "role": role, "limit": limit},
    )
    return [(headings.spelling(catalogue, role, key), count) for key, count in rows]


def filed_titles(catalogue: Database, numbers: Numbers) -> Iterator[tuple[int, str, str]]:
    """Each record's number, language and title filing key."""
    among, values = _among(numbers)
    return catalogue.stream(f"SELECT number, language, title FROM briefs WHERE {among}", values)


def work_done(
    catalogue: Database, numbers: Numbers, first: str, last: str, period: str
) -> list[tuple[str, str, int, int, int]]:
    """Operator, period, and the records keyed, edited and imported between two ISO days, months or years."""
    among, values = _among(numbers)
    return catalogue.rows(
        "SELECT operator, substr(at, 1, :length), count(*) FILTER (WHERE action = 'keyed'),"
        " count(DISTINCT CASE action WHEN 'edited' THEN number END),"
        " count(*) FILTER (WHERE action = 'imported') FROM versions"
        " WHERE action IN ('keyed', 'edited', 'imported') AND at >= :first AND at < :last || '~'"
        f" AND {among} GROUP BY 1, 2 ORDER BY 1, 2",
        {**values, "length": {"day": 10, "month": 7, "year": 4}[period], "first": first, "last": last},
    )
