"""A title in its original script: an 880, linked with the romanised 245."""

import unicodedata

from workstation.keying.coded import place_of_tag
from workstation.keying.occurrences import Occurrence
from workstation.keying.punctuation import Part, field_of, parts_of, punctuated, set_texts
from workstation.profile.places import Subfield
from workstation.record.marc import Field, Record

_SCRIPTS = {
    "CYRILLIC": "/(N", "GREEK": "/(S", "ARABIC": "/(3/r", "HEBREW": "/(2/r",
    **dict.fromkeys(("CJK", "HIRAGANA", "KATAKANA", "HANGUL"), "/$1"),
}  # fmt: skip


def _partner(where: Subfield, record: Record) -> int | None:
    linked = (p for p, f in enumerate(record.fields) if f.tag == "880" and f.get("6")[:3] == where.tag)
    return next(linked, None)


def _parts(where: Subfield, partner: Field) -> list[Part]:
    return parts_of(partner._replace(tag=where.tag))


def read_script(where: Subfield, record: Record) -> list[Occurrence]:
    place = _partner(where, record)
    parts = [] if place is None else _parts(where, record.fields[place])
    return [
        Occurrence(part.text, place, part.code) for part in parts if part.code == where.code and part.text
    ][:1]


def write_script(where: Subfield, record: Record, text: str) -> Record:
    place, own = _partner(where, record), place_of_tag(record, where.tag)
    if own is None:
        return record
    romanised = record.fields[own]
    unlinked = [subfield for subfield in romanised.subfields if subfield[0] != "6"]
    if not text:
        return (
            record
            if place is None
            else record.replacing(own, romanised.with_subfields(unlinked)).replacing(place)
        )
    if place is None:
        used = {field.get("6")[4:6] for field in record.fields}
        number = next(f"{n:02}" for n in range(1, len(used) + 2) if f"{n:02}" not in used)
        scripts = (_SCRIPTS.get(unicodedata.name(letter, "").partition(" ")[0]) for letter in text)
        link = f"{where.tag}-{number}{next(filter(None, scripts), '')}"
        record = record.replacing(own, romanised.with_subfields([("6", f"880-{number}"), *unlinked]))
        record = record.adding(Field.data("880", romanised.indicators[0] + "0", [("6", link)]))
        place = _partner(where, record) or 0
    parts = _parts(where, record.fields[place])
    set_texts(parts, where.tag, where.code, [text], every=False)
    written = field_of(where.tag, record.fields[place].indicators, parts, punctuated(record))
    return record.replacing(place, written._replace(tag="880"))
