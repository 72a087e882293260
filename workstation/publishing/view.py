"""The public view of a record. Every page and every format on the web is made from it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from workstation.formats.outgoing import outgoing
from workstation.record.privacy import is_suppressed, public_part
from workstation.search.related import Surroundings, surroundings
from workstation.settings.profile import load_profile
from workstation.store import harvesting, records
from workstation.store.catalogue import Catalogue
from workstation.store.serials import subscriptions
from workstation.store.stored import Stored

LARGEST_NUMBER = 2**31 - 1


def public_records(catalogue: Catalogue, numbers: Iterable[int]) -> list[Stored]:
    """These records in this order, as they would be exported, less all that is private.

    Those that are missing or suppressed are passed over.
    """
    possible = (number for number in numbers if 0 < number <= LARGEST_NUMBER)
    found = [one for one in records.several(catalogue, possible) if not is_suppressed(one.record)]
    if not found:
        return []
    agency = load_profile(catalogue).agency
    journals = harvesting.subscribed(catalogue, [one.number for one in found])
    shown = []
    for one in found:
        taken = subscriptions.of_record(catalogue, one.number) if one.number in journals else ()
        record = outgoing(catalogue, one, agency, taken).record
        record = record.with_fields(filter(None, map(public_part, record.fields)))
        shown.append(Stored(one.number, one.version, record, one.worksheet, "", "", one.at, None))
    return shown


def public_record(catalogue: Catalogue, number: int) -> Stored | None:
    """The record, or the one that it was merged into, which has another number."""
    kept = records.survivor(catalogue, number) if 0 < number <= LARGEST_NUMBER else None
    return next(iter(public_records(catalogue, [kept.number])), None) if kept else None


def public_surroundings(catalogue: Catalogue, shown: Stored) -> Surroundings:
    """For a record from `public_records`, which has its journal holdings in it already."""
    around = surroundings(catalogue, records.find(catalogue, shown.number))
    wholes, first_parts = (
        public_records(catalogue, _numbers(some)) for some in (around.wholes, around.first_parts)
    )
    hidden = set(_numbers(around.first_parts)) - set(_numbers(first_parts))
    parts = [number for number in around.parts if number not in hidden]
    return replace(around, wholes=wholes, first_parts=first_parts, parts=parts, with_holdings=None)


def _numbers(some: Sequence[Stored]) -> list[int]:
    return [one.number for one in some]
