"""The library's saved searches and its table of class areas."""

import base64
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass

from tinydb import where

from workstation.record.text import fold
from workstation.store import documents
from workstation.store.database import Database

_SEARCHES = "saved-searches"
_AREAS = "class-areas"


@dataclass(frozen=True, slots=True)
class SavedSearch:
    name: str
    query: str
    ranked_words: str
    narrower: bool
    ran_at: str
    found: str
    """The records it found then, as `packed` writes them."""
    any_word: bool = True
    """Whether a record with only some of the ranked words is a hit."""


@dataclass(frozen=True, slots=True)
class Area:
    name: str
    prefixes: tuple[str, ...]


def packed(numbers: Sequence[int]) -> str:
    """One bit for each record number, compressed: a search that finds everything stays small."""
    bits = bytearray(max(numbers, default=0) // 8 + 1)
    for number in numbers:
        bits[number // 8] |= 1 << number % 8
    return base64.b64encode(zlib.compress(bits)).decode()


def missing_from(found: str, numbers: Iterable[int]) -> list[int]:
    bits = zlib.decompress(base64.b64decode(found))
    return [n for n in numbers if n // 8 >= len(bits) or not bits[n // 8] >> n % 8 & 1]


def every(catalogue: Database) -> list[SavedSearch]:
    searches = [SavedSearch(**row) for row in documents.reading(catalogue, _SEARCHES).all()]
    return sorted(searches, key=lambda search: fold(search.name))


def put(catalogue: Database, search: SavedSearch) -> None:
    with documents.editing(catalogue, _SEARCHES) as database:
        database.upsert(asdict(search), where("name") == search.name)


def remove(catalogue: Database, name: str) -> None:
    with documents.editing(catalogue, _SEARCHES) as database:
        database.remove(where("name") == name)


def areas(catalogue: Database) -> list[Area] | None:
    """None while the library has not edited the table."""
    if not documents.revision(catalogue, _AREAS):
        return None
    return [Area(row["name"], tuple(row["prefixes"])) for row in documents.reading(catalogue, _AREAS).all()]


def put_areas(catalogue: Database, table: Iterable[Area]) -> None:
    with documents.editing(catalogue, _AREAS) as database:
        database.truncate()
        database.insert_multiple(map(asdict, table))
