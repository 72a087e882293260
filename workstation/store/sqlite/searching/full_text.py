"""Keeping and asking the FTS5 tables. `store.engine.WordIndex` says what each method does."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count, repeat
from operator import mul
from zlib import crc32

from workstation.store.engine import Statement
from workstation.store.fingerprints import Facts
from workstation.store.indexes.words import COLUMNS, Keys
from workstation.store.searching.expressions import LAST, Bind, Either, Expression, Source
from workstation.store.searching.word_index import Questions, phrases_of
from workstation.store.sqlite.searching.spelling import spelt

# Each has a table, `author_words`, of the words of its headings.
_HEADING_ROLES = ("author", "subject")
_OF_RECORDS = ("words", "author_words", "subject_words")
_PAGES_A_TURN = 1000
_SPREAD = 65521
_TABLES = {
    "records": "words",
    "author": "author_words",
    "subject": "subject_words",
    "forms": "authority_words",
}


class FullText(Questions):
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

    def tidy(self, added: int) -> None:
        """Each transaction leaves a segment, and a search looks for every word in every one."""
        catalogue = self._catalogue
        if not self._is_a_large_load(added):
            return
        for table in _OF_RECORDS:
            # A negative amount begins to merge them all, and a positive one goes on.
            for pages in chain([-_PAGES_A_TURN], repeat(_PAGES_A_TURN)):
                with catalogue.transaction():
                    before = catalogue.value("SELECT total_changes()")
                    catalogue.execute(f"INSERT INTO {table} ({table}, rank) VALUES ('merge', ?)", (pages,))
                    if catalogue.value("SELECT total_changes()") - before < 2:
                        break
                catalogue.give_way()

    def clear(self) -> None:
        for table in _OF_RECORDS:
            self._catalogue.execute(f"INSERT INTO {table} ({table}) VALUES ('delete-all')")
        self._catalogue.execute("DELETE FROM heading_moves")

    def contents(self) -> Facts:
        """A digest of where each word occurs; the places themselves are over a hundred for every record."""
        for word, places in self._catalogue.stream(
            f"SELECT term, sum((doc % {_SPREAD} + 1) * (offset + unicode(col) * length(col)))"
            " FROM word_places GROUP BY term"
        ):
            yield "places", crc32(word.encode()) * places
        # The words of headings follow from `headings`, which has its own check. These two cancel out.
        for role in _HEADING_ROLES:
            yield from self._catalogue.stream(f"SELECT term, sum(doc) FROM {role}_word_places GROUP BY term")
            sql = "SELECT id, coalesce(plain, key) FROM headings WHERE /* unindexed */ role = ?"
            for heading, key in self._catalogue.stream(sql, (role,)):
                yield from ((word, -heading) for word in key.replace("|", " ").split())

    @staticmethod
    def expected(entries: Sequence[tuple[int, Keys]]) -> Facts:
        for number, texts in entries:
            places = 0
            for column, text in zip(COLUMNS, texts, strict=True):
                if text:
                    marks = map(crc32, text.encode().split())
                    places += sum(map(mul, marks, count(ord(column[0]) * len(column))))
            yield "places", (number % _SPREAD + 1) * places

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
