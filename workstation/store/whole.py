"""Copying every table of one catalogue into another of the same format, whatever their engines."""

from collections.abc import Iterable
from typing import Any

from workstation.parallel import chunks, ordered_map
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.store import migrations, records
from workstation.store.authority import authority_forms
from workstation.store.database import Database
from workstation.store.indexes import words
from workstation.store.reindexing import BATCH


def copy(source: Database, target: Database, progress: Progress = unwatched) -> None:
    """Inside a snapshot of the one and a transaction of the other, which holds nothing but documents."""
    total, done = 2 * records.count(source), 0
    target.execute("DELETE FROM documents")
    for table, columns in source.engine.tables().items():
        insert = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))})"
        for rows in chunks(source.stream(_select(table, columns)), 2000):
            target.execute_many(insert, rows)
            progress(done := done + len(rows) * (table == "briefs"), total)
    # Each engine has a word index of its own. That of an older format is built when it is upgraded.
    if not migrations.is_older(source):
        target.words.add_forms(target.rows(authority_forms.WORDS))
        current = ((stored.number, stored.record) for stored in records.every(source))
        for entries in ordered_map(_words, chunks(current, BATCH)):
            target.words.add(entries)
            progress(done := done + len(entries), total)
    target.engine.take_stock()


def _words(batch: list[tuple[int, Record]]) -> list[tuple[int, words.Keys]]:
    return [(number, words.keys(record)) for number, record in batch]


def differing(one: Database, other: Database) -> list[str]:
    """The tables whose rows are not the same in both."""
    return [
        table
        for table, columns in one.engine.tables().items()
        if _fingerprint(one.stream(_select(table, columns)))
        != _fingerprint(other.stream(_select(table, columns)))
    ]


def _select(table: str, columns: list[str]) -> str:
    return f"SELECT {', '.join(columns)} FROM {table}"


def _fingerprint(rows: Iterable[tuple[Any, ...]]) -> int:
    return sum(hash(repr(row)) for row in rows)
