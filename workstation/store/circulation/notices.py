"""What readers have been told. The words are not kept: they would name the reader and the titles."""

from collections.abc import Collection
from dataclasses import dataclass

from workstation.store.circulation.rows import Table
from workstation.store.database import Database


@dataclass(frozen=True, slots=True)
class Told:
    id: int
    reader: int
    kind: str
    subject: int
    deadline: str
    """The date it was about. A loan renewed and overdue again begins a new series."""
    turn: int
    day: str
    way: str
    """`print`, `email`, or `sending` until the server has answered."""


NOTICES = Table("notices", Told)


def about(catalogue: Database, kind: str, subjects: Collection[int]) -> list[Told]:
    listed = "kind = ? AND subject IN (SELECT value FROM listed(?))"
    return NOTICES.where(catalogue, listed, (kind, subjects), "turn")


def to_reader(catalogue: Database, reader: int) -> list[Told]:
    return NOTICES.where(catalogue, "reader = ?", (reader,))


def latest(catalogue: Database, limit: int) -> list[Told]:
    return NOTICES.where(catalogue, "1 = 1", order="id DESC", limit=limit)
