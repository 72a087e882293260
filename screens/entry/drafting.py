"""Writing one screen's draft without making the typist wait."""

import asyncio
import os
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from workstation.intake import drafts
from workstation.intake.drafts import Draft
from workstation.language import language, set_language
from workstation.store.catalogue import Catalogue

T = TypeVar("T")


def fresh_name() -> str:
    return os.urandom(8).hex()


class Drafter:
    """One thread does the writing, so that a late draft can never land after the save that ends it."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.name = fresh_name()
        self.paused = False
        """While a record is being saved or left, its draft must not be written again."""
        self._catalogue = catalogue
        self._thread = ThreadPoolExecutor(1, initializer=set_language, initargs=(language(),))
        self._latest: Draft | None = None

    def write(self, draft: Draft | None) -> Future[None]:
        """Keep this draft, or none. Of several that wait for the lock, only the last is written."""
        name, self._latest = self.name, draft

        def write() -> None:
            if draft is None:
                drafts.discard(self._catalogue, name)
            elif draft is self._latest:
                drafts.keep(self._catalogue, draft)

        return self._thread.submit(write)

    @contextmanager
    def pausing(self) -> Iterator[None]:
        self.paused = True
        try:
            yield
        finally:
            self.paused = False

    async def in_turn(self, work: Callable[[], T]) -> T:
        """Run `work` once the drafts before it are written."""
        return await asyncio.wrap_future(self._thread.submit(work))

    def set_aside(self, draft: Draft) -> None:
        """Leave the draft to be offered another time, and wait until it is safe."""
        self.name = fresh_name()
        self._thread.submit(drafts.keep, self._catalogue, draft, abandoned=True).result()

    def close(self) -> None:
        self._thread.shutdown()
