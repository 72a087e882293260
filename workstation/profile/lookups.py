"""Lookup tables: what may be typed in a field, what happens then, and what is written."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal

from workstation.language import N_
from workstation.profile.worksheet import NO_WORDS, Wording
from workstation.record.text import fold
lazy from workstation.profile.codes import code_list

Action = Literal["accept", "warn", "confirm", "reject"]
ACTIONS: dict[Action, str] = {
    "accept": N_("accept"),
    "warn": N_("warn"),
    "confirm": N_("ask to confirm"),
    "reject": N_("reject"),
}


@dataclass(frozen=True, slots=True)
class LookupEntry:
    values: tuple[str, ...]
    name: Wording = NO_WORDS
    action: Action = "accept"
    message: Wording = NO_WORDS
    translation: Wording | None = None
    """What is written into the record; the first value when there is none."""
    french: str = ""
    obsolete: bool = False

    def written(self, cataloguing_language: str) -> str:
        if self.translation is None:
            return self.values[0]
        return self.translation.in_language(cataloguing_language)

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (str(self.name), *self.name, self.french))))


@dataclass(frozen=True)
class Lookup:
    name: str
    title: Wording
    entries: tuple[LookupEntry, ...] = ()
    codes: str = ""
    """A MARC code list whose codes follow the entries."""
    otherwise: Action = "reject"
    """What becomes of a value that is not in the table."""
    message: Wording = NO_WORDS

    def all_entries(self) -> Iterator[LookupEntry]:
        """The table's own entries, then the codes. An entry for a code takes that code's place and name."""
        codes = {entry.values[0]: entry for entry in _code_entries(self.codes)} if self.codes else {}
        for entry in self.entries:
            code = codes.pop(entry.values[0], None)
            if code and entry.translation is None:
                entry = replace(entry, name=entry.name or code.name, french=code.french)
            yield entry
        yield from codes.values()

    def find(self, typed: str) -> LookupEntry | None:
        """The entry with this value; failing that, the only one of this name."""
        if not (key := value_key(typed)):
            return None
        if key in self._by_value:
            return self._by_value[key]
        named = [entry for entry in self._by_name.get(key, ()) if not entry.obsolete]
        named = [entry for entry in named if entry.action != "reject"] or named
        return named[0] if len(named) == 1 else None

    def search(self, query: str) -> list[LookupEntry]:
        """Entries that can be chosen and have every word of the query, in any language, best first."""
        wanted = fold(query)
        exact = self._by_value.get(value_key(query))
        ranked = []
        for position, (entry, names, text) in enumerate(self._searchable):
            if entry is exact or (exact and exact.translation == Wording(entry.values[0], entry.values[0])):
                rank = 0
            elif not all(word in text for word in wanted.split()):
                continue
            elif wanted in names:
                rank = 1
            elif any(name.startswith(wanted) for name in names):
                rank = 2
            else:
                rank = 3 if f" {wanted}" in text else 4
            ranked.append((rank, fold(str(entry.name)) if self.codes else "", position, entry))
        return [entry for *_order, entry in sorted(ranked)]

    @cached_property
    def _by_value(self) -> dict[str, LookupEntry]:
        found: dict[str, LookupEntry] = {}
        for entry in self.all_entries():
            for value in entry.values:
                found.setdefault(value_key(value), entry)
        # What an entry writes must be accepted, as it stands, when the record is opened again.
        for entry in self.entries:
            for text in filter(None, entry.translation or ()):
                found.setdefault(value_key(text), replace(entry, translation=Wording(text, text)))
        return found

    @cached_property
    def _by_name(self) -> dict[str, list[LookupEntry]]:
        found: dict[str, list[LookupEntry]] = {}
        for entry in self.all_entries():
            for name in set(map(value_key, entry.names)):
                found.setdefault(name, []).append(entry)
        return found

    @cached_property
    def _searchable(self) -> list[tuple[LookupEntry, list[str], str]]:
        return [
            (entry, names := list(map(fold, entry.names)), " ".join(["", *names, *map(fold, entry.values)]))
            for entry in self.all_entries()
            # Beside a code list, an entry without a name only steers a slip to the right code.
            if entry.action != "reject" and not entry.obsolete and (entry.name or not self.codes)
        ]


def value_key(text: str) -> str:
    return fold(text) or text.strip()


@cache
def _code_entries(name: str) -> tuple[LookupEntry, ...]:
    return tuple(
        LookupEntry(
            (code.code,),
            Wording(code.en, code.es),
            "confirm" if code.obsolete else "accept",
            french=code.fr,
            obsolete=code.obsolete,
        )
        for code in code_list(name).values()
    )
