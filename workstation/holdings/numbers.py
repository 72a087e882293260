"""Proposing inventory numbers. One that any copy ever had is not proposed again."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from workstation.record.copies import (
    codes,
    copies,
    copy_field,
    copy_of,
    copy_places,
    inventory_key,
    serial_of,
)
from workstation.record.marc import Record
from workstation.store import register
from workstation.store.catalogue import Catalogue


def next_inventory(catalogue: Catalogue) -> str:
    return next(free_inventory(catalogue))


def free_inventory(catalogue: Catalogue, reserved: Collection[str] = ()) -> Iterator[str]:
    """The unused numbers after the highest that a copy has now, as wide as that one was written.

    Counting on from the highest ever would let one mistyped 99999 move the sequence for good.
    """
    highest = register.highest_inventory(catalogue)
    serial = int(highest or 0)
    while True:
        serial = register.unused_after(catalogue, serial)
        number = str(serial).zfill(len(highest))
        if number not in reserved and not register.with_codes(catalogue, [number]):
            yield number


def codes_in(record: Record) -> set[str]:
    return {code for copy in copies(record) for code in codes(copy)}


def renumbered(catalogue: Catalogue, record: Record, proposed: str) -> Record:
    """Give the next free number to a copy whose proposed one another terminal took meanwhile."""
    serial = serial_of(proposed)
    used = serial and register.unused_after(catalogue, serial - 1) != serial
    if not proposed or not (used or register.with_codes(catalogue, [inventory_key(proposed)])):
        return record
    for place in copy_places(record):
        if (copy := copy_of(field := record.fields[place])).inventory == proposed:
            free = next(free_inventory(catalogue, codes_in(record)))
            return record.replacing(place, copy_field(replace(copy, inventory=free), field))
    return record
