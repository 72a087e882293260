"""Worksheet fields that are positions of the leader or of 008."""

import re
from datetime import date

from workstation.keying.occurrences import Keyed, Occurrence
from workstation.keying.punctuation import field_of, parts_of, set_texts
from workstation.profile.definitions import material, positions
from workstation.profile.places import Positions
from workstation.profile.worksheet import WorksheetField
from workstation.record.marc import Field, Record
from workstation.record.text import printable

_BLANK = "#"
_BY_MATERIAL = {
    "books": "           000 0 ",
    "serials": "uu         0    0",
    "maps": "       a     0   ",
    "music": "uuu              ",
    "visual": "nnn            |n",
    "computer": "        u        ",
    "mixed": " " * 17,
}
_BY_TYPE = {"g": "---            vu", "i": "nnnn           n ", "j": "uunn           n "}
_BY_KIND = slice(18, 35)


def blank_fixed_field(leader: str) -> str:
    """An 008 entered today that says nothing else: no date, place or language is known."""
    by_kind = _BY_TYPE.get(leader[6:7]) or _BY_MATERIAL.get(material(leader), "|" * 17)
    return f"{date.today():%y%m%d}nuuuuuuuuxx {by_kind}und d"


def converted_fixed_field(fixed: str, old_leader: str, leader: str) -> str:
    """The 008 of another type of record. What both have, such as the audience, is carried over."""
    if material(leader) == material(old_leader) and not {leader[6], old_leader[6]} & set(_BY_TYPE):
        return fixed
    was = {str(p.name.en): fixed[p.start : p.end] for p in positions("008", fixed, old_leader)}
    new = list(blank_fixed_field(leader))
    for position in positions("008", fixed, leader):
        if (code := was.get(position.name.en, "")) in position.values and not position.several:
            new[position.start : position.end] = code
    return fixed[: _BY_KIND.start] + "".join(new[_BY_KIND]) + fixed[_BY_KIND.stop :]


def place_of_tag(record: Record, tag: str) -> int | None:
    return next((place for place, field in enumerate(record.fields) if field.tag == tag), None)


def with_codes(record: Record, start: int, codes: str) -> Record:
    """The record with these characters in its 008, which is made or filled out if need be."""
    place = place_of_tag(record, "008")
    present = record.value("008")
    fixed = present + blank_fixed_field(record.leader)[len(present) :]
    field = Field.control("008", fixed[:start] + codes + fixed[start + len(codes) :])
    return record.adding(field) if place is None else record.replacing(place, field)


def read_positions(field: WorksheetField, where: Positions, record: Record) -> list[Occurrence]:
    span = slice(where.start, where.stop)
    if where.tag == "LDR":
        return [Occurrence(code, None)] if (code := printable(record.leader[span]).strip()) else []
    coded = printable(record.value("008")[span])
    found = []
    text = coded.strip() or (_BLANK if coded == " " else "")
    if text.strip("|") and coded != blank_fixed_field(record.leader)[span]:
        found.append(Occurrence(text, place_of_tag(record, "008")))
    if field.form == "languages" and (place := _languages_place(record)) is not None:
        # Older records run several codes together in one subfield.
        for code in re.findall("[A-Za-z]{3}", " ".join(record.fields[place].values("a"))):
            if code not in [known.text for known in found]:
                found.append(Occurrence(code, place, "a"))
    return found


def _languages_place(record: Record) -> int | None:
    """The 041 that holds MARC's codes, and not those of another list."""
    marc_codes = (
        p for p, field in enumerate(record.fields) if field.tag == "041" and field.indicators[1] != "7"
    )
    return next(marc_codes, None)


def write_positions(keyed: Keyed, field: WorksheetField, where: Positions, record: Record) -> Record:
    texts = keyed.values[field.name]
    width = where.stop - where.start
    codes = texts[0].replace(_BLANK, " ").ljust(width)[:width] if texts else ""
    if where.tag == "LDR":
        if where.start == 6 and not codes.strip():
            return record
        return record.with_leader(
            record.leader[: where.start] + codes.ljust(width) + record.leader[where.stop :]
        )
    record = with_codes(
        record, where.start, codes or blank_fixed_field(record.leader)[where.start : where.stop]
    )
    if field.form == "languages":
        return _with_languages(record, texts)
    if field.form == "frequency":
        return _with_frequency(keyed, field, record, texts[0] if texts else "")
    return record


def _with_languages(record: Record, codes: list[str]) -> Record:
    place = _languages_place(record)
    if place is None:
        return (
            record.adding(Field.data("041", "  ", [("a", code) for code in codes])) if codes[1:] else record
        )
    old = record.fields[place]
    parts = parts_of(old)
    set_texts(parts, "041", "a", codes)
    if len(parts) == len(codes) <= 1 and old.indicators[0] != "1":
        return record.replacing(place)
    return record.replacing(place, *([field_of("041", old.indicators, parts)] if parts else []))


def _with_frequency(keyed: Keyed, field: WorksheetField, record: Record, code: str) -> Record:
    """The code goes with its regularity, and is spelt out in 310."""
    record = with_codes(record, 19, {"": "u", _BLANK: "x"}.get(code, "r"))
    entry = keyed.profile.lookup(field.lookup).find(code) if field.lookup else None
    name = entry.name.in_language(keyed.profile.cataloguing_language) if entry else ""
    place = place_of_tag(record, "310")
    parts = [] if place is None else parts_of(record.fields[place])
    set_texts(parts, "310", "a", [name] if name else [])
    spelt = [field_of("310", "  ", parts)] if parts else []
    return record.adding(*spelt) if place is None else record.replacing(place, *spelt)
