"""Spellings that match what is being changed only once folded. They change only if they are taken."""

from collections import Counter
from collections.abc import Callable, Collection
from typing import NamedTuple

from workstation.record.heading_keys import as_spelt
from workstation.record.marc import Record

EVERY = "*"
"""Among the spellings taken, it stands for all of them."""


class Spelling(NamedTuple):
    text: str
    records: int
    taken: bool


class OtherSpellings:
    """Answers for one run over the records, and remembers what it was asked."""

    def __init__(self, taken: Collection[str] = ()) -> None:
        self._every = EVERY in taken
        self._taken = set(map(as_spelt, taken))
        self._texts: dict[str, str] = {}
        self._records: Counter[str] = Counter()
        self._in_record: set[str] = set()

    def takes(self, text: str) -> bool:
        spelt = as_spelt(text)
        self._texts.setdefault(spelt, text)
        self._in_record.add(spelt)
        return self._every or spelt in self._taken

    def counting(self, alter: Callable[[Record], Record]) -> Callable[[Record], Record]:
        def counted(record: Record) -> Record:
            self._in_record.clear()
            altered = alter(record)
            self._records.update(sorted(self._in_record))
            return altered

        return counted

    def met(self) -> tuple[Spelling, ...]:
        """The most used first."""
        return tuple(
            Spelling(self._texts[spelt], records, self._every or spelt in self._taken)
            for spelt, records in self._records.most_common()
        )
