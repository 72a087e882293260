"""The part of a word index that is the same in every engine. `store.engine.WordIndex` describes it."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

from workstation.record.text import spaced
from workstation.store.database import Database
from workstation.store.engine import Statement
from workstation.store.indexes.words import FIELD_END
from workstation.store.query import Query
from workstation.store.searching.compiler import compile_query
from workstation.store.searching.expressions import (
    Both,
    Either,
    Expression,
    Phrase,
    Source,
    Speller,
    Within,
    token,
)
from workstation.store.searching.patterns import apart
from workstation.store.searching.plans import Builder

# Most searches find fewer.
_FEW = 50
_LARGE_LOAD = 2000


class Questions(Speller):
    def __init__(self, catalogue: Database) -> None:
        self._catalogue = catalogue

    def _is_a_large_load(self, added: int) -> bool:
        return added >= max(_LARGE_LOAD, self._catalogue.highest_id("records", "number") // 10)

    def compile(self, query: Query) -> Statement:
        return compile_query(self._catalogue, self, query)

    def opening(self, among: Statement) -> tuple[list[int], int | None]:
        first = f"{among.prelude} SELECT number FROM hits ORDER BY 1 LIMIT {_FEW}"
        numbers = [number for (number,) in self._catalogue.rows(first, among.parameters)]
        return numbers, len(numbers) if len(numbers) < _FEW else None

    def records_with(self, tokens: Iterable[str]) -> int:
        return int(self._ask("count(*)", "records", Either(phrases_of(tokens)))[0])

    def begins_a_title(self, words: Sequence[str], whole: bool = False) -> bool:
        start = Phrase(apart([*words, FIELD_END] if whole else words), opens=True)
        return bool(self._ask("number", "records", Within(["title"], start), "LIMIT 1"))

    def headings_with(self, role: str, starts: Iterable[str], limit: int) -> list[int]:
        return self._first(cast(Source, role), [token(start, truncated=True) for start in starts], limit)

    def forms_with(self, words: Iterable[str], limit: int) -> list[int]:
        return self._first("forms", [token(word) for word in words], limit)

    def _first(self, source: Source, words: list[Phrase], limit: int) -> list[int]:
        return self._ask("number", source, Both(words), f"ORDER BY 1 LIMIT {limit}")

    def _ask(self, column: str, source: Source, expression: Expression, ending: str = "") -> list[Any]:
        return Builder(self._catalogue, self).found(column, source, expression, ending)


def phrases_of(tokens: Iterable[str]) -> list[Phrase]:
    """For the words and the codes that records are ranked by."""
    return [token(text if text[0] == "#" else spaced(text)) for text in tokens]
