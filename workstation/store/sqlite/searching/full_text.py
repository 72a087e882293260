"""The word index, in FTS5. `store.engine.WordIndex` says what each method does."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from workstation.record.text import spaced
from workstation.store.database import Database
from workstation.store.engine import Statement
from workstation.store.indexes.words import COLUMNS, FIELD_END, Keys
from workstation.store.query import Query
from workstation.store.sqlite.searching.compiler import compile_query
from workstation.store.sqlite.searching.vocabulary import both, direct, either, phrase, quoted

# Each has a table, `author_words`, of the words of its headings.
_HEADING_ROLES = ("author", "subject")


class FullText:
    def __init__(self, catalogue: Database) -> None:
        self._catalogue = catalogue

    def add(self, entries: Sequence[tuple[int, Keys]]) -> None:
        self._write(None, entries)

    def remove(self, entries: Sequence[tuple[int, Keys]]) -> None:
        self._write("delete", entries)

    def _write(self, command: str | None, entries: Sequence[tuple[int, Keys]]) -> None:
        # Indexes are written in the order of their names, so `headings` has had its turn.
        for role in _HEADING_ROLES:
            self._catalogue.execute(
                f"INSERT INTO {role}_words ({role}_words, rowid, terms)"
                " SELECT command, heading, key FROM heading_moves WHERE role = ?"
                " ORDER BY command IS NULL, heading",
                (role,),
            )
        self._catalogue.execute("DELETE FROM heading_moves")
        # FTS5 writes a segment whenever a row number goes down.
        self._catalogue.execute_many(
            f"INSERT INTO words (words, rowid, {', '.join(COLUMNS)}) VALUES (?, ?{', ?' * len(COLUMNS)})",
            [(command, number, *texts) for number, texts in sorted(entries)],
        )

    def clear(self) -> None:
        for table in ("words", *(f"{role}_words" for role in _HEADING_ROLES)):
            self._catalogue.execute(f"INSERT INTO {table} ({table}) VALUES ('delete-all')")
        self._catalogue.execute("DELETE FROM heading_moves")

    def contents(self) -> Iterable[tuple[Any, ...]]:
        """A digest of where each word occurs; the places themselves are over a hundred for every record."""
        yield from self._catalogue.stream(
            "SELECT term, count(*), sum(doc), sum((doc % 1009 + 1) * (offset + unicode(col) * length(col)))"
            " FROM word_places GROUP BY term"
        )
        for role in _HEADING_ROLES:
            yield from self._catalogue.stream(
                "SELECT ?, term, count(*), sum(instr(coalesce(plain, key), term))"
                f" FROM {role}_word_places LEFT JOIN headings ON id = doc GROUP BY term",
                (role,),
            )

    def compile(self, query: Query) -> Statement:
        return compile_query(self._catalogue, query)

    def best(
        self, among: Statement, tokens: Sequence[str], weights: Mapping[str, float], limit: int
    ) -> list[int]:
        where = "" if among.everything else "WHERE +rowid IN hits"
        scale = ", ".join(str(float(weights[column])) for column in COLUMNS)
        rows = self._catalogue.rows(
            f"{among.prelude} SELECT rowid FROM words(:tokens) {where}"
            f" ORDER BY bm25(words, {scale}), rowid LIMIT :most",
            among.parameters | {"tokens": _any_token(tokens), "most": limit},
        )
        return [number for (number,) in rows]

    def records_with(self, tokens: Iterable[str]) -> int:
        return int(self._catalogue.value("SELECT count(*) FROM words(?)", (_any_token(tokens),)))

    def begins_a_title(self, words: Sequence[str], whole: bool = False) -> bool:
        start = phrase([*words, FIELD_END] if whole else words)
        return bool(self._matching("words", f"title: ^ {start}", 1))

    def headings_with(self, role: str, starts: Iterable[str], limit: int) -> list[int]:
        return self._matching(f"{role}_words", both(quoted(start) + "*" for start in starts), limit)

    def add_forms(self, forms: Iterable[tuple[int, str]]) -> None:
        self._catalogue.execute_many("INSERT INTO authority_words (rowid, key) VALUES (?, ?)", forms)

    def remove_forms(self, forms: Iterable[tuple[int, str]]) -> None:
        sql = "INSERT INTO authority_words (authority_words, rowid, key) VALUES ('delete', ?, ?)"
        self._catalogue.execute_many(sql, forms)

    def forms_with(self, words: Iterable[str], limit: int) -> list[int]:
        return self._matching("authority_words", both(map(direct, words)), limit)

    def _matching(self, table: str, expression: str, limit: int) -> list[int]:
        rows = self._catalogue.rows(f"SELECT rowid FROM {table}(?) LIMIT ?", (expression, limit))
        return [number for (number,) in rows]


def _any_token(tokens: Iterable[str]) -> str:
    return either(quoted(token if token[0] == "#" else spaced(token)) for token in tokens)
