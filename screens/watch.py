"""What a terminal does unasked: notice a restore, an outage or a closed account, back up, finish a change."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from textual.app import App

from screens.page import Page
from workstation.access import signing_in
from workstation.access.door import may
from workstation.errors import AsientoError
from workstation.intake.interrupted import finish_interrupted
from workstation.language import _
from workstation.store.address import Server
from workstation.store.catalogue import Catalogue
from workstation.upkeep import backups

RESTORE_SECONDS = 2.0
SILENCE_SECONDS = 2.0
ACCOUNT_SECONDS = 2.0
INTERRUPTED_SECONDS = 15.0
# The first look comes once the screen has been drawn and the typing has begun.
BACKUP_SECONDS = (3.0, 600.0)


class Watch:
    def __init__(self, app: App[Any], catalogue: Catalogue, lock: Callable[[bool], None]) -> None:
        self._lock, self._rights = lock, catalogue.rights
        self._app, self._catalogue = app, catalogue
        self._restore = backups.last_restore(catalogue)
        self._stopping = asyncio.Event()
        self._rounds = asyncio.gather(
            self._repeat(self._look_for_restore, RESTORE_SECONDS, RESTORE_SECONDS),
            self._repeat(self._look_at_account, ACCOUNT_SECONDS, ACCOUNT_SECONDS),
            self._repeat(self._back_up, *BACKUP_SECONDS),
            self._repeat(self._finish_interrupted, INTERRUPTED_SECONDS, INTERRUPTED_SECONDS),
        )

    async def stop(self) -> None:
        """A backup that has begun is finished first."""
        self._stopping.set()
        await self._rounds

    async def _repeat(self, job: Callable[[], Awaitable[None]], wait: float, then_every: float) -> None:
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._stopping.wait(), wait)
                return
            await job()
            wait = then_every

    async def _look_for_restore(self) -> None:
        # Whatever the person does next will tell them that the catalogue cannot be read.
        with suppress(AsientoError):
            restore = await self._saying_if_slow(asyncio.to_thread(backups.last_restore, self._catalogue))
            if restore and restore != self._restore and self._app.is_running:
                self._restore = restore
                if not self._catalogue.read_only:
                    self._app.notify(str(restore), severity="warning", timeout=60)
                for screen in self._app.screen_stack:
                    if isinstance(screen, Page):
                        screen.start_afresh()

    async def _saying_if_slow[T](self, reading: Awaitable[T]) -> T:
        """A save or a scan that waits for the server in its thread would otherwise wait without a word."""
        task = asyncio.ensure_future(reading)
        await asyncio.wait([task], timeout=SILENCE_SECONDS)
        if not task.done() and isinstance(self._catalogue.path, Server) and self._app.is_running:
            self._app.notify(_("Waiting for the server…"), severity="warning", timeout=8)
        return await task

    async def _look_at_account(self) -> None:
        """Only so that the screen follows: each action reads the account for itself."""
        if self._catalogue.read_only:
            return
        with suppress(AsientoError):
            if await asyncio.to_thread(signing_in.is_needed, self._catalogue):
                self._lock(self._rights is not None)
            if self._rights != self._catalogue.rights and self._app.is_running:
                self._rights = self._catalogue.rights
                for screen in self._app.screen_stack:
                    if isinstance(screen, Page):
                        screen.rights_changed()

    async def _finish_interrupted(self) -> None:
        def going_on(_done: int, _total: int) -> None:
            if self._stopping.is_set():
                raise AsientoError("")  # It is left for whoever opens the catalogue next.

        with suppress(AsientoError):
            for told in await asyncio.to_thread(finish_interrupted, self._catalogue, going_on):
                self._app.notify(told, severity="warning", timeout=60)

    async def _back_up(self) -> None:
        from workstation.upkeep import automatic

        if self._catalogue.read_only or not may(self._catalogue):
            return
        try:
            await asyncio.to_thread(automatic.back_up_if_due, self._catalogue)
        except AsientoError as error:
            self._app.notify(str(error), severity="warning", timeout=20)
