"""The register of copies, and the inventory numbers ever used. Writing is for `holdings`."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count
from operator import attrgetter
from typing import Any

from workstation.record.copies import Copy, inventory_key, serial_of
from workstation.store.database import Database
from workstation.store.engine import LOCKING

_PARTS = ("inventory", "branch", "call_number", "barcode", "form", "status", "material", "other_number")
_READ = ("id", "number", "position", "received", "order_number", "gone", *_PARTS)
_WRITTEN = (*_READ, "inventory_key", "barcode_key", "other_key", "serial")
_PUT = (
    f"INSERT INTO register ({', '.join(_WRITTEN)}) VALUES ({', '.join('?' * len(_WRITTEN))}) ON CONFLICT (id)"
    f" DO UPDATE SET {', '.join(f'{column} = excluded.{column}' for column in _WRITTEN[1:])}"
)


@dataclass(frozen=True, slots=True)
class Registered:
    id: int = 0
    """Permanent; 0 until it is stored."""
    number: int = 0
    position: int = 0
    """Among its record's copies."""
    received: str = ""
    order: int | None = None
    gone: bool = False
    """No record lists it any more."""
    copy: Copy = field(default_factory=Copy)


def _where(catalogue: Database, condition: str, parameters: Any) -> list[Registered]:
    query = f"SELECT {', '.join(_READ)} FROM register WHERE {condition} ORDER BY number, position, id DESC"
    rows = catalogue.rows(query + LOCKING, parameters)
    return [Registered(r[0], r[1], r[2], r[3], r[4], bool(r[5]), Copy(*r[6:])) for r in rows]


def with_ids(catalogue: Database, ids: Collection[int]) -> list[Registered]:
    return _where(catalogue, "id IN (SELECT value FROM listed(?))", (ids,))


def of_records(catalogue: Database, numbers: Collection[int]) -> list[Registered]:
    return _where(catalogue, "number IN (SELECT value FROM listed(?))", (numbers,)) if numbers else []


def with_codes(catalogue: Database, keys: Collection[str]) -> list[Registered]:
    listed = "IN (SELECT value FROM listed(:keys))"
    condition = f"inventory_key {listed} OR barcode_key {listed} OR other_key {listed}"
    return _where(catalogue, condition, {"keys": keys}) if keys else []


def lent_on_card(catalogue: Database, card: str) -> list[Registered]:
    lent = "SELECT copy_id FROM loans JOIN cards USING (reader) WHERE ended IS NULL AND card_key = ?"
    return _where(catalogue, f"id IN ({lent})", (inventory_key(card),))


def with_other_status(catalogue: Database, known: Collection[str]) -> list[Registered]:
    return _where(catalogue, "gone = 0 AND status NOT IN (SELECT value FROM listed(?))", (known,))


def received_since(catalogue: Database, day: str) -> list[Registered]:
    return _where(catalogue, "gone = 0 AND received >= ?", (day,))


def first_received_since(catalogue: Database, day: str) -> set[int]:
    """The records that had no copy until an order was delivered, on this day or later."""
    rows = catalogue.rows(
        "SELECT number FROM register WHERE received != '' GROUP BY number"
        " HAVING min(received) >= ? AND count(order_number) > 0",
        (day,),
    )
    return {number for (number,) in rows}


def records_with_copies(catalogue: Database, branch: str) -> list[int]:
    """In this branch, or in any."""
    query = "SELECT DISTINCT number FROM copies WHERE lower(?) IN ('', lower(branch)) ORDER BY 1"
    return [number for (number,) in catalogue.rows(query, (branch,))]


def records_with_only(catalogue: Database, statuses: Collection[str]) -> set[int]:
    some = "SELECT number FROM copies WHERE status {} IN (SELECT value FROM listed(:statuses))"
    rows = catalogue.rows(f"{some.format('')} EXCEPT {some.format('NOT')}", {"statuses": statuses})
    return {number for (number,) in rows}


def repeated_codes(catalogue: Database) -> list[str]:
    rows = catalogue.rows(
        "SELECT code FROM (SELECT id, inventory_key AS code FROM register WHERE gone = 0"
        " UNION SELECT id, barcode_key FROM register WHERE gone = 0) AS codes"
        " WHERE code IS NOT NULL GROUP BY code HAVING count(*) > 1 ORDER BY code"
    )
    return [code for (code,) in rows]


def put(catalogue: Database, changed: Sequence[Registered]) -> None:
    ids, parts, rows = count(catalogue.next_id("register")), attrgetter(*_PARTS), []
    for each in changed:
        copy = each.copy
        keys = [inventory_key(code) or None for code in (copy.inventory, copy.barcode, copy.other_number)]
        place = (each.id or next(ids), each.number, each.position, each.received, each.order, int(each.gone))
        rows.append((*place, *parts(copy), *keys, serial_of(copy.inventory)))
    catalogue.execute_many(_PUT, rows)
    use_numbers(catalogue, (serial_of(each.copy.inventory) for each in changed))


def use_numbers(catalogue: Database, serials: Iterable[int | None]) -> None:
    rows = [(serial,) for serial in serials if serial]
    catalogue.execute_many("INSERT INTO used_numbers VALUES (?) ON CONFLICT DO NOTHING", rows)


def unused_after(catalogue: Database, serial: int) -> int:
    """The first number after this one that was never used."""
    last = catalogue.value(
        "SELECT serial FROM used_numbers AS used WHERE serial > :serial"
        " AND EXISTS (SELECT 1 FROM used_numbers WHERE serial = :serial + 1)"
        " AND NOT EXISTS (SELECT 1 FROM used_numbers WHERE serial = used.serial + 1) ORDER BY serial LIMIT 1",
        {"serial": serial},
    )
    return int(last or serial) + 1


def highest_inventory(catalogue: Database) -> str:
    """The highest all-digit number that a copy has, or else had, as it was written."""
    query = "SELECT inventory_key FROM register WHERE serial IS NOT NULL {} ORDER BY serial DESC LIMIT 1"
    return str(catalogue.value(query.format("AND gone = 0")) or catalogue.value(query.format("")) or "")
