"""How a long job tells of its progress."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic

Progress = Callable[[int, int], None]
"""Told how much is done, and of how much. It cancels the job by raising."""

QUIET_SECONDS = 0.2


def unwatched(done: int, total: int) -> None:
    """For a job that nobody watches."""


class _Heeded:
    def __init__(self, progress: Progress) -> None:
        self._progress, self._figures, self._told = progress, (0, 0), monotonic()
        self.raised: list[BaseException] = []

    def __call__(self, done: int, total: int) -> None:
        self._figures, self._told = (done, total), monotonic()
        self._progress(done, total)

    def is_cancelled(self) -> bool:
        if not self.raised and monotonic() - self._told >= QUIET_SECONDS:
            try:
                self(*self._figures)
            except BaseException as error:
                # It cannot be raised through the engine.
                self.raised.append(error)
        return bool(self.raised)


_heeded: ContextVar[_Heeded | None] = ContextVar("heeded", default=None)


@contextmanager
def heeding(progress: Progress) -> Iterator[Progress]:
    """For a job that only reads, and goes long without a report: it can be cancelled at any read.

    The engine repeats the last figures that were given to what this yields.
    """
    heeded = _Heeded(progress)
    try:
        with _heeded.set(heeded):
            yield heeded
    finally:
        if heeded.raised:
            # Left there, its traceback would be in a cycle, and would keep half-read statements open:
            # the thread would go on reading an old moment, and could not write.
            raise heeded.raised.pop() from None


def is_cancelled() -> bool:
    return (heeded := _heeded.get()) is not None and heeded.is_cancelled()
