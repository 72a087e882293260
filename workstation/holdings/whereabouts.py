"""Where a copy is and whether the library holds it: the one answer for listings, readers and shelves."""

from typing import NamedTuple

from workstation.language import N_, _
from workstation.record.copies import ON_ORDER, STATUSES, Copy, copies, status_name
from workstation.record.marc import Record
from workstation.store import register
from workstation.store.catalogue import Catalogue
from workstation.store.circulation.absences import Absence, absences
from workstation.store.circulation.loans import lends

__all__ = ["Absence", "absences", "lends"]

SEARCHED_STATUSES = STATUSES | {
    "on loan": N_("Lent"),
    "reserved": N_("Reserved"),
    "in transit": N_("In transit"),
}
"""With those that come from circulation, and are never written in a record."""

_NOT_HELD = (ON_ORDER, "lost", "withdrawn")
_ABSENT = {
    "home": N_("Due {date}"),
    "room": N_("In use on the premises, due {date}"),
    "bindery": N_("At the binder, due {date}"),
    "library": N_("At another library, due {date}"),
    "held": N_("Reserved"),
    "wanted": N_("Reserved"),
    "transit": N_("In transit"),
}


class Whereabouts(NamedTuple):
    held: bool
    """The library has it, or expects it back."""
    on_shelf: bool
    remark: str
    """For a reader: why it is not on its shelf."""


def whereabouts(copy: Copy, absence: Absence | None = None) -> Whereabouts:
    """A record does not say that a copy is lent: give its entry of `absences` wherever that matters."""
    if absence and copy.status not in _NOT_HELD:
        return Whereabouts(True, False, _(_ABSENT[absence.why]).format(date=absence.due.replace("T", " ")))
    return Whereabouts(
        copy.status not in _NOT_HELD, not copy.status, copy.status and status_name(copy.status)
    )


def held_copies(record: Record) -> list[Copy]:
    """A record that lists no copies is taken to have one, since many libraries never enter them."""
    return [copy for copy in copies(record) or [Copy()] if whereabouts(copy).held]


def records_not_held(catalogue: Catalogue) -> set[int]:
    """Those whose copies are all on order, lost or withdrawn."""
    return register.records_with_only(catalogue, _NOT_HELD)


def why_not_held(record: Record) -> str:
    """What became of its copies, if the library holds none of them."""
    if held_copies(record):
        return ""
    return ", ".join(dict.fromkeys(whereabouts(copy).remark for copy in copies(record)))
