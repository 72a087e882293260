"""The records that a query finds: how many, which, and how they divide."""

from array import array
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from workstation.store.database import Database
from workstation.store.engine import NO_LIMIT
from workstation.store.query import Query

_SORTED = 200
# So many rows are fetched at once, which spares a server its cursor.
_HELD = 2000
# A server keeps only so much of a title's key, so the longer ones must tie in a file too.
_LENGTH = "CASE WHEN length(title) < 800 THEN length(title) ELSE 800 END"
_ORDERS = {
    "number": "number",
    "title": "title, number",
    "author": "author IS NULL, author, title, number",
    "date": "year DESC NULLS LAST, author IS NULL, author, title, number",
    "inventory": "inventory IS NULL, inventory, number",
    "shelf": "shelf IS NULL, shelf, title, number",
}
_FACET_TABLES = {
    "year": "briefs",
    "type": "briefs",
    "language": "briefs",
    "branch": "copies",
    "status": "copies",
}


class Hits:
    """A query compiled once and asked as often as needed. Nothing is read until it is asked for."""

    def __init__(self, catalogue: Database, query: Query) -> None:
        self._catalogue = catalogue
        self._statement = catalogue.words.compile(query)
        self._answers: dict[str, list[int]] = {}

    def _rows(self, select: str, **parameters: Any) -> list[Any]:
        statement = self._statement
        return self._catalogue.rows(f"{statement.prelude} {select}", statement.parameters | parameters)

    def _joined(self, table: str) -> str:
        return table if self._statement.everything else f"hits /* then */ JOIN {table} USING (number)"

    def _remembered(self, select: str, most: int) -> list[int]:
        if select not in self._answers:
            self._answers[select] = [number for (number,) in self._rows(select, most=most)]
        return self._answers[select]

    @cached_property
    def _opening(self) -> tuple[list[int], int | None]:
        return self._catalogue.words.opening(self._statement)

    def count(self, are_many: bool = False) -> int:
        if not are_many and (known := self._opening[1]) is not None:
            return known
        source = "records" if self._statement.everything else "hits"
        return int(self._rows(f"SELECT count(*) FROM {source}{self._statement.often}")[0][0])

    def exist(self) -> bool:
        return bool(self._rows(f"SELECT 1 FROM hits LIMIT 1{self._statement.often}"))

    def numbers(self, order: str = "number", limit: int | None = None) -> Sequence[int]:
        """Eight bytes for each, so that even a whole catalogue can be held."""
        if order == "number":
            first, count = self._opening
            if len(first) == count or _most(limit) <= len(first):
                return array("q", first[:limit])
        source = "hits" if order == "number" else self._joined("briefs")
        read = self._catalogue.rows if limit is not None and limit <= _HELD else self._catalogue.stream
        rows = read(
            f"{self._statement.prelude} SELECT number FROM {source} ORDER BY {_ORDERS[order]} LIMIT :most",
            self._statement.parameters | {"most": _most(limit)},
        )
        return array("q", (number for (number,) in rows))

    def closest_first(self, limit: int | None, latest: bool = True) -> Sequence[int]:
        """Shortest title first, since the words are more of it.

        Of many hits only the latest are sorted, or else the earliest, which the index gives sooner.
        """
        some = f"SELECT number FROM hits ORDER BY 1 {'DESC' * latest} LIMIT :most"
        closest = self._remembered(
            f"SELECT number FROM ({some}) AS chosen /* then */ JOIN briefs USING (number)"
            f" ORDER BY {_LENGTH}, number{self._statement.often}",
            _SORTED,
        )
        if len(closest) < _SORTED or (limit is not None and limit <= _SORTED):
            return closest[:limit]
        return closest + [number for (number,) in self._rows(some, most=_most(limit))[_SORTED:]]

    @property
    def are_few(self) -> bool:
        """Few enough to weigh every one."""
        known = self._opening[1]
        return (len(self.numbers(limit=_SORTED)) if known is None else known) < _SORTED

    def counts(self, facet: str) -> list[tuple[Any, int]]:
        """The hits of each year, type, language, branch or copy status, most frequent first."""
        return self._rows(
            f"SELECT {facet}, count(DISTINCT number) FROM {self._joined(_FACET_TABLES[facet])}"
            f" WHERE CAST({facet} AS TEXT) != '' GROUP BY 1 ORDER BY 2 DESC, 1"
        )

    def best(self, tokens: Sequence[str], weights: Mapping[str, float], limit: int | None) -> Sequence[int]:
        """The hits that have any of these tokens, most relevant first, with a weight for each column."""
        return array("q", self._catalogue.words.best(self._statement, tokens, weights, _most(limit)))


def _most(limit: int | None) -> int:
    return NO_LIMIT if limit is None else min(limit, NO_LIMIT)
