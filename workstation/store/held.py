"""Held records: imported records that were not let in."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from workstation.checks.finding import Finding
from workstation.errors import AsientoError
from workstation.language import Message, _
from workstation.record.marc import Record
from workstation.store.database import Database
from workstation.store.engine import NO_LIMIT
from workstation.store.records import digest_of

Reason = Literal["title", "inventory", "barcode", "status", "duplicate", "edited"]

_COLUMNS = "id, marc, original, reason, message, match, source, position, change, repairs"


@dataclass(frozen=True, slots=True)
class Held:
    id: int
    record: Record
    reason: Reason
    message: Message
    match: int | None
    """The record it seems to duplicate, or that has a code of one of its copies."""
    source: str
    position: Message
    change: int
    repairs: tuple[Finding, ...] = ()


def _held(row: Any) -> Held:
    held, marc, original, reason, message, match, source, position, change, repairs = row
    return Held(
        held,
        Record.unpack(marc, original),
        reason,
        Message.from_json(json.loads(message)),
        match,
        source,
        Message.from_json(json.loads(position)),
        change,
        tuple(map(Finding.from_json, json.loads(repairs))),
    )


def add(catalogue: Database, arrivals: Sequence[Held]) -> None:
    """Queue records; the catalogue gives them their ids."""
    with catalogue.transaction():
        catalogue.execute_many(
            f"INSERT INTO held ({_COLUMNS}, digest) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            [
                (
                    number,
                    marc := held.record.pack(),
                    held.record.original,
                    held.reason,
                    json.dumps(held.message),
                    held.match,
                    held.source,
                    json.dumps(held.position),
                    held.change,
                    json.dumps(held.repairs),
                    digest_of(marc),
                )
                for number, held in enumerate(arrivals, catalogue.next_id("held"))
            ],
        )


def count(catalogue: Database) -> int:
    return int(catalogue.value("SELECT count(*) FROM held WHERE outcome IS NULL"))


def waiting(catalogue: Database, limit: int = NO_LIMIT, offset: int = 0) -> list[Held]:
    """Oldest first."""
    query = f"SELECT {_COLUMNS} FROM held WHERE outcome IS NULL ORDER BY id LIMIT ? OFFSET ?"
    return [_held(row) for row in catalogue.rows(query, (limit, offset))]


def get(catalogue: Database, held: int) -> Held:
    query = f"SELECT {_COLUMNS} FROM held WHERE outcome IS NULL AND id = ?"
    if rows := catalogue.rows(query, (max(0, min(held, 2**62)),)):
        return _held(rows[0])
    raise AsientoError(_("No record {number} waits in the queue.").format(number=held))


def settle(catalogue: Database, held: int, outcome: str, change: int | None = None) -> None:
    """Take it off the queue as accepted, merged or discarded. Refused if another terminal just did."""
    with catalogue.transaction():
        get(catalogue, held)
        catalogue.execute("UPDATE held SET outcome = ?, settled_by = ? WHERE id = ?", (outcome, change, held))


def settle_identical(catalogue: Database, digests: Sequence[int], change: int) -> None:
    """Records that a later import let in no longer wait."""
    catalogue.execute(
        "UPDATE held SET outcome = 'accepted', settled_by = ?"
        " WHERE digest IN (SELECT value FROM listed(?)) AND /* unindexed */ outcome IS NULL",
        (change, digests),
    )


def known(catalogue: Database, digests: Sequence[int]) -> dict[int, bool]:
    """Which of these were ever held, and for each whether it only waits as a duplicate."""
    rows = catalogue.rows(
        "SELECT digest, min(CAST(outcome IS NULL AND reason = 'duplicate' AS INTEGER))"
        " FROM held WHERE digest IN (SELECT value FROM listed(?)) GROUP BY digest",
        (digests,),
    )
    return {digest: bool(undecided) for digest, undecided in rows}


def waiting_digests(catalogue: Database, digests: Sequence[int]) -> set[int]:
    query = "SELECT digest, outcome FROM held WHERE digest IN (SELECT value FROM listed(?))"
    return {digest for digest, outcome in catalogue.rows(query, (digests,)) if outcome is None}


def undo(catalogue: Database, change: int) -> None:
    """Forget what a change held, and queue again what it settled."""
    catalogue.execute("UPDATE held SET outcome = NULL, settled_by = NULL WHERE settled_by = ?", (change,))
    catalogue.execute("DELETE FROM held WHERE change = ?", (change,))
