"""Who has signed in, and the pass that an action holds while it runs. `access.door` gives the passes."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from workstation.errors import AsientoError

EVERY_RIGHT = "*"
FIRST_FORMAT = 2
"""The first that has accounts."""
ANY_ACCOUNT = "SELECT 1 FROM staff LIMIT 1"
MEMBER = (
    "SELECT stamp, staff.name, role, rights, branch, limited FROM staff"
    " JOIN staff_roles ON staff_roles.name = role WHERE stamp = ? AND enabled = 1"
)


class NotAllowedError(AsientoError):
    """Whoever is working may not do this. Nothing was changed."""


class Member(NamedTuple):
    """A member of staff, as their account stood when it was last read."""

    stamp: str
    name: str
    role: str
    rights: frozenset[str]
    branch: str
    limited: bool


@dataclass(slots=True)
class Pass:
    rights: tuple[str, ...] = ()
    """Those that the outermost action asks for."""
    fresh: bool = False
    """Whether the account has been read during this action."""
    pending: Callable[[], None] | None = None
    """A check that waits for the action's transaction."""

    def settle(self) -> None:
        if self.pending:
            self.pending()
            self.pending = None


class _Held(threading.local):
    # Not a context variable: a screen's callback would inherit that from the job that reports to it.
    current: Pass | None = None


_held = _Held()


def current() -> Pass | None:
    return _held.current


@contextmanager
def holding(given: Pass) -> Iterator[Pass]:
    """For the door, and for the store's own work, such as a migration."""
    before, _held.current = _held.current, given
    try:
        yield given
    finally:
        _held.current = before
