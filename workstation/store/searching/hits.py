"""The records that a query finds: how many, which, and how they divide."""

from array import array
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from workstation.store.catalogue import Catalogue
from workstation.store.indexes.words import COLUMNS
from workstation.store.query import Query
from workstation.store.sqlite.searching.compiler import compile_query
from workstation.store.sqlite.searching.vocabulary import either, quoted

_FEW = 50
_ORDERS = {
    "number": "number",
    "title": "title, number",
    "author": "author IS NULL, author, title, number",
    "date": "year DESC, author IS NULL, author, title, number",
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


def last_write(catalogue: Catalogue) -> int:
    """Changes whenever a record does, so a screen can tell that its hits may be stale."""
    return int(catalogue.value("SELECT max(id) FROM versions") or 0)


class Hits:
    """A query compiled once and asked as often as needed. Nothing is read until it is asked for."""

    def __init__(self, catalogue: Catalogue, query: Query) -> None:
        self._catalogue = catalogue
        self._statement = compile_query(catalogue, query)

    def _rows(self, select: str, **parameters: Any) -> list[Any]:
        statement = self._statement
        return self._catalogue.rows(f"{statement.prelude} {select}", statement.parameters | parameters)

    def _joined(self, table: str) -> str:
        return table if self._statement.everything else f"hits CROSS JOIN {table} USING (number)"

    @cached_property
    def _first(self) -> list[int]:
        """Most searches find few records, and then one pass gives both the count and the page."""
        return [
            number for (number,) in self._rows("SELECT number FROM hits ORDER BY 1 LIMIT :most", most=_FEW)
        ]

    def count(self) -> int:
        if len(self._first) < _FEW:
            return len(self._first)
        source = "records" if self._statement.everything else "hits"
        return int(self._rows(f"SELECT count(*) FROM {source}")[0][0])

    def exist(self) -> bool:
        return bool(self._rows("SELECT 1 FROM hits LIMIT 1"))

    def numbers(self, order: str = "number", limit: int | None = None) -> Sequence[int]:
        """Eight bytes for each, so that even a whole catalogue can be held."""
        if order == "number" and (len(self._first) < _FEW or (limit is not None and limit <= _FEW)):
            return array("q", self._first[:limit])
        source = "hits" if order == "number" else self._joined("briefs")
        rows = self._catalogue.stream(
            f"{self._statement.prelude} SELECT number FROM {source} ORDER BY {_ORDERS[order]} LIMIT :most",
            self._statement.parameters | {"most": -1 if limit is None else min(limit, 2**62)},
        )
        return array("q", (number for (number,) in rows))

    def counts(self, facet: str) -> list[tuple[Any, int]]:
        """The hits of each year, type, language, branch or copy status, most frequent first."""
        return self._rows(
            f"SELECT {facet}, count(DISTINCT number) FROM {self._joined(_FACET_TABLES[facet])}"
            f" WHERE {facet} != '' GROUP BY 1 ORDER BY 2 DESC, 1"
        )

    def best(self, tokens: Sequence[str], weights: Mapping[str, float], limit: int | None) -> Sequence[int]:
        """The hits that have any of these tokens, by SQLite's BM25 with a weight for each column."""
        among = "" if self._statement.everything else "WHERE +rowid IN hits"
        scale = ", ".join(str(float(weights[column])) for column in COLUMNS)
        rows = self._rows(
            f"SELECT rowid FROM words(:tokens) {among} ORDER BY bm25(words, {scale}), rowid LIMIT :most",
            tokens=either(map(quoted, tokens)),
            most=-1 if limit is None else min(limit, 2**62),
        )
        return array("q", (number for (number,) in rows))
