"""Which record of the catalogue a corrected record or row stands for."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from workstation.errors import AsientoError
from workstation.formats.files import Reading
from workstation.formats.mapping.values import whole_number
from workstation.formats.reading import Read, Unreadable
from workstation.holdings.copies import find_copies
from workstation.language import N_, _
from workstation.record import stamps, summary
from workstation.record.control import own_number
from workstation.record.copies import copies
from workstation.record.stamps import Stamp
from workstation.record.text import fold
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.query import Value, any_of
from workstation.store.searching.hits import Hits
from workstation.store.stored import Stored

MATCHES = {
    "any": N_("Correct the records"),
    "number": N_("Correct by record number"),
    "control": N_("Correct by control number"),
}

_NUMBER_HEADINGS = ("record", "record number", "record no", "rec")
# In Spanish these are also inventory numbers, so they count only when record numbers were asked for.
_VAGUE_HEADINGS = ("number", "no", "numero", "registro", "numero de registro", "no de registro")
_WIDEST_CONTROL_NUMBER = 14


class Names(NamedTuple):
    """What a record or a row says about which record it is."""

    stamp: Stamp | None
    number: str
    control: str
    codes: list[str]
    own: int | None = None
    """The record number that an export gave it as its control number."""


def is_stamped(reading: Reading, first: Sequence[Read | Unreadable]) -> bool:
    """Whether a file, of which these were read, was exported for correction."""
    in_column = any(stamps.read_stamp(c.example) for c in reading.source.columns if c.name == stamps.HEADING)
    return in_column or any(stamps.stamp_of(item.record) for item in first if isinstance(item, Read))


def is_number_heading(heading: str, match: str) -> bool:
    return fold(heading) in (*_NUMBER_HEADINGS, *(_VAGUE_HEADINGS if match == "number" else ()))


def names_in(read: Read, match: str, agency: str) -> Names:
    if not read.cells:
        codes = [copy.inventory or copy.barcode for copy in copies(read.record)]
        control, own = summary.control_number(read.record), own_number(read.record, agency)
        return Names(stamps.stamp_of(read.record), "", control, codes, own)
    stamp = next(
        (stamps.read_stamp(cell.text) for cell in read.cells if cell.heading == stamps.HEADING), None
    )
    number = next((cell.text for cell in read.cells if is_number_heading(cell.heading, match)), "")
    control = next((cell.text for cell in read.cells if cell.role in ("id", "001")), "")
    codes = [c for cell in read.cells if cell.role in ("inventory", "barcode") for c in cell.text.split(";")]
    return Names(stamp, whole_number(number), whole_number(control), codes)


def named_record(catalogue: Catalogue, names: Names, match: str) -> Stored:
    """By its stamp, record number, control number or copies, in that order. Raises if none or several fit."""
    if match != "control" and names.stamp:
        return _numbered(catalogue, str(names.stamp.number))
    if match == "number" or (match == "any" and names.number):
        return _numbered(catalogue, names.number or names.control)
    if names.own and (own := records.find(catalogue, names.own)) and not own.record.first("001"):
        return own
    found = _with_control_number(catalogue, names.control)
    if match == "any" and not found:
        numbers = {known.number for code in names.codes for known in find_copies(catalogue, code)}
        found = list(records.several(catalogue, sorted(numbers)))
    if len(found) > 1:
        several = ", ".join(str(stored.number) for stored in found[:10])
        raise AsientoError(_("It fits several records: {numbers}.").format(numbers=several))
    if found:
        return found[0]
    if names.control:
        raise AsientoError(_("No record has the control number {number}.").format(number=names.control))
    raise AsientoError(_("Nothing in it says which record it corrects. Export the records for correction."))


def _numbered(catalogue: Catalogue, text: str) -> Stored:
    if not re.fullmatch("[0-9]{1,15}", text):
        raise AsientoError(_("'{text}' is not a record number.").format(text=text))
    return records.get(catalogue, int(text))


def _with_control_number(catalogue: Catalogue, control: str) -> list[Stored]:
    if not control:
        return []
    # A spreadsheet drops the zeros that a number begins with.
    padded = [control.zfill(width) for width in range(len(control) + 1, _WIDEST_CONTROL_NUMBER + 1)]
    for forms in ([control], padded if control.isdecimal() else []):
        query = any_of([Value("control", form) for form in forms])
        found = records.several(catalogue, Hits(catalogue, query).numbers() if forms else [])
        if exact := [stored for stored in found if summary.control_number(stored.record) in forms]:
            return exact
    return []
