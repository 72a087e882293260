"""How the hits of a search divide, with the search itself answered only once."""

from collections.abc import Sequence
from typing import NamedTuple

from workstation.store.database import Database
from workstation.store.query import Query


class Spread(NamedTuple):
    groups: list[tuple[int | None, str, str, int]]
    """Each year, type and language that occur together, with their hits."""
    numbers: list[int]


def spread(catalogue: Database, query: Query) -> Spread:
    statement = catalogue.words.compile(query)
    source = "briefs" if statement.everything else "hits /* then */ JOIN briefs USING (number)"
    rows = catalogue.rows(
        f"{statement.prelude} SELECT year, type, language, count(*), string_agg(CAST(number AS TEXT), ' ')"
        f" FROM {source} GROUP BY 1, 2, 3",
        statement.parameters,
    )
    return Spread([row[:4] for row in rows], sorted(map(int, " ".join(row[4] for row in rows).split())))


def count_among(catalogue: Database, condition: Query, numbers: Sequence[int]) -> int:
    statement = catalogue.words.compile(condition)
    among = "/* unindexed */ number IN (SELECT value FROM listed(:among))"
    query = f"{statement.prelude} SELECT count(*) FROM hits WHERE {among}"
    return int(catalogue.value(query, statement.parameters | {"among": numbers}))


def branch_counts(catalogue: Database, numbers: Sequence[int]) -> list[tuple[str, int]]:
    """Of these records, those with a copy at each branch, most first."""
    return catalogue.rows(
        "SELECT branch, count(DISTINCT number) FROM listed(?) /* then */ JOIN register ON number = value"
        " WHERE gone = 0 AND branch != '' GROUP BY 1 ORDER BY 2 DESC, 1",
        (numbers,),
    )
