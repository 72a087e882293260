"""A stored record as it leaves for another library, with a control number that its parts can point at."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from workstation.record import control, summary
from workstation.record.marc import FIELD_END, Field
from workstation.record.text import fold
from workstation.settings.profile import load_profile
from workstation.store import changes, records
from workstation.store.catalogue import Catalogue
from workstation.store.serials import holdings
from workstation.store.serials.subscriptions import Subscription
from workstation.store.stored import Stored

ISBN_LIST = "ISBN"
"""The source of an import whose records were copied from servers."""


def outgoing(catalogue: Catalogue, stored: Stored, agency: str, taken: Sequence[Subscription] = ()) -> Stored:
    """With the holdings of these subscriptions to it."""
    leaving = _numbered(catalogue, stored, agency)
    return replace(leaving, record=holdings.laid_over(catalogue, leaving.record, taken)) if taken else leaving


def journals_as_exported(catalogue: Catalogue) -> set[tuple[Field, ...]]:
    """The fields that each record with a subscription would leave with now."""
    taken, agency = holdings.by_record(catalogue), load_profile(catalogue).agency
    return {
        outgoing(catalogue, stored, agency, taken[stored.number]).record.fields
        for stored in records.several(catalogue, taken)
    }


def _numbered(catalogue: Catalogue, stored: Stored, agency: str) -> Stored:
    """One that has its own 001, or is as it was imported, leaves as it is."""
    if not _needs_number(catalogue, stored):
        return stored
    record = stored.record
    linked = record.with_fields(_linked(catalogue, f, agency) if f.tag == "773" else f for f in record.fields)
    # Times are kept to the second, so the tenths tell apart the versions of one second.
    changed = datetime.fromisoformat(stored.at).replace(microsecond=min(stored.version - 1, 9) * 100_000)
    return replace(stored, record=control.identified(linked, stored.number, agency, changed))


def _needs_number(catalogue: Catalogue, stored: Stored) -> bool:
    # Looking in the packed text spares an export from dividing every record into fields.
    if f"{FIELD_END}001" in stored.record.pack() or _from_a_file(catalogue, stored):
        return False
    earlier = records.history(catalogue, stored.number) if stored.action in ("restored", "undone") else ()
    return not any(one.record == stored.record and _from_a_file(catalogue, one) for one in earlier)


def _from_a_file(catalogue: Catalogue, stored: Stored) -> bool:
    """A record copied for a list of ISBNs is imported too, but has given up the number it came with."""
    if stored.action not in ("imported", "replaced"):
        return False
    return (
        not stored.change or ("source", ISBN_LIST) not in changes.described(catalogue, stored.change).values
    )


def _linked(catalogue: Catalogue, link: Field, agency: str) -> Field:
    """A bare number may also be another system's, so that record must have had the title too."""
    number = link.get("w")
    versions = records.history(catalogue, int(number)) if number.isdecimal() and len(number) < 16 else ()
    if not any(fold(summary.title(one.record)).startswith(fold(link.get("t"))) for one in versions):
        return link
    host = records.survivor(catalogue, int(number))
    if host and host.record.first("001"):
        pointer = ("w", control.link_to_own(host.record))
    elif host and _needs_number(catalogue, host):
        pointer = ("w", control.link_to(host.number, agency))
    else:
        # No exported record bears this number, so it is given as what it is: our identifier of the item.
        pointer = ("o", control.link_to(int(number), agency))
    return link.with_subfields(pointer if one == ("w", number) else one for one in link.subfields)
