"""A limit on how long reading may take, for the searches of people who are not staff."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from workstation.errors import AsientoError
from workstation.language import _
from workstation.progress import is_cancelled

_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


class TooSlowError(AsientoError):
    def __init__(self) -> None:
        super().__init__(_("The search took too long. Make it narrower."))


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Once the time is up, an engine stops its statement and refuses more, with `TooSlowError`."""
    with _deadline.set(time.monotonic() + seconds):
        yield


def seconds_left() -> float | None:
    """A job that has been cancelled has none."""
    if is_cancelled():
        return 0
    return None if (deadline := _deadline.get()) is None else deadline - time.monotonic()


def is_up() -> bool:
    return (left := seconds_left()) is not None and left <= 0
