"""The append-only ledger of fines, in cents, and the desk's log, which says what each line was for."""

import json
from dataclasses import dataclass

from workstation.language import Message
from workstation.store.circulation.rows import Table
from workstation.store.database import Database


@dataclass(frozen=True, slots=True)
class Line:
    id: int
    reader: int
    kind: str
    amount: int
    """What it adds to the reader's debt."""
    day: str
    operator: str
    at: str


@dataclass(frozen=True, slots=True)
class Logged:
    id: int
    kind: str
    reader: int | None
    code: str
    words: str
    """A `Message` as JSON. It never names a reader."""
    note: str
    """What a person typed, which may."""
    fine: int | None
    day: str
    operator: str
    at: str

    @property
    def text(self) -> str:
        return " ".join(filter(None, (str(Message.from_json(json.loads(self.words))), self.note)))


FINES = Table("fines", Line)
LOG = Table("desk_log", Logged)


def owed(catalogue: Database, reader: int) -> int:
    return int(catalogue.value("SELECT sum(amount) FROM fines WHERE reader = ?", (reader,)) or 0)


def debts(catalogue: Database) -> dict[int | None, int]:
    query = "SELECT reader, sum(amount) FROM fines GROUP BY reader HAVING sum(amount) != 0"
    return {reader: int(amount) for reader, amount in catalogue.rows(query)}


def lines_of(catalogue: Database, reader: int) -> list[Line]:
    return FINES.where(catalogue, "reader = ?", (reader,))


def by_kind(catalogue: Database, first: str, last: str) -> list[tuple[str, int]]:
    query = "SELECT kind, sum(amount) FROM fines WHERE day BETWEEN ? AND ? GROUP BY kind"
    return [(kind, int(amount)) for kind, amount in catalogue.rows(query, (first, last))]


def logged_of(catalogue: Database, reader: int) -> list[Logged]:
    return LOG.where(catalogue, "reader = ?", (reader,))


def last_logged(catalogue: Database, limit: int) -> list[Logged]:
    return LOG.where(catalogue, "1 = 1", order="id DESC", limit=limit)
