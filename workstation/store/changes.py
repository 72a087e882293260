"""The log of work that touches many records and is undone as one."""

import json
from dataclasses import dataclass

from workstation.errors import AsientoError
from workstation.language import Message, _
from workstation.store.database import Database, now

_SELECT = (
    "SELECT id, kind, description, operator, at, undone_by,"
    " (SELECT count(*) FROM versions WHERE change = changes.id) FROM changes"
)


@dataclass(frozen=True, slots=True)
class Change:
    id: int
    kind: str
    """import, correction, merge, discard, heading, global or undo."""
    description: Message
    operator: str
    at: str
    undone_by: int | None
    records: int


class OvertakenError(AsientoError):
    """The change is no longer this process's to finish or to take back."""

    def __init__(self) -> None:
        super().__init__(_("The work was overtaken by a restore, or stood still for too long. Do it again."))


def begin(catalogue: Database, kind: str, description: Message) -> int:
    with catalogue.transaction():
        change = catalogue.next_id("changes")
        catalogue.execute(
            "INSERT INTO changes VALUES (?, ?, ?, ?, ?, NULL)",
            (change, kind, json.dumps(description), catalogue.operator, now()),
        )
    return change


def require(catalogue: Database, change: int) -> None:
    """Ask between the batches of a change: a restore may have taken away the earlier ones."""
    if not catalogue.value("SELECT id FROM changes WHERE id = ?", (change,)):
        raise OvertakenError


def _changes(catalogue: Database, clause: str, value: int) -> list[Change]:
    return [
        Change(change, kind, Message.from_json(json.loads(description)), *rest)
        for change, kind, description, *rest in catalogue.rows(f"{_SELECT} {clause}", (value,))
    ]


def recent(catalogue: Database, limit: int = 200) -> list[Change]:
    return _changes(catalogue, "ORDER BY id DESC LIMIT ?", limit)


def get(catalogue: Database, change: int) -> Change:
    if found := _changes(catalogue, "WHERE id = ?", max(0, min(change, 2**62))):
        return found[0]
    raise AsientoError(_("There is no change {number}.").format(number=change))


def described(catalogue: Database, change: int) -> Message:
    """Without counting its records, as `get` does."""
    return Message.from_json(
        json.loads(catalogue.value("SELECT description FROM changes WHERE id = ?", (change,)))
    )


def touched(catalogue: Database, change: int) -> list[tuple[int, int, int]]:
    """Each record it wrote: its number, and the first and last version that the change made."""
    return catalogue.rows(
        "SELECT number, min(version), max(version) FROM versions WHERE change = ? GROUP BY number", (change,)
    )


def written_meanwhile(catalogue: Database, change: int) -> set[tuple[int, int]]:
    """The number and version of what others saved between its first batch and its last."""
    span = catalogue.rows("SELECT min(id), max(id) FROM versions WHERE change = ?", (change,))[0]
    query = "SELECT number, version FROM versions WHERE id BETWEEN ? AND ? AND coalesce(change, 0) != ?"
    return set(catalogue.rows(query, (*span, change)))


def undone_by(catalogue: Database, undoing: int) -> int:
    """The change that this one takes back."""
    return int(catalogue.value("SELECT id FROM changes WHERE undone_by = ?", (undoing,)))


def mark_undone(catalogue: Database, change: int, by: int) -> None:
    with catalogue.transaction():
        catalogue.execute("UPDATE changes SET undone_by = ? WHERE id = ?", (by, change))
