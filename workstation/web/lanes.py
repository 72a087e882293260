"""The worker threads, and whose turn it is.

A request is first given a short time in the common lane, where one visitor may hold only some of the threads.
If that is not enough it starts again in the slow lane, which has one thread. So costly searches wait for one
another, and nobody else waits for them. Work that writes cannot start again, and has a lane of its own.
"""

import asyncio
import time
from collections import Counter
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from contextvars import copy_context

from workstation.publishing.opening import TooSlowError, time_limit

FIRST_TRY_SECONDS = 1.0
# A proxy commonly gives up after a minute.
_LONGEST_WAIT = 50


class BusyError(Exception):
    """Too many are waiting already."""


class _Lane:
    def __init__(self, threads: int, each: int, waiting: int, waiting_each: int) -> None:
        self.pool = ThreadPoolExecutor(threads, "web")
        self._each, self._most, self._most_each = each, waiting, waiting_each
        self._present: Counter[str] = Counter()
        self._turns: dict[str, asyncio.Semaphore] = {}

    @asynccontextmanager
    async def _turn(self, client: str) -> AsyncIterator[None]:
        if self._present.total() >= self._most or self._present[client] >= self._most_each:
            raise BusyError
        self._present[client] += 1
        try:
            async with self._turns.setdefault(client, asyncio.Semaphore(self._each)):
                yield
        finally:
            self._present[client] -= 1
            if not self._present[client]:
                del self._present[client], self._turns[client]

    async def run[T](self, client: str, seconds: float, work: Callable[[], T]) -> T:
        too_late = time.monotonic() + _LONGEST_WAIT

        def limited() -> T:
            if time.monotonic() > too_late:
                raise BusyError
            with time_limit(seconds):
                return work()

        async with self._turn(client):
            return await asyncio.get_running_loop().run_in_executor(self.pool, copy_context().run, limited)


class Lanes:
    """Used from the event loop alone. Each thread has its own connection to the catalogue."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._common = _Lane(threads=4, each=2, waiting=500, waiting_each=100)
        self._slow = _Lane(threads=1, each=1, waiting=60, waiting_each=50)
        self._writing = _Lane(threads=2, each=1, waiting=100, waiting_each=50)

    async def read[T](self, client: str, work: Callable[[], T]) -> T:
        try:
            return await self._common.run(client, min(FIRST_TRY_SECONDS, self._seconds), work)
        except TooSlowError:
            if self._seconds <= FIRST_TRY_SECONDS:
                raise
        return await self._slow.run(client, self._seconds, work)

    async def write[T](self, client: str, work: Callable[[], T]) -> T:
        return await self._writing.run(client, self._seconds, work)

    def close(self) -> None:
        for lane in (self._common, self._slow, self._writing):
            lane.pool.shutdown(cancel_futures=True)
