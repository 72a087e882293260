"""Which records changed between two moments, dated so that a harvester misses none.

Every number ever given is an item. One that has no public record, because it was deleted, merged, suppressed
or taken back by a restore, is a deleted item. Moments are whole seconds since 1970.
"""

import time
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from workstation.access.door import open_to_anyone
from workstation.publishing.view import public_records
from workstation.store import harvesting, records
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored
from workstation.upkeep.backups import last_restore

SETTLING_SECONDS = 600
"""The longest that a change may take to become visible after it is dated."""
_PATIENCE_SECONDS = 0.8
_NUMBERS_AT_ONCE = 1_000


class Item(NamedTuple):
    number: int
    changed: int
    stored: Stored | None


class Harvest:
    """A change is dated before it is committed, so one that is not yet visible may be dated in the past.

    Where the write lock can be had, `settle` waits for it. Where it cannot, and for a restore, a change is
    dated `now` until it has had time to settle, so that the next harvest takes it again.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self.now = int(time.time())

    @open_to_anyone
    def settle(self) -> None:
        """After this, every change dated before `now` can be seen."""
        if self._catalogue.is_writable:
            with self._catalogue.transaction(_PATIENCE_SECONDS):
                pass

    def items(self, after: int, earliest: int, latest: int, count: int) -> list[Item]:
        """By number, so that a record that is edited meanwhile keeps its place."""
        with self._catalogue.snapshot():
            dated = self._dated(after + 1, records.last_number(self._catalogue))
            return self._with_records(dict(islice((d for d in dated if earliest <= d[1] <= latest), count)))

    def item(self, number: int) -> Item | None:
        with self._catalogue.snapshot():
            last = min(number, records.last_number(self._catalogue))
            return next(iter(self._with_records(dict(self._dated(number, last)))), None)

    def _with_records(self, dated: dict[int, int]) -> list[Item]:
        public = {one.number: one for one in public_records(self._catalogue, dated)}
        return [Item(number, changed, public.get(number)) for number, changed in dated.items()]

    def _dated(self, first: int, last: int) -> Iterator[tuple[int, int]]:
        catalogue = self._catalogue
        delay = 0 if catalogue.is_writable else SETTLING_SECONDS
        # Nothing says which records a restore changed, so all are taken to have changed.
        restore = last_restore(catalogue)
        restored = _moment(restore.at) + SETTLING_SECONDS if restore else 0
        for start in range(first, last + 1, _NUMBERS_AT_ONCE):
            end = min(start + _NUMBERS_AT_ONCE - 1, last)
            changed = dict.fromkeys(range(start, end + 1), restored)
            times = harvesting.times(catalogue, start, end)
            moments = {at: _moment(at) + delay for at in {at for _number, at in times}}
            for number, at in times:
                changed[number] = max(changed[number], moments[at])
            yield from ((number, min(moment, self.now)) for number, moment in changed.items() if moment)


def _moment(at: str) -> int:
    return max(1, int(datetime.fromisoformat(at).timestamp()))
