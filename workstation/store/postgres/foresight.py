"""Fetching in a few round trips what an action would read one statement at a time.

The action is first rehearsed: its writes are dropped, and a read whose answer is not known yet is noted and
given no rows. All that was noted is fetched together, and it is rehearsed again, until nothing is missing.
The real run then finds its answers waiting. A wrong guess costs a trip, and never changes the result.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from workstation.store.postgres.prepared import Spelt

_MOST_REHEARSALS = 8
_TARGET = re.compile(r'(?:INSERT INTO|UPDATE|DELETE FROM) "?(\w+)')
# What else changes with a table.
_VIEWS = frozenset({"copies"})


@lru_cache(maxsize=1024)
def _names(sql: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", sql))


class _Read(NamedTuple):
    sql: str
    """As the store wrote it."""
    statement: Spelt
    """As the server gets it."""


class Foresight:
    def __init__(self, fetch: Callable[[Sequence[Spelt]], list[list[Any]]]) -> None:
        self.is_guessing = False
        self._fetch = fetch
        self._known: dict[_Read, list[Any]] = {}
        self._expected: Counter[_Read] = Counter()
        """How many times the real run has still to make each read."""
        self._dropped: set[str] = set()
        self._is_short = False

    def rehearse(self, actions: Sequence[Callable[[], object]]) -> None:
        for _ in range(_MOST_REHEARSALS):
            self._expected, self._is_short = Counter(), False
            self.is_guessing = True
            try:
                for action in actions:
                    self._dropped = set()
                    try:
                        action()
                    except Exception:
                        # It may well fail on a guess. If it fails on the truth, so will the real run.
                        self._is_short |= not self._expected.keys() <= self._known.keys()
            finally:
                self.is_guessing = False
            if not self._is_short:
                return
            self._learn(self._expected)

    def rows(self, sql: str, statement: Spelt) -> list[Any]:
        read = _Read(sql, statement)
        self._expected[read] += 1 if self.is_guessing else -1
        if read not in self._known:
            if self.is_guessing:
                # What follows a write of the same table cannot be had before that write.
                self._is_short |= self._dropped.isdisjoint(_names(sql))
                return []
            self._learn([read, *+self._expected])
        return list(self._known[read])

    def _learn(self, wanted: Iterable[_Read]) -> None:
        missing = [read for read in dict.fromkeys(wanted) if read not in self._known]
        self._known.update(zip(missing, self._fetch([read.statement for read in missing]), strict=True))

    def note_write(self, sql: str) -> None:
        target = _TARGET.match(sql)
        if self.is_guessing:
            self._dropped.update(target.groups() if target else ())
        elif target:
            changed = _VIEWS | {target[1]}
            self._known = {r: rows for r, rows in self._known.items() if changed.isdisjoint(_names(r.sql))}
        elif not sql.startswith("SELECT set_config("):
            self.forget()

    def forget(self) -> None:
        self._known = {}
