"""Matching what a form holds now with the fields it was read from, so that only changes are written."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import NamedTuple

from workstation.profile.library import Profile
from workstation.profile.worksheet import Values, Worksheet
from workstation.record.marc import Field, Record
from workstation.record.text import fold

Established = Callable[[str, str], Field | None]
"""Given a heading and the tag it is validated under, the authority file's field for it."""

_ALIKE = 0.6


class Blank(Record):
    """What a worksheet starts from, so that all that can be derived is."""


class Occurrence(NamedTuple):
    text: str
    place: int | None
    """Index in `record.fields`; None for the leader."""
    code: str = ""


@dataclass(frozen=True, slots=True)
class Keyed:
    """A form about to be written into a record."""

    profile: Profile
    worksheet: Worksheet
    values: Values
    before: Values
    """What the record said when the form was opened."""
    established: Established | None


def origins(
    old: Sequence[Occurrence], texts: Sequence[str], *, by_likeness: bool = True, by_position: bool = True
) -> list[Occurrence | None]:
    """For each text, the occurrence it was: the same, else the most alike, else the one in its position."""
    free = dict(enumerate(old))
    found: list[Occurrence | None] = [None] * len(texts)
    # Two fields may read alike, as one heading does in two thesauri; the neighbours tell which is which.
    for index, position in _in_step([occurrence.text for occurrence in old], texts):
        found[position] = free.pop(index)
    for position, text in enumerate(texts):
        same = next((index for index, occurrence in free.items() if occurrence.text == text), None)
        if found[position] is None and same is not None:
            found[position] = free.pop(same)
    for position, text in enumerate(texts):
        if by_likeness and found[position] is None and free:
            best, nearest = max((likeness(text, free[index].text), -index) for index in free)
            if best >= _ALIKE:
                found[position] = free.pop(-nearest)
    for position in range(len(texts) if by_position else 0):
        found[position] = found[position] or free.pop(position, None)
    return found


def _in_step(old: Sequence[str], new: Sequence[str]) -> list[tuple[int, int]]:
    if len(old) == len(new):
        return [(at, at) for at, text in enumerate(new) if text == old[at]]
    runs = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    return [(run.a + step, run.b + step) for run in runs for step in range(run.size)]


def likeness(text: str, other: str) -> float:
    """From 0 to 1. A text that only gained or lost words at its end is all but the same."""
    one, two = fold(text)[:200], fold(other)[:200]
    if f"{one} ".startswith(f"{two} ") or f"{two} ".startswith(f"{one} "):
        return 0.99
    return SequenceMatcher(None, one, two).ratio()


def spliced(record: Record, places: Sequence[int | None], new: Sequence[tuple[int | None, Field]]) -> Record:
    """Put `new`, each with the place it came from, instead of the fields at `places`. Nothing else moves."""
    # A field that changed block, as a 700 that becomes the 100, is filed anew by its tag.
    staying = [p is not None and record.fields[p].tag[0] == field.tag[0] for p, field in new]
    slots: dict[int | None, list[Field]] = {place: [] for place in places}
    unplaced: list[Field] = []
    for block in sorted({field.tag[0] for _place, field in new}):
        members = [
            (p if stays else None, f) for (p, f), stays in zip(new, staying, strict=True) if f.tag[0] == block
        ]
        targets = sorted(place for place, _field in members if place is not None)
        if not targets:
            unplaced += [field for _place, field in members]
            continue
        target = targets[0]
        for place, field in members:
            target = target if place is None else targets.pop(0)
            slots[target].append(field)
    fields = [field for place, kept in enumerate(record.fields) for field in slots.get(place, (kept,))]
    return _filed(record.with_fields(fields), unplaced)


def _filed(record: Record, new: list[Field]) -> Record:
    """File fields by tag, but keep those of one block together in the order they were typed."""
    for block in sorted({field.tag[0] for field in new}):
        together = [field for field in new if field.tag[0] == block]
        record = record.adding(together[0])
        place = next(place for place, field in enumerate(record.fields) if field is together[0])
        record = record.replacing(place, *together)
    return record
