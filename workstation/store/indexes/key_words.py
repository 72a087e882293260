"""Key words marked in abstracts as CDS/ISIS marks them, `<so>`. They are candidate descriptors."""

import re
from collections.abc import Sequence

from workstation.record.heading_keys import key_of
from workstation.record.marc import Record
from workstation.record.text import trim
from workstation.store.database import Database
from workstation.store.fingerprints import Facts, each_once

TABLES = ("key_words",)
_MARKED = re.compile(r"<([^\W\d_][^<>=/@\x1f]{1,78}[^<>=/\s])>")
# Abstracts copied from the web bring these with them.
_MARKUP = {"abstract", "bold", "div", "inf", "italic", "span", "strong", "sub", "sup"}


def keys(record: Record) -> dict[str, str]:
    return {
        key_of([marked]): trim(marked[0].upper() + marked[1:])
        for field in record.all("520")
        for marked in _MARKED.findall(field.content)
        if marked.lower() not in _MARKUP and f"</{marked}>" not in field.content
    }


def _rows(entries: Sequence[tuple[int, dict[str, str]]]) -> list[tuple[str, int, str]]:
    return [(key, number, text) for number, found in entries for key, text in found.items()]


def add(catalogue: Database, entries: Sequence[tuple[int, dict[str, str]]]) -> None:
    catalogue.execute_many("INSERT INTO key_words VALUES (?, ?, ?)", _rows(entries))


def remove(catalogue: Database, entries: Sequence[tuple[int, dict[str, str]]]) -> None:
    rows = [(key, number) for number, found in entries for key in found]
    catalogue.execute_many("DELETE FROM key_words WHERE key = ? AND number = ?", rows)


def contents(catalogue: Database) -> Facts:
    return each_once(catalogue.stream("SELECT * FROM key_words"))


def expected(entries: Sequence[tuple[int, dict[str, str]]]) -> Facts:
    return each_once(_rows(entries))
