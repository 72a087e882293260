"""Work over every record, kept in the user's cache folder so that the next run reads only what changed."""

import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from workstation.progress import Progress
from workstation.resources import Cached
from workstation.store import records
from workstation.store.address import local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

_BATCH = 200
_RULES = ("record", "matching", "authority", "intake")


def cached(catalogue: Catalogue, name: str) -> Cached:
    """It lasts until the program's rules change."""
    sources = sorted(path for part in _RULES for path in Path(__file__).parents[1].glob(f"{part}/*.py"))
    return Cached(f"{name}-{zlib.crc32(ascii(local_stand_in(catalogue.path)).encode()):08x}", sources)


def _version(catalogue: Catalogue, moment: int) -> list[Any]:
    """After a restore, or in another library at this address, the same moment has another version or none."""
    rows = catalogue.rows("SELECT number, version, at, digest FROM versions WHERE id = ?", (moment,))
    return [tuple(row) for row in rows]


class Sweep:
    """What the last run found, and which records are still to be read. Use it inside one snapshot."""

    def __init__(self, catalogue: Catalogue, name: str) -> None:
        self._catalogue, self._cached = catalogue, cached(catalogue, name)
        self._total = records.count(catalogue)
        last: Any = self._cached.read() or (0, None, (), {})
        since, version, pending, found = last
        self._since: int = since
        self.changed: set[int] = set()
        """The records that have been added, edited or deleted since. The caller makes them pending."""
        if follows := version == _version(catalogue, self._since):
            written = catalogue.stream("SELECT number FROM versions WHERE id > ?", (self._since,))
            self.changed = {number for (number,) in written}
        if not follows or len(self.changed) > max(self._total // 2, _BATCH):
            self.changed, pending, found = set(), records.numbers(catalogue), {}
        self.pending = set(pending)
        self.found: dict[Any, Any] = found
        """The caller's, of built-in types. It holds nothing of a pending record."""

    def as_they_were(self, numbers: Iterable[int]) -> Iterator[Stored]:
        return records.as_of(self._catalogue, numbers, self._since)

    def batches(self, progress: Progress) -> Iterator[list[int]]:
        """The pending records, oldest first. What is found is kept at the end, or when `progress` cancels."""
        left = sorted(self.pending, reverse=True)
        while left:
            try:
                progress(max(self._total - len(left), 0), self._total)
            except Exception:
                self._keep(left)
                raise
            yield left[-_BATCH:]
            del left[-_BATCH:]
        if self.pending:
            self._keep(left)

    def _keep(self, left: list[int]) -> None:
        moment = records.moment(self._catalogue)
        self._cached.write((moment, _version(self._catalogue, moment), left, self.found))
