"""Numbered sets: the searches made so far, which later ones can name as S1, S2…

A set stands for its conditions, not for the records it found, so it is as fresh as the catalogue.
"""

import json
import os
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from platformdirs import user_state_path

from workstation.errors import AsientoError
from workstation.files import writing
from workstation.search.consultation import Request, Results, described
from workstation.search.parser import parse
from workstation.search.query_text import written
from workstation.store.address import local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.store.query import Query

_KEPT = 200
_IDLE_SECONDS = 12 * 3600


@dataclass(frozen=True, slots=True)
class NumberedSet:
    number: int
    label: str
    """What was asked, as the person would recognise it."""
    query: str
    """The same in the command language, with any other set written out."""
    total: int


class NumberedSets(Mapping[int, Query]):
    """Those of one screen or request, in memory; or in a file, so that one command can follow another."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._requests: dict[int, Request] = {}

    @cached_property
    def sets(self) -> list[NumberedSet]:
        # Sets that cannot be read are no reason to refuse a search.
        with suppress(OSError, ValueError, TypeError):
            if self._path and time.time() - self._path.stat().st_mtime < _IDLE_SECONDS:
                return [NumberedSet(*row) for row in json.loads(self._path.read_bytes())]
        return []

    def __getitem__(self, number: int) -> Query:
        return parse({made.number: made.query for made in self.sets}[number])

    def __iter__(self) -> Iterator[int]:
        return (made.number for made in self.sets)

    def __len__(self) -> int:
        return len(self.sets)

    def add(self, request: Request, results: Results) -> NumberedSet:
        """A search that repeats the last one keeps its number."""
        text = written(results.query if request.narrower else results.asked)
        label, total = described(request), results.total
        last = self.sets[-1] if self.sets else None
        if last and last.query == text:
            self.sets.pop()
        made = NumberedSet(last.number + (last.query != text) if last else 1, label, text, total)
        self.sets[:] = [*self.sets[1 - _KEPT :], made]
        self._requests[made.number] = request
        self._requests.pop(made.number - _KEPT, None)
        self._keep()
        return made

    def request(self, number: int) -> Request:
        """A set as it was filled in, to run again or to alter."""
        return self._requests.get(number) or Request(f"S{number}")

    def clear(self) -> None:
        self.sets.clear()
        self._requests.clear()
        self._keep()

    def _keep(self) -> None:
        if self._path is None:
            return
        rows = [(made.number, made.label, made.query, made.total) for made in self.sets]
        with suppress(OSError, AsientoError):
            self._path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            with writing(self._path) as stream:
                stream.write(json.dumps(rows).encode())


def command_line_sets(catalogue: Catalogue) -> NumberedSets:
    """Like a shell's history, they are the user's and outside the catalogue: searching writes nothing."""
    name = f"{zlib.crc32(os.fsencode(local_stand_in(catalogue.path))):08x}.json"
    return NumberedSets(user_state_path("asiento") / "searches" / name)
