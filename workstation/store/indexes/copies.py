"""Copies by inventory number, barcode and branch."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from workstation.record.copies import copies, inventory_key
from workstation.record.marc import Record
from workstation.store.catalogue import Catalogue

Keys = list[tuple[str | None, int | None, str | None, str, str]]

# Longer numbers are barcodes used as inventory numbers; the next number is not counted on from them.
_SERIAL_DIGITS = 9


def keys(record: Record) -> Keys:
    rows: Keys = []
    seen = set()
    for copy in copies(record):
        key = inventory_key(copy.inventory)
        serial = int(key) if key.isdecimal() and len(key) <= _SERIAL_DIGITS else None
        unique = key if key and key not in seen else None
        rows.append((unique, serial, inventory_key(copy.barcode) or None, copy.branch, copy.status))
        seen.add(key)
    return rows


def add(catalogue: Catalogue, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.execute_many(
        "INSERT INTO copies VALUES (?, ?, ?, ?, ?, ?, ?)",
        [(number, position, *row) for number, rows in entries for position, row in enumerate(rows)],
    )


def remove(catalogue: Catalogue, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.execute_many("DELETE FROM copies WHERE number = ?", [(number,) for number, _ in entries])


def clear(catalogue: Catalogue) -> None:
    catalogue.execute("DELETE FROM copies")


def contents(catalogue: Catalogue) -> Iterable[tuple[Any, ...]]:
    return catalogue.stream("SELECT * FROM copies")


def holder(catalogue: Catalogue, inventory: str) -> int | None:
    """The record that has the copy with this inventory number."""
    number: int | None = catalogue.value(
        "SELECT number FROM copies WHERE inventory_key = ?", (inventory_key(inventory),)
    )
    return number


def barcode_holder(catalogue: Catalogue, barcode: str) -> int | None:
    number: int | None = catalogue.value(
        "SELECT number FROM copies WHERE barcode = ?", (inventory_key(barcode),)
    )
    return number


def next_inventory(catalogue: Catalogue) -> str:
    return next(free_inventory(catalogue))


def free_inventory(catalogue: Catalogue) -> Iterator[str]:
    """The numbers after the highest all-digit inventory number, as wide as that one was written."""
    highest = catalogue.rows(
        "SELECT serial, inventory_key FROM copies WHERE serial IS NOT NULL ORDER BY serial DESC LIMIT 1"
    )
    serial, written = highest[0] if highest else (0, "")
    following = (str(number).zfill(len(written or "")) for number in count(serial + 1))
    return (number for number in following if holder(catalogue, number) is None)


def of_branch(catalogue: Catalogue, branch: str | None) -> list[int]:
    """The records with a copy in this branch, or in any."""
    where, parameters = ("", ()) if branch is None else ("WHERE lower(branch) = lower(?)", (branch,))
    return [
        n for (n,) in catalogue.rows(f"SELECT DISTINCT number FROM copies {where} ORDER BY 1", parameters)
    ]
