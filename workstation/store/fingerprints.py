"""Comparing an index with the records in constant memory, and without building it again.

Each side gives facts with weights. A fingerprint is their sum, so it is the same in any order, however the
facts are grouped, and in any process.
"""

from collections.abc import Iterable
from zlib import crc32

type Facts = Iterable[tuple[str, int]]

UNFOUNDED = ("a row that follows from no record", 1)
PRIME = 2147483647


def fingerprint(facts: Facts) -> int:
    return sum((crc32(fact.encode()) + 1) * weight for fact, weight in facts)


def each_once(rows: Iterable[tuple[object, ...]]) -> Facts:
    return ((repr(row), 1) for row in rows)
