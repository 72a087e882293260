"""Keeping a record's copies when its description is restored or replaced."""

from collections import Counter
from dataclasses import asdict, replace

from workstation.holdings.awaited import open_orders, with_open_orders
from workstation.record.copies import codes, copies, copy_field, copy_of, copy_places
from workstation.record.marc import Field, Record
from workstation.store import records
from workstation.store.acquisitions import orders
from workstation.store.catalogue import Catalogue
from workstation.store.serials import subscriptions
from workstation.store.stored import Stored


def copy_fields(record: Record) -> list[Field]:
    return [record.fields[place] for place in copy_places(record)]


def description(record: Record) -> Record:
    places = set(copy_places(record))
    return record.with_fields(field for place, field in enumerate(record.fields) if place not in places)


def with_copies_of(holder: Record, described: Record) -> Record:
    """One record's description with another's copies."""
    if copy_fields(holder) == copy_fields(described):
        return described
    bare = description(described)
    return holder if description(holder) == bare else bare.adding(*copy_fields(holder))


def restored(catalogue: Catalogue, version: Stored) -> Record:
    """An earlier description with today's copies and orders. Call it in the transaction that restores."""
    *earlier, latest = records.history(catalogue, version.number)
    if not latest.deleted:
        return with_copies_of(latest.record, version.record)
    if survivor := records.survivor(catalogue, version.number):
        # Its copies, orders and subscriptions went to the record it was merged into, and stay there.
        for order in open_orders(catalogue, survivor.number):
            orders.put(catalogue, replace(order, record=survivor.number))
        subscriptions.leave_with(catalogue, version.number, survivor.number)
        return with_copies_of(Record(), version.record)
    last = next(each for each in reversed(earlier) if not each.deleted)
    return with_open_orders(catalogue, version.number, with_copies_of(last.record, version.record))


def replaced(old: Record, new: Record) -> Record:
    """A replacement describes the work anew; the library still has the copies it had.

    Where both list a copy, what the replacement leaves blank stays as the library has it.
    """
    brought = {code: place for place in copy_places(new) for code in codes(copy_of(new.fields[place]))}
    unnumbered = Counter(copy for copy in copies(new) if not codes(copy))
    kept, filled = [], {}
    for field in copy_fields(old):
        ours = copy_of(field)
        place = next((brought[code] for code in codes(ours) if code in brought), None)
        if unnumbered[ours]:
            unnumbered[ours] -= 1
        elif place is None or place in filled:
            kept.append(field)
        else:
            theirs = new.fields[place]
            stated = {part: value for part, value in asdict(copy_of(theirs)).items() if value}
            whole = replace(ours, **stated)
            # Koha states that a copy is on its shelf; an 852 can only leave the status out.
            filled[place] = theirs if theirs.tag == field.tag == "952" else copy_field(whole, theirs)
    if not kept and all(new.fields[place] == field for place, field in filled.items()):
        return new
    return new.with_fields(filled.get(place, field) for place, field in enumerate(new.fields)).adding(*kept)
