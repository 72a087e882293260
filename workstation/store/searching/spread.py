"""How the hits of a search divide, read in one pass."""

from typing import NamedTuple

from workstation.store.database import Database
from workstation.store.query import Query


class Spread(NamedTuple):
    groups: list[tuple[int | None, str, str, int]]
    """Each year, type and language that occur together, with their hits."""
    sample: list[int]


def spread(catalogue: Database, query: Query, step: int) -> Spread:
    """The sample has about one hit in `step`."""
    statement = catalogue.words.compile(query)
    source = "briefs" if statement.everything else "hits /* then */ JOIN briefs USING (number)"
    rows = catalogue.rows(
        f"{statement.prelude} SELECT year, type, language, count(*),"
        " string_agg(CASE WHEN number / :step * :step = number THEN CAST(number AS TEXT) END, ' ')"
        f" FROM {source} GROUP BY 1, 2, 3",
        statement.parameters | {"step": step},
    )
    sample = sorted(int(number) for row in rows for number in (row[4] or "").split())
    return Spread([row[:4] for row in rows], sample)


def has_branches(catalogue: Database) -> bool:
    return bool(catalogue.rows("SELECT 1 FROM register WHERE gone = 0 AND branch > '' LIMIT 1"))
