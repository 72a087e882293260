"""What tells another library whose record this is and when it changed: 001, 003, 005, leader/05, 040 $d.

A keyed record is given its 001, 003 and 005 on the way out. A stored 001 is therefore always one that
the record came with.
"""

import re
from datetime import datetime

from workstation.record.copies import copy_places
from workstation.record.marc import Field, Record

_IDENTITY = ("001", "003", "005")
_NO_AGENCY = "Asiento"


def identified(record: Record, number: int, agency: str, changed: datetime) -> Record:
    given = (str(number), agency or _NO_AGENCY, _moment(changed))
    return record.without(*_IDENTITY).adding(*map(Field.control, _IDENTITY, given, strict=False))


def link_to(number: int, agency: str) -> str:
    """The $w that finds an identified record."""
    return f"({agency or _NO_AGENCY}){number}"


def link_to_own(record: Record) -> str:
    """The $w that finds a record by the 001 it came with; empty if it has none."""
    number, agency = record.value("001").strip(), record.value("003").strip()
    return f"({agency}){number}" if number and agency else number


def given_number(record: Record) -> int | None:
    """The number in an 001 of the shape that `identified` writes, whoever wrote it."""
    number = record.value("001")
    plain = number.isascii() and number.isdigit() and number[0] != "0" and len(number) < 16
    return int(number) if plain and record.first("003") else None


def own_number(record: Record, agency: str) -> int | None:
    """The record that this is an export of, if it bears this library's code."""
    return given_number(record) if record.value("003") in (agency, _NO_AGENCY) else None


def unidentified(record: Record) -> Record:
    """An exported record as it is stored."""
    link = re.compile("\x1f[wo]" + re.escape(f"({record.value('003')})"))
    return record.with_fields(
        field._replace(content=link.sub("\x1fw", field.content)) if field.tag == "773" else field
        for field in record.without(*_IDENTITY).fields
    )


def amended(old: Record, new: Record, agency: str) -> Record:
    """The new record, marked as corrected by this library. A change of copies alone is no correction."""
    if _description(old) == _description(new):
        return new
    if new.leader[5:6] in ("n", old.leader[5:6]):
        new = new.with_leader(f"{new.leader[:5]}c{new.leader[6:]}")
    if new.first("001"):
        new = _with_one(new, Field.control("005", _moment(datetime.now())))
    source = new.first("040") or Field.data("040", "  ", ())
    if agency and source.values("d")[-1:] != [agency]:
        new = _with_one(new, source.with_subfields([*source.subfields, ("d", agency)]))
    return new


def marked_like(model: Record, record: Record) -> Record:
    """With the model's marks of correction, which two changes of one record must not quarrel over."""
    if {model.leader[5:6], record.leader[5:6]} == {"n", "c"}:
        record = record.with_leader(record.leader[:5] + model.leader[5] + record.leader[6:])
    if changed := model.first("005"):
        record = _with_one(record, changed)
    source, ours = model.first("040"), (record.first("040") or Field.data("040", "  ", ())).subfields
    if (
        source
        and source.subfields[: len(ours)] == ours
        and {c for c, _v in source.subfields[len(ours) :]} == {"d"}
    ):
        record = _with_one(record, source)
    return record


def _description(record: Record) -> tuple[str, list[Field]]:
    held = set(copy_places(record))
    return record.leader[5:], [field for place, field in enumerate(record.fields) if place not in held]


def _with_one(record: Record, field: Field) -> Record:
    old = record.first(field.tag)
    return record.replacing(record.fields.index(old), field) if old else record.adding(field)


def _moment(when: datetime) -> str:
    return f"{when:%Y%m%d%H%M%S}.{when.microsecond // 100_000}"
