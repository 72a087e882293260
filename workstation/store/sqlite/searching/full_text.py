"""Keeping and asking the FTS5 tables. `store.engine.WordIndex` says what each method does."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from workstation.store.engine import Statement
from workstation.store.indexes.words import COLUMNS, Keys
from workstation.store.searching.expressions import LAST, Bind, Either, Expression, Source
from workstation.store.searching.word_index import Questions, phrases_of
from workstation.store.sqlite.searching.spelling import spelt

# Each has a table, `author_words`, of the words of its headings.
_HEADING_ROLES = ("author", "subject")
_TABLES = {
    "records": "words",
    "author": "author_words",
    "subject": "subject_words",
    "forms": "authority_words",
}


class FullText(Questions):
    gives_in_order = True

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

    def select(self, source: Source, expression: Expression, bind: Bind) -> str:
        return f"SELECT rowid AS number FROM {_TABLES[source]}({bind(spelt(expression))})"

    def beginning_with(self, start: str) -> Iterable[str]:
        # Marked tokens sort before `0`.
        sql = "SELECT term FROM vocabulary WHERE term >= ? AND term < ?"
        return (word for (word,) in self._catalogue.stream(sql, (start or "0", start + LAST)))

    def best(
        self, among: Statement, tokens: Sequence[str], weights: Mapping[str, float], limit: int
    ) -> list[int]:
        where = "" if among.everything else "WHERE +rowid IN hits"
        scale = ", ".join(str(float(weights[column])) for column in COLUMNS)
        rows = self._catalogue.rows(
            f"{among.prelude} SELECT rowid FROM words(:tokens) {where}"
            f" ORDER BY bm25(words, {scale}), rowid LIMIT :most",
            among.parameters | {"tokens": spelt(Either(phrases_of(tokens))), "most": limit},
        )
        return [number for (number,) in rows]

    def add_forms(self, forms: Iterable[tuple[int, str]]) -> None:
        self._catalogue.execute_many("INSERT INTO authority_words (rowid, key) VALUES (?, ?)", forms)

    def remove_forms(self, forms: Iterable[tuple[int, str]]) -> None:
        sql = "INSERT INTO authority_words (authority_words, rowid, key) VALUES ('delete', ?, ?)"
        self._catalogue.execute_many(sql, forms)
