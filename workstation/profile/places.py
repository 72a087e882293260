"""Where a worksheet field lives in the record: the notation of its `marc` key."""

import re
from functools import cache
from typing import NamedTuple

_POSITIONS = re.compile(r"(LDR|008)/(\d\d)(?:-(\d\d))?")
_SUBFIELD = re.compile(r"((?!00)\d{3}) \$([a-z0-9])(?: \$([a-z0-9]) (\S.*))?")
_FIELDS = re.compile(r"(?:(1\d\d) (?=7))?((?!00)\d{3}|007)")
_COPY = re.compile(r"copy (inventory|call_number|form|branch|barcode|status)")


class Positions(NamedTuple):
    """`008/15-17`"""

    tag: str
    start: int
    stop: int


class Subfield(NamedTuple):
    """`245 $b`; or `024 $a $2 doi`, in the fields that have that other subfield."""

    tag: str
    code: str
    beside: tuple[tuple[str, str], ...] = ()


class WholeField(NamedTuple):
    """`650`; or `100 700`, where the first occurrence is the main entry if the record lacks one."""

    tag: str
    main_entry: str = ""


class CopyPart(NamedTuple):
    """`copy inventory`"""

    part: str
    tag: str = "852"


Place = Positions | Subfield | WholeField | CopyPart

FORMS: dict[type[Place], tuple[str, ...]] = {
    Positions: ("", "languages", "frequency"),
    Subfield: ("", "run", "items", "script", "volume", "issue", "pages"),
    WholeField: ("person", "contributor", "body", "meeting", "subject", "series", "subfields", "carrier"),
    CopyPart: ("",),
}
"""The values of `form` that go with each kind of place."""


@cache
def place_of(notation: str) -> Place | None:
    """None for a field that is not in the record, or a notation that means nothing."""
    if found := _POSITIONS.fullmatch(notation):
        start, stop = int(found[2]), int(found[3] or found[2]) + 1
        return Positions(found[1], start, stop) if start < stop <= (24 if found[1] == "LDR" else 40) else None
    if found := _SUBFIELD.fullmatch(notation):
        return Subfield(found[1], found[2], ((found[3], found[4]),) if found[3] else ())
    if notation in ("100", "110", "111"):
        # A record has one main entry, so a name must be able to become an added one.
        return WholeField(f"7{notation[1:]}", notation)
    if found := _FIELDS.fullmatch(notation):
        return WholeField(found[2], found[1] or "")
    if found := _COPY.fullmatch(notation):
        return CopyPart(found[1])
    return None
