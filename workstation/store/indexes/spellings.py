"""Every word of the catalogue with its number of records, to be looked up by beginning, ending or sound.

The word index has the same words, but it reads a word's records to count them, and cannot go backwards.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from workstation.matching.sounds import sound_of
from workstation.record.marc import Record
from workstation.store.database import Database
from workstation.store.engine import OFTEN
from workstation.store.fingerprints import UNFOUNDED, Facts
from workstation.store.indexes import words as word_index

TABLES = ("spellings",)
Counts = dict[str, int]
"""Words, each with the number of records that have it."""

_LAST = "\U0010ffff"
_SELECT = "SELECT word, records FROM spellings WHERE"
_BEGINNING = "word >= :start AND word < :start || :last"
_ENDING = "backwards >= :end AND backwards < :end || :last"


def keys(record: Record) -> str:
    *texts, _codes = word_index.keys(record)
    return " ".join(set("".join(texts).split()))


def _counted(entries: Sequence[tuple[int, str]]) -> Counts:
    counts = Counter(" ".join([text for _number, text in entries]).split())
    return {word: counts[word] for word in sorted(counts) if is_kept(word)}


def is_kept(word: str) -> bool:
    """Nobody misspells a number or a single letter."""
    return len(word) > 1 and word.isalpha()


def add(catalogue: Database, entries: Sequence[tuple[int, str]]) -> None:
    added = _counted(entries)
    known = counts(catalogue, added)
    catalogue.execute_many(
        "UPDATE spellings SET records = records + ? WHERE word = ?", [(added[word], word) for word in known]
    )
    catalogue.execute_many(
        "INSERT INTO spellings VALUES (?, ?, ?, ?)",
        [(word, records, word[::-1], sound_of(word)) for word, records in added.items() if word not in known],
    )


def remove(catalogue: Database, entries: Sequence[tuple[int, str]]) -> None:
    removed = _counted(entries)
    catalogue.execute_many(
        "UPDATE spellings SET records = records - ? WHERE word = ?",
        [(n, word) for word, n in removed.items()],
    )
    catalogue.execute(
        "DELETE FROM spellings WHERE word IN (SELECT value FROM listed(?)) AND records <= 0", (list(removed),)
    )


def contents(catalogue: Database) -> Facts:
    for word, records, *derived in catalogue.stream("SELECT * FROM spellings"):
        yield (word, records) if records and derived == [word[::-1], sound_of(word)] else UNFOUNDED


def expected(entries: Sequence[tuple[int, str]]) -> Facts:
    return _counted(entries).items()


def counts(catalogue: Database, wanted: Iterable[str]) -> Counts:
    """Those of these words that the catalogue has."""
    sql = f"SELECT word, records FROM listed(?) /* then */ JOIN spellings ON word = value{OFTEN}"
    return dict(catalogue.rows(sql, (list(wanted),)))


def beginning_with(catalogue: Database, start: str) -> Counts:
    return dict(catalogue.rows(f"{_SELECT} {_BEGINNING}", {"start": start, "last": _LAST}))


def sounding_like(catalogue: Database, word: str) -> Counts:
    return dict(catalogue.rows(f"{_SELECT} sound = ?", (sound_of(word),)))


def sharing_an_end(catalogue: Database, word: str, start: str, end: str, slips: int) -> Counts:
    """Words of about this one's length that begin so, or end so and have one of its first two letters."""
    near = "length(word) BETWEEN :shortest AND :longest"
    alike = "(substr(word, 1, 1) IN (:first, :second) OR substr(word, 2, 1) IN (:first, :second))"
    rows = catalogue.rows(
        f"{_SELECT} {_BEGINNING} AND {near} UNION ALL {_SELECT} {_ENDING} AND {near} AND {alike}",
        {
            "start": start, "end": end[::-1], "last": _LAST, "first": word[0], "second": word[1],
            "shortest": len(word) - slips, "longest": len(word) + slips,
        },
    )  # fmt: skip
    return dict(rows)
