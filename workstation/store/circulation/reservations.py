"""Reservations. A title's queue is in the order of the days they were placed, and then of arrival."""

from collections.abc import Collection
from dataclasses import dataclass

from workstation.store.circulation.rows import Table
from workstation.store.database import Database

_IN_TURN = "number, placed, id"


@dataclass(frozen=True, slots=True)
class Reservation:
    id: int
    reader: int | None
    number: int
    placed_on: int
    wanted: int | None
    """The one copy that will do; None for any of the title."""
    branch: str
    """Where it is to be collected."""
    placed: str
    held: int | None = None
    """The copy set aside for it."""
    last_day: str = ""
    """Empty until that copy is on the pickup shelf."""
    ended: str | None = None
    ending: str = ""
    """`collected`, `cancelled`, `lapsed` or `merged`."""


RESERVATIONS = Table("reservations", Reservation, locking=True)


def queues(catalogue: Database, numbers: Collection[int]) -> list[Reservation]:
    listed = "ended IS NULL AND number IN (SELECT value FROM listed(?))"
    return RESERVATIONS.where(catalogue, listed, (numbers,), _IN_TURN)


def every_open(catalogue: Database) -> list[Reservation]:
    return RESERVATIONS.where(catalogue, "ended IS NULL", order=_IN_TURN)


def carried_from(catalogue: Database, numbers: Collection[int]) -> list[Reservation]:
    """Those that a merge took from these records."""
    moved = "ended IS NULL AND number != placed_on AND placed_on IN (SELECT value FROM listed(?))"
    return RESERVATIONS.where(catalogue, moved, (numbers,), _IN_TURN)


def holding(catalogue: Database, copy: int | None) -> Reservation | None:
    return RESERVATIONS.first(catalogue, "ended IS NULL AND held = ?", (copy,))


def ever_of(catalogue: Database, reader: int) -> list[Reservation]:
    return RESERVATIONS.where(catalogue, "reader = ?", (reader,))
