"""The open orders of a record, and the 852 that shows each of them as `on order`."""

from collections import Counter
from collections.abc import Collection

from workstation.record.copies import ON_ORDER, Copy, codes, copies, copy_field, copy_places
from workstation.record.marc import Field, Record
from workstation.store import records
from workstation.store.acquisitions import orders
from workstation.store.acquisitions.orders import Order
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored


def marker(branch: str) -> Field:
    return copy_field(Copy(branch=branch, status=ON_ORDER))


def is_marker(copy: Copy) -> bool:
    return copy.status == ON_ORDER and not codes(copy)


def open_orders(catalogue: Catalogue, number: int) -> list[Order]:
    """With those of the records that were merged into it."""

    def is_for_it(order: Order) -> bool:
        ordered = None if order.record == number else records.survivor(catalogue, order.record or 0)
        return (ordered.number if ordered else order.record) == number

    return list(filter(is_for_it, orders.with_status(catalogue, *orders.UNDER_WAY)))


def awaited_records(catalogue: Catalogue) -> set[int | None]:
    """Those that an open order names. A subscription leaves no mark in its record."""
    return {order.record for order in orders.with_status(catalogue, *orders.UNDER_WAY)}


def without_marker(record: Record, branch: str) -> Record:
    """Take off one of the 852s that show a branch's open orders."""
    for place, copy in zip(copy_places(record), copies(record), strict=True):
        if is_marker(copy) and copy.branch == branch:
            return record.replacing(place)
    return record


def with_open_orders(
    catalogue: Catalogue, number: int, record: Record, parting: Collection[int] = ()
) -> Record:
    """A record that was away, showing the orders that are open now and no others.

    Records that were merged into it and are `parting` from it take their own.
    """
    shown = Counter(c.branch for c in copies(record) if is_marker(c) and marker(c.branch) in record.fields)
    own = [o for o in open_orders(catalogue, number) if o.record == number or o.record not in parting]
    awaited = Counter(order.branch for order in own if order.kind == "firm")
    for branch in (shown - awaited).elements():
        record = without_marker(record, branch)
    for branch in (awaited - shown).elements():
        record = record.adding(marker(branch))
    return record


def as_orders_stand(
    catalogue: Catalogue, current: Stored, earlier: Record, parting: Collection[int]
) -> Record:
    """What an undoing puts back. It takes back no delivery or cancellation."""
    if sum(map(is_marker, copies(earlier))) == sum(map(is_marker, copies(current.record))):
        return earlier
    # One that was imported as on order has no order here.
    if all(version.action != "ordered" for version in records.history(catalogue, current.number)):
        return earlier
    return with_open_orders(catalogue, current.number, earlier, parting)
