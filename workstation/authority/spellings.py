"""Spellings that match what is being changed only once folded. They change only if they are taken."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from typing import NamedTuple

from workstation.record.heading_keys import as_spelt, plain_key, term_key
from workstation.record.marc import Record
from workstation.record.text import nfc

EVERY = "*"
"""Among the spellings taken, it stands for all of them."""
_INDEX_NAME = re.compile(r"\w+\s*[<>=!]")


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

    def sparing(self, alter: Callable[[Record], Record], search: str) -> Callable[[Record], Record]:
        """A search for `pena` also finds `Peña`, and the other way round. Such a record is set apart."""
        sought = term_key(_INDEX_NAME.sub(" ", nfc(search))).split()
        typed = {word for word in sought if "n" in word or "ñ" in word}
        plain = set(map(plain_key, typed))

        def spared(record: Record) -> Record:
            if (altered := alter(record)) == record:
                return record
            text = " ".join(value for field in record.fields for _code, value in field.subfields)
            own = {word for word in term_key(text).split() if plain_key(word) in plain}
            met = set(map(plain_key, own & typed))
            taken = [self.takes(word) for word in sorted(own) if plain_key(word) not in met]
            return altered if all(taken) else record

        return spared if typed else alter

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
