"""Counting the searches that found nothing, which show where the catalogue is weak."""

import threading
from collections import Counter
from collections.abc import Iterable
from datetime import date

from workstation.access.door import needs, open_to_anyone
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import _, format_count
from workstation.listings.model import Column, Rows
from workstation.record.text import fold, printable
from workstation.store import failed_searches as stored
from workstation.store.catalogue import Catalogue
from workstation.store.failed_searches import FailedSearch, count, every

__all__ = ["FailedSearch", "count", "every"]

MOST_KEPT = 2000
_MOST_PENDING = 200
_LONGEST = 200
_PAUSE_SECONDS = 2.0


class FailedSearchTally:
    """Counts in memory, and writes from a thread of its own a moment later, if nobody else is writing."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._pending: Counter[str] = Counter()
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None
        self._closed = False

    def note(self, search: str) -> None:
        text = " ".join(printable(search).split())[:_LONGEST]
        if fold(text):
            self._hold(Counter([text]))

    def _hold(self, searches: Counter[str]) -> None:
        with self._lock:
            for text, times in searches.items():
                if text in self._pending or len(self._pending) < _MOST_PENDING:
                    self._pending[text] += times
            if not (self._timer or self._closed):
                self._timer = threading.Timer(_PAUSE_SECONDS, self.write)
                self._timer.daemon = True
                self._timer.start()

    def write(self) -> None:
        with self._lock:
            searches, self._pending, self._timer = self._pending, Counter(), None
        try:
            if searches and self._catalogue.is_writable:
                _add(self._catalogue, searches)
        except AsientoError:
            self._hold(searches)

    def close(self) -> None:
        with self._lock:
            self._closed, timer = True, self._timer
        if timer:
            timer.cancel()
            timer.join()
        self.write()


@open_to_anyone
def _add(catalogue: Catalogue, searches: Counter[str]) -> None:
    today = date.today().isoformat()
    with catalogue.transaction(patience=0):
        stored.add(catalogue, [FailedSearch(*search, today) for search in searches.items()], MOST_KEPT)


@needs(Right.KEY)
def strike_off(catalogue: Catalogue, searches: Iterable[FailedSearch]) -> None:
    """For those that have been dealt with, by a new reference or a purchase."""
    with catalogue.transaction():
        stored.remove(catalogue, [search.text for search in searches])


def table(searches: Iterable[FailedSearch]) -> Rows:
    columns = [Column(_("Times"), "right"), Column(_("Last day")), Column(_("Words searched for"))]
    return columns, [[format_count(one.times), one.last_day, one.text] for one in searches]
