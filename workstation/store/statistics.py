"""Counts over the indexes, for the whole catalogue (`numbers` is None) or for some of its records."""

import json
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any

from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import briefs

Numbers = Sequence[int] | None


def _among(numbers: Numbers) -> tuple[str, dict[str, Any]]:
    # The plus sign keeps SQLite from looking every number up under every heading.
    among = "+number IN (SELECT value FROM json_each(:numbers))"
    return ("TRUE", {}) if numbers is None else (among, {"numbers": json.dumps(list(numbers))})


def first_added_since(catalogue: Catalogue, day: str) -> int:
    """The lowest record number given on this ISO day or later. Numbers are given in the order of arrival."""
    arrival = "SELECT at FROM versions WHERE number >= ? ORDER BY number, version LIMIT 1"
    given = range(records.last_number(catalogue) + 1)
    return bisect_left(given, day, key=lambda number: catalogue.value(arrival, (number,)) or day)


def facet_counts(catalogue: Catalogue, facet: briefs.Facet, numbers: Numbers) -> list[tuple[Any, int]]:
    if numbers is None:
        return briefs.counts(catalogue, facet)
    among, values = _among(numbers)
    return catalogue.rows(f"SELECT {facet}, count(*) FROM briefs WHERE {among} GROUP BY 1 ORDER BY 1", values)


def frequent_headings(catalogue: Catalogue, role: str, numbers: Numbers, limit: int) -> list[tuple[str, int]]:
    """Each in its most used spelling, with its number of records, whatever list it was taken from."""
    among, values = _among(numbers)
    rows = catalogue.rows(
        "SELECT text, count(DISTINCT number), max(uses) FROM headings CROSS JOIN heading_uses ON heading = id"
        f" WHERE role = :role AND {among} GROUP BY key ORDER BY 2 DESC, filing LIMIT :limit",
        {**values, "role": role, "limit": limit},
    )
    return [(text, count) for text, count, _uses in rows]


def filed_titles(catalogue: Catalogue, numbers: Numbers) -> Iterator[tuple[int, str, str]]:
    """Each record's number, language and title filing key."""
    among, values = _among(numbers)
    return catalogue.stream(f"SELECT number, language, title FROM briefs WHERE {among}", values)


def work_done(
    catalogue: Catalogue, numbers: Numbers, first: str, last: str, period: str
) -> list[tuple[str, str, int, int, int]]:
    """Operator, period, and the records keyed, edited and imported between two ISO days, months or years."""
    among, values = _among(numbers)
    return catalogue.rows(
        "SELECT operator, substr(at, 1, :length), sum(action = 'keyed'),"
        " count(DISTINCT CASE action WHEN 'edited' THEN number END), sum(action = 'imported') FROM versions"
        " WHERE action IN ('keyed', 'edited', 'imported') AND at >= :first AND at < :last || '~'"
        f" AND {among} GROUP BY 1, 2 ORDER BY 1, 2",
        {**values, "length": {"day": 10, "month": 7, "year": 4}[period], "first": first, "last": last},
    )
