"""Keeping one screen's draft without making the typist wait."""

import asyncio
import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from screens.entry.desk import Desk
from workstation.errors import AsientoError
from workstation.intake import drafts
from workstation.intake.drafts import Draft
from workstation.language import _, language, set_language
from workstation.store.catalogue import Catalogue


class Drafter:
    """One thread does the writing, so that a late draft can never land after the save that ends it."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.name = os.urandom(8).hex()
        self.paused = False
        """While a record is being saved or left, its draft must not be written again."""
        self._catalogue = catalogue
        self._thread = ThreadPoolExecutor(1, initializer=set_language, initargs=(language(),))
        self._latest: Draft | None = None

    def write(self, desk: Desk | None) -> Future[None]:
        """Keep what is unsaved, or nothing. Of several that wait for the lock, only the last is written."""
        name = self.name
        draft = self._latest = desk.draft(name) if desk and desk.unsaved else None

        def write() -> None:
            if draft is None:
                drafts.discard(self._catalogue, name)
            elif draft is self._latest:
                drafts.keep(self._catalogue, draft)

        return self._thread.submit(write)

    async def in_turn[T](self, work: Callable[[], T]) -> T:
        """Run `work` once the drafts before it are written, and write none meanwhile."""
        self.paused = True
        try:
            return await asyncio.wrap_future(self._thread.submit(work))
        finally:
            self.paused = False

    def set_aside(self, desk: Desk) -> Future[None]:
        """Leave what is unsaved to be offered another time."""
        if not desk.unsaved:
            return self.write(None)
        draft, self.name = desk.draft(self.name), os.urandom(8).hex()
        return self._thread.submit(drafts.keep, self._catalogue, draft, abandoned=True)

    async def take_up(self, offered: Draft, desk: Desk) -> Draft:
        """Go on writing an abandoned draft. What is on the desk is set aside as another."""
        draft = await self.in_turn(lambda: drafts.claim(self._catalogue, offered.name))
        if draft is None:
            raise AsientoError(_("Another terminal has taken up that draft."))
        await self.in_turn(self.set_aside(desk).result)
        self.name = draft.name
        return draft

    def close(self) -> None:
        self._thread.shutdown()
