"""A stored record as it leaves for another library, with a control number that its parts can point at."""

from dataclasses import replace
from datetime import datetime

from workstation.record import control, summary
from workstation.record.marc import Field
from workstation.record.text import fold
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

_FROM_A_FILE = ("imported", "replaced")


def outgoing(catalogue: Catalogue, stored: Stored, agency: str) -> Stored:
    """One that has its own 001, or is as it was imported, leaves as it is."""
    if not _needs_number(catalogue, stored):
        return stored
    record = stored.record
    linked = record.with_fields(_linked(catalogue, f, agency) if f.tag == "773" else f for f in record.fields)
    # Times are kept to the second, so the tenths tell apart the versions of one second.
    changed = datetime.fromisoformat(stored.at).replace(microsecond=min(stored.version - 1, 9) * 100_000)
    return replace(stored, record=control.identified(linked, stored.number, agency, changed))


def _needs_number(catalogue: Catalogue, stored: Stored) -> bool:
    if stored.action in _FROM_A_FILE or stored.record.first("001"):
        return False
    earlier = records.history(catalogue, stored.number) if stored.action in ("restored", "undone") else ()
    return not any(one.action in _FROM_A_FILE and one.record == stored.record for one in earlier)


def _linked(catalogue: Catalogue, link: Field, agency: str) -> Field:
    """A bare number may also be another system's, so the titles must agree too."""
    number = link.get("w")
    host = records.find(catalogue, int(number)) if number.isdecimal() and len(number) < 16 else None
    if not (host and _needs_number(catalogue, host)):
        return link
    if not fold(summary.title(host.record)).startswith(fold(link.get("t"))):
        return link
    qualified = control.link_to(host.number, agency)
    return link.with_subfields((c, qualified if (c, v) == ("w", number) else v) for c, v in link.subfields)
