"""Worksheet fields that describe copies. Each inventory number is a copy; the other parts are shared."""

from dataclasses import replace

from workstation.keying.occurrences import Keyed, Occurrence, origins, spliced
from workstation.profile.places import CopyPart
from workstation.record.copies import Copy, copy_field, copy_of, copy_places
from workstation.record.marc import Field, Record
from workstation.record.text import printable

_CODES = {"inventory": "p", "call_number": "h", "branch": "b"}


def read_copies(where: CopyPart, record: Record) -> list[Occurrence]:
    found = [
        Occurrence(text, place, _CODES.get(where.part, "x"))
        for place in copy_places(record)
        if (text := printable(getattr(copy_of(record.fields[place]), where.part)).strip())
    ]
    return found if where.part == "inventory" else found[:1]


def write_copies(keyed: Keyed, name: str, where: CopyPart, record: Record) -> Record:
    texts = keyed.values[name]
    if where.part == "inventory":
        return _with_inventory(record, texts)
    shown = next((found.text for found in read_copies(where, record)), "")
    change = {where.part: texts[0] if texts else ""}
    places = copy_places(record)
    if not places:
        return record.adding(copy_field(Copy(**change))) if texts else record
    # A copy that is shelved or held differently from the one shown is left alone; a barcode is one copy's.
    alike = [p for p in places if printable(getattr(copy_of(record.fields[p]), where.part)).strip() == shown]
    for place in reversed(alike[:1] if where.part == "barcode" else alike):
        record = record.replacing(place, *_changed(record.fields[place], **change))
    return record


def _changed(field: Field, **change: str) -> list[Field]:
    changed = copy_field(replace(copy_of(field), **change), field)
    return [changed] if changed.subfields else []


def _with_inventory(record: Record, numbers: list[str]) -> Record:
    old = read_copies(CopyPart("inventory"), record)
    places = [found.place for found in old]
    if not numbers:
        # The first copy stays, without its number, to carry the call number that the form still shows.
        first = places[0] or 0
        return spliced(record, places, [(first, f) for f in _changed(record.fields[first], inventory="")])
    held = copy_places(record)
    unnumbered = [place for place in held if place not in places]
    model = replace(copy_of(record.fields[held[0]]), barcode="", status="") if held else Copy()
    new: list[tuple[int | None, Field]] = []
    # Numbers that look alike are not the same copy.
    for number, origin in zip(numbers, origins(old, numbers, by_likeness=False), strict=True):
        place = origin.place if origin else unnumbered.pop(0) if unnumbered else None
        if place is None:
            new.append((None, copy_field(replace(model, inventory=number))))
        else:
            places.append(place)
            new += [(place, field) for field in _changed(record.fields[place], inventory=number)]
    return spliced(record, places, new)
