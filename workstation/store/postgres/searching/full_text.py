"""Keeping and asking `words` and `lexemes`. `store.engine.WordIndex` says what each method does."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.engine import Statement
from workstation.store.fingerprints import UNFOUNDED, Facts, each_once
from workstation.store.indexes.spellings import is_kept
from workstation.store.indexes.words import COLUMNS, Keys
from workstation.store.postgres.searching import relevance
from workstation.store.postgres.searching.spelling import LONGEST_WORD, VECTOR, Spelling, shortened, stored
from workstation.store.postgres.tables import WORD_INDEX
from workstation.store.searching.expressions import LAST, Bind, Expression, Source
from workstation.store.searching.word_index import Questions, phrases_of

_INSERT = f"INSERT INTO words VALUES (?, ?{', ?' * len(COLUMNS)})"
_LISTED = "WHERE number IN (SELECT value FROM listed(?))"
_INDEX = f"INSERT INTO lexemes (number, vector) SELECT number, {VECTOR} FROM words {_LISTED}"
_PENDING = "SELECT set_config('gin_pending_list_limit', ?, TRUE)"
_OPENING = (
    "SELECT array_to_string(numbers[1 : 200], ' '), cardinality(numbers)"
    " FROM (SELECT ARRAY(SELECT number FROM hits ORDER BY 1) AS numbers OFFSET 0) AS sorted"
)
# Of a tsvector.
_MOST_BYTES = 2**20 - 1


class FullText(Questions):
    def add(self, entries: Sequence[tuple[int, Keys]]) -> None:
        if not entries:
            return
        rows = [_row(*entry) for entry in entries]
        self._catalogue.execute_many(_INSERT, rows)
        # New entries wait in a list that every search reads through, and are filed together once it is
        # over its limit. A batch is left to gather, and its last row has it filed.
        numbers = [number for number, _keys in entries]
        for limit, some in (("64MB", numbers[:-1]), ("64kB", numbers[-1:])):
            if some:
                self._catalogue.execute(_PENDING, (limit,))
                self._catalogue.execute(_INDEX, (some,))
        self._count(entries, sum(row[1] for row in rows), 1)

    def remove(self, entries: Sequence[tuple[int, Keys]]) -> None:
        if not entries:
            return
        numbers = [number for number, _keys in entries]
        for table in ("words", "lexemes"):
            self._catalogue.execute(f"DELETE FROM {table} {_LISTED}", (numbers,))
        words = self._count(entries, sum(_row(*entry)[1] for entry in entries), -1)
        self._catalogue.execute(
            "DELETE FROM other_words WHERE word = ANY (?::text[]) AND records <= 0", (words,)
        )

    def _count(self, entries: Sequence[tuple[int, Keys]], size: int, sign: int) -> list[str]:
        self._catalogue.execute(
            "INSERT INTO word_totals AS old VALUES (1, ?, ?) ON CONFLICT (id)"
            " DO UPDATE SET records = old.records + excluded.records, size = old.size + excluded.size",
            (sign * len(entries), sign * size),
        )
        counts = _other_words(entries)
        self._catalogue.execute(
            "INSERT INTO other_words AS old SELECT * FROM unnest(?::text[], ?::bigint[]) ON CONFLICT (word)"
            " DO UPDATE SET records = old.records + excluded.records",
            (list(counts), [sign * count for count in counts.values()]),
        )
        return list(counts)

    def tidy(self, added: int) -> None:
        """Until the server next counts its tables, terminals would keep the plans made for small ones."""
        if self._is_a_large_load(added):
            self._catalogue.engine.take_stock()

    def clear(self) -> None:
        for table in WORD_INDEX:
            self._catalogue.execute(f"DELETE FROM {table}")

    def contents(self) -> Facts:
        yield from each_once(self._catalogue.stream("SELECT * FROM words"))
        unlike = f"words FULL JOIN lexemes USING (number) WHERE vector IS DISTINCT FROM {VECTOR}"
        if self._catalogue.rows(f"SELECT FROM {unlike} LIMIT 1"):
            yield UNFOUNDED
        for word, records in self._catalogue.stream("SELECT * FROM other_words"):
            yield (word, records) if records else UNFOUNDED
        for records, size in self._catalogue.rows("SELECT records, size FROM word_totals"):
            yield from (("all records", records), ("all words", size))

    @staticmethod
    def expected(entries: Sequence[tuple[int, Keys]]) -> Facts:
        rows = [_row(*entry) for entry in entries]
        yield from each_once(rows)
        yield from _other_words(entries).items()
        yield from (("all records", len(rows)), ("all words", sum(row[1] for row in rows)))

    def select(self, source: Source, expression: Expression, bind: Bind) -> str:
        return Spelling(source, bind).select(expression)

    def beginning_with(self, start: str) -> Iterable[str]:
        begun = "WHERE word >= :start AND word < :end"
        rows = self._catalogue.rows(
            f"SELECT string_agg(word, ' ') FROM"
            f" (SELECT word FROM spellings {begun} UNION ALL SELECT word FROM other_words {begun}) AS begun",
            {"start": start, "end": start + LAST},
        )
        return str(rows[0][0] or "").split()

    def opening(self, among: Statement) -> tuple[list[int], int | None]:
        """GIN finds every hit before it gives the first, so the count and a long list cost little more."""
        if among.everything:
            return super().opening(among)
        rows = self._catalogue.rows(f"{among.prelude} {_OPENING}{among.often}", among.parameters)
        first, count = rows[0] if rows else ("", 0)
        return list(map(int, first.split())), count

    def best(
        self, among: Statement, tokens: Sequence[str], weights: Mapping[str, float], limit: int
    ) -> list[int]:
        return relevance.best(self._catalogue, among, phrases_of(tokens), weights, limit)

    def add_forms(self, forms: Iterable[tuple[int, str]]) -> None:
        """The server indexes the table itself."""

    def remove_forms(self, forms: Iterable[tuple[int, str]]) -> None:
        """The server indexes the table itself."""


def _row(number: int, keys: Keys) -> tuple[Any, ...]:
    columns = [
        text.split() if len(text) <= LONGEST_WORD else list(map(shortened, text.split())) for text in keys
    ]
    if sum(map(len, keys)) > _MOST_BYTES // 16:
        _check_size(number, columns)
    return number, sum(map(len, columns)), *map(stored, columns)


def _check_size(number: int, columns: list[list[str]]) -> None:
    distinct = [*map(set, columns), {word for column in columns for word in column}]
    if sum(len(word.encode()) + 1 for words in distinct for word in words) > _MOST_BYTES:
        raise AsientoError(
            _(
                "Record {number} has more different words than PostgreSQL can index in one record, "
                "about 50,000. Shorten its longest notes."
            ).format(number=number)
        )


def _other_words(entries: Sequence[tuple[int, Keys]]) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for _number, keys in entries:
        counts.update(set(" ".join(keys).split()))
    return {shortened(word): n for word, n in counts.items() if not is_kept(word) and word[0] != "#"}
