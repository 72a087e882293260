"""What the pages of one server remember between requests."""

import threading
import time
from collections import deque
from typing import NamedTuple

from starlette.datastructures import State

from workstation.publishing.failed_searches import FailedSearchTally
from workstation.web.visit import Visit

MOST_FAILURES = 50
_SECONDS = 15 * 60


class Failures:
    """Failed sign-ins by address, in memory alone. A card's limit does not stop one PIN tried on all."""

    def __init__(self) -> None:
        self._recent: deque[tuple[float, str]] = deque(maxlen=1000 * MOST_FAILURES)
        self._lock = threading.Lock()

    def note(self, client: str) -> None:
        with self._lock:
            self._recent.append((time.monotonic(), client))

    def are_too_many(self, client: str) -> bool:
        with self._lock:
            while self._recent and self._recent[0][0] < time.monotonic() - _SECONDS:
                self._recent.popleft()
            return sum(who == client for _at, who in self._recent) >= MOST_FAILURES


class Memory(NamedTuple):
    failed_searches: FailedSearchTally
    failed_sign_ins: Failures


def memory(visit: Visit) -> Memory:
    new = Memory(FailedSearchTally(visit.catalogue), Failures())
    kept: Memory = vars(visit.request.app.state).setdefault("pages", new)
    return kept


def close(state: State) -> None:
    """As the server stops."""
    if kept := vars(state).get("pages"):
        kept.failed_searches.close()
