"""The stamp by which a record exported for correction names its number and version."""

import re
from typing import NamedTuple

from workstation.record.marc import Field, Record

HEADING = "Asiento"
"""Of its column in a spreadsheet, in any language; also its field's $2."""


class Stamp(NamedTuple):
    number: int
    version: int

    def __str__(self) -> str:
        """Not a number or a date, so that a spreadsheet leaves it alone."""
        return f"R{self.number} v{self.version}"


def read_stamp(text: str) -> Stamp | None:
    found = re.fullmatch("R([0-9]{1,15}) v([0-9]{1,9})", text.strip())
    return Stamp(int(found[1]), int(found[2])) if found else None


def _is_stamp(field: Field) -> bool:
    return field.tag == "999" and field.get("2") == HEADING


def stamp_of(record: Record) -> Stamp | None:
    # An import asks this of every record, in the one process that has no other need to part its fields.
    if HEADING not in record.pack():
        return None
    return next((read_stamp(field.get("a")) for field in record.all("999") if _is_stamp(field)), None)


def unstamped(record: Record) -> Record:
    return record.with_fields(field for field in record.fields if not _is_stamp(field))


def stamped(record: Record, stamp: Stamp) -> Record:
    return unstamped(record).adding(Field.data("999", "  ", [("a", str(stamp)), ("2", HEADING)]))
