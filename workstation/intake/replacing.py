"""What a record keeps when an import replaces it, and what it loses."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workstation.holdings import carrying
from workstation.language import _, format_count
from workstation.matching.alignment import wording
from workstation.record.marc import Field, Record

# Notes on this library's copy, and the holdings of a serial.
_OF_THE_LIBRARY = (
    "541", "561", "562", "563", "583", "853", "854", "855", "863", "864", "865", "866", "867", "868", "876",
    "877", "878",
)  # fmt: skip
_MOST_LISTED = 20


class Replaced(NamedTuple):
    number: int
    kept: tuple[str, ...]
    """The tags of the local fields that the replacement lacked."""
    gone: tuple[str, ...]
    """The tags that the record no longer has."""


def is_local(field: Field) -> bool:
    """MARC leaves 9XX and X9X to each library. Its own descriptors name no thesaurus."""
    own_descriptor = field.tag[0] == "6" and field.tag != "653" and field.indicators[1] == "4"
    return ("9" in field.tag[:2] and field.tag != "490") or field.tag in _OF_THE_LIBRARY or own_descriptor


def replacement(number: int, old: Record, new: Record) -> tuple[Record, Replaced]:
    """The new description with the library's copies and local fields, which go before any it brings."""
    brought = {(field.tag, wording(field)) for field in new.fields}
    kept = [f for f in carrying.description(old).fields if is_local(f) and (f.tag, wording(f)) not in brought]
    record = carrying.replaced(old, new)
    for field in reversed(kept):
        first = record.first(field.tag)
        record = record.replacing(record.fields.index(first), field, first) if first else record.adding(field)
    gone = {field.tag for field in old.fields} - {field.tag for field in record.fields}
    return record, Replaced(number, tuple(sorted({field.tag for field in kept})), tuple(sorted(gone)))


def replaced_lines(replaced: Sequence[Replaced]) -> Iterator[str]:
    for number, kept, gone in replaced[:_MOST_LISTED]:
        line = _("Record {number} was replaced. Local fields kept: {kept}. Tags that went: {gone}.")
        yield line.format(number=number, kept=", ".join(kept) or "–", gone=", ".join(gone) or "–")
    if len(replaced) > _MOST_LISTED:
        went = Counter(tag for each in replaced for tag in each.gone)
        tags = ", ".join(f"{tag} ({format_count(times)})" for tag, times in sorted(went.items()))
        line = _("Records replaced in all: {count}. Tags that went, and from how many: {tags}.")
        yield line.format(count=format_count(len(replaced)), tags=tags or "–")
