"""Counts over the indexes, for the whole catalogue (`numbers` is None) or for some of its records."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from workstation.store.catalogue import Catalogue
from workstation.store.indexes import briefs

Numbers = Sequence[int] | None

_AMONG = "number IN (SELECT value FROM json_each(:numbers))"


def _among(numbers: Numbers) -> tuple[str, dict[str, Any]]:
    return ("TRUE", {}) if numbers is None else (_AMONG, {"numbers": json.dumps(list(numbers))})


def added_since(catalogue: Catalogue, day: str) -> set[int]:
    """The records that first came in on this ISO day or later."""
    rows = catalogue.stream("SELECT number FROM versions WHERE version = 1 AND at >= ?", (day,))
    return {number for (number,) in rows}


def facet_counts(catalogue: Catalogue, facet: briefs.Facet, numbers: Numbers) -> list[tuple[Any, int]]:
    if numbers is None:
        return briefs.counts(catalogue, facet)
    among, values = _among(numbers)
    return catalogue.rows(f"SELECT {facet}, count(*) FROM briefs WHERE {among} GROUP BY 1 ORDER BY 1", values)


def frequent_headings(catalogue: Catalogue, role: str, numbers: Numbers, limit: int) -> list[tuple[str, int]]:
    """With the number of records under each. A heading is one heading, whatever list it was taken from."""
    among, values = _among(numbers)
    return catalogue.rows(
        "SELECT min(text), count(DISTINCT number) FROM headings CROSS JOIN heading_uses ON heading = id"
        f" WHERE role = :role AND {among.replace('number IN', '+number IN')}"
        " GROUP BY key ORDER BY 2 DESC, min(filing) LIMIT :limit",
        {**values, "role": role, "limit": limit},
    )


def filed_titles(catalogue: Catalogue, numbers: Numbers) -> Iterator[tuple[int, str, str]]:
    """Each record's number, language and title filing key."""
    among, values = _among(numbers)
    return catalogue.stream(f"SELECT number, language, title FROM briefs WHERE {among}", values)


def work_done(
    catalogue: Catalogue, numbers: Numbers, first: str, last: str, period_length: int
) -> list[tuple[str, str, int, int, int]]:
    """Operator, period, and the records keyed, imported and edited. A period is the start of an ISO day."""
    among, values = _among(numbers)
    return catalogue.rows(
        "SELECT operator, substr(at, 1, :length), sum(action = 'keyed'), sum(action = 'imported'),"
        " count(DISTINCT CASE action WHEN 'edited' THEN number END) FROM versions"
        " WHERE action IN ('keyed', 'imported', 'edited') AND substr(at, 1, 10) BETWEEN :first AND :last"
        f" AND {among} GROUP BY 1, 2 ORDER BY 1, 2",
        {**values, "length": period_length, "first": first, "last": last},
    )
