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
    places = copy_places(record)
    old = read_copies(CopyPart("inventory"), record)
    unnumbered = [place for place in places if place not in [found.place for found in old]]
    if not numbers and len(places) == 1:
        # Clearing the only number leaves the call number, which the form still shows.
        return record.replacing(places[0], *_changed(record.fields[places[0]], inventory=""))
    model = replace(copy_of(record.fields[places[0]]), barcode="", status="") if places else Copy()
    # Numbers look alike without being the same copy, so only an equal or a retyped one is matched.
    kept = {found.text for found in old} & set(numbers)
    retyped = [
        found
        for position, found in enumerate(old)
        if found.text not in kept and _retyped(position, numbers, kept)
    ]
    was = origins(
        [found for found in old if found.text in kept], [n for n in numbers if n in kept], by_position=False
    )
    touched = [found.place for found in old]
    new: list[tuple[int | None, Field]] = []
    for number in numbers:
        origin = was.pop(0) if number in kept else retyped.pop(0) if retyped else None
        place = origin.place if origin else unnumbered.pop(0) if unnumbered else None
        if place is None:
            new.append((None, copy_field(replace(model, inventory=number))))
            continue
        field = record.fields[place]
        touched.append(place)
        new.append(
            (place, field if origin and origin.text == number else _changed(field, inventory=number)[0])
        )
    return spliced(record, touched, new)


def _retyped(position: int, numbers: list[str], kept: set[str]) -> bool:
    return position < len(numbers) and numbers[position] not in kept
