"""Worksheet fields that are subfields: of a field they share, or of one field for each occurrence."""

import re

from workstation.keying.datatypes import CHECK_DIGITS
from workstation.keying.names import MAIN_ENTRIES
from workstation.keying.occurrences import Keyed, Occurrence, origins, spliced
from workstation.keying.punctuation import Part, field_of, parts_of, punctuated, set_texts
from workstation.profile.places import Subfield
from workstation.profile.worksheet import WorksheetField
from workstation.record.marc import Field, Record
from workstation.record.text import trim

# Where a standard number goes when it is printed with a wrong check digit.
_INVALID_NUMBER = {("020", "a"): "z", ("022", "a"): "y"}
_TOGETHER = ("run", "items")
_ITEM_MARK = " -- "
_NEXT = r"(?=, (?:v|vol|no|n|p|pp)\.|,? \(|$)"
# The pieces of `vol. 12, no. 3 (1990), p. 45-67`, in their order: how each is found, and how it is written.
_PIECES = {
    "volume": (re.compile(rf"(?i)\b(?:vol|v|t|tomo)\b\.? ?(?P<text>\w.*?){_NEXT}"), "vol. "),
    "issue": (re.compile(rf"(?i)\b(?:no|n|n[uú]m|nº)\b\.? ?(?P<text>\w.*?){_NEXT}"), "no. "),
    "pages": (re.compile(rf"(?i)\b(?:pp?|p[aá]gs?)\. ?(?P<text>.+?){_NEXT}"), "p. "),
}


def _places(field: WorksheetField, where: Subfield, record: Record) -> list[int]:
    places = [
        place
        for place, marc in enumerate(record.fields)
        if (marc.tag == where.tag or marc.tag in field.reads)
        and all(marc.get(code) == value for code, value in where.beside)
    ]
    if where.tag == "264":
        # Manufacture, distribution and copyright have 264s of their own.
        statements = [
            (record.fields[place].tag == "260" and "1") or record.fields[place].indicators[1]
            for place in places
        ]
        for function in (field.indicators[1], "1", "0"):
            if function in statements:
                return [places[statements.index(function)]]
        return []
    if where.tag[1:] == "11":
        places = [place for place in places if not record.fields[place].values("t")]
    return places if _field_each(field) else places[:1]


def _field_each(field: WorksheetField) -> bool:
    return field.repeatable and field.form not in _TOGETHER


def read_subfields(field: WorksheetField, where: Subfield, record: Record) -> list[Occurrence]:
    found = []
    for place in _places(field, where, record):
        marc = record.fields[place]
        code = _code_shown(where, marc)
        texts = [part.text for part in parts_of(marc) if part.code == code and part.text]
        if field.form in _PIECES:
            texts = [piece["text"] for text in texts if (piece := _PIECES[field.form][0].search(text))]
        elif field.form == "items":
            texts = [trim(item) for text in texts[:1] for item in text.split(_ITEM_MARK) if trim(item)]
        elif where.tag == "020" and (said := [p.text.strip("() ;") for p in parts_of(marc) if p.code == "q"]):
            texts = [f"{text} ({' ; '.join(said)})" for text in texts]
        found += [Occurrence(text, place, code) for text in texts[: None if field.form in _TOGETHER else 1]]
    return found


def _code_shown(where: Subfield, marc: Field) -> str:
    """A misprinted number is shown where it was typed; a cancelled one, which is sound, is not."""
    other = _INVALID_NUMBER.get((where.tag, where.code))
    if other and not marc.get(where.code) and not CHECK_DIGITS[_number_type(where)](marc.get(other)):
        return other
    return where.code


def _number_type(where: Subfield) -> str:
    return "isbn" if where.tag == "020" else "issn"


def write_subfields(keyed: Keyed, field: WorksheetField, where: Subfield, record: Record) -> Record:
    texts = keyed.values[field.name]
    if not _field_each(field):
        places = _places(field, where, record)
        marc = _with_texts(field, where, texts, record.fields[places[0]] if places else None, record)
        if not places and keyed.profile.rules != "rda" and "260" in field.reads:
            marc = [Field("260", imprint.content).with_indicators("  ") for imprint in marc]
        return record.replacing(places[0], *marc) if places else record.adding(*marc)
    old = read_subfields(field, where, record)
    new = []
    for text, origin in zip(texts, origins(old, texts), strict=True):
        place = origin.place if origin else None
        was = None if place is None else record.fields[place]
        same = origin is not None and origin.text == text
        new += [
            (place, one)
            for one in ([was] if was and same else _with_texts(field, where, [text], was, record))
        ]
    return spliced(record, [occurrence.place for occurrence in old], new)


def _with_texts(
    field: WorksheetField, where: Subfield, texts: list[str], old: Field | None, record: Record
) -> list[Field]:
    """The field once changed; none when nothing is left in it."""
    tag, indicators = (old.tag, old.indicators) if old else (where.tag, field.indicators)
    if old is None and tag in MAIN_ENTRIES and record.first(*MAIN_ENTRIES):
        tag = "7" + tag[1:]
    parts = parts_of(old) if old else [Part(code, value) for code, value in where.beside]
    code = _code_shown(where, old) if old else where.code
    if field.form in _PIECES:
        _set_piece(parts, where, field.form, texts[0] if texts else "")
    elif field.form == "items":
        set_texts(parts, tag, code, [_ITEM_MARK.join(texts)] if texts else [], every=False)
    elif tag == "020" and texts:
        number, bracket, qualifier = texts[0].partition(" (")
        set_texts(parts, tag, code, [number], every=False)
        set_texts(parts, tag, "q", [f"({qualifier}"] if bracket else [])
    else:
        set_texts(parts, tag, code, texts, every=field.form == "run")
    if texts and (other := _INVALID_NUMBER.get((where.tag, where.code))):
        given = next(part for part in parts if part.code == code and part.text)
        given.code = where.code if CHECK_DIGITS[_number_type(where)](given.text) else other
    if not texts and tag in ("130", "240") and code == "a":
        return []
    said = [part for part in parts if (part.code, part.text) not in where.beside]
    if not any(part.code == where.code or (part.code.isalpha() and part.code != "w") for part in said):
        return []
    return [field_of(tag, indicators, parts, punctuated(record))]


def _set_piece(parts: list[Part], where: Subfield, form: str, text: str) -> None:
    pattern, caption = _PIECES[form]
    statements = [part.text for part in parts if part.code == where.code and part.text] or [""]
    index = next((index for index, statement in enumerate(statements) if pattern.search(statement)), 0)
    statement = statements[index]
    if typed := pattern.fullmatch(text):
        text = typed["text"]
    if found := pattern.search(statement):
        if text:
            statement = statement[: found.start("text")] + text + statement[found.end("text") :]
        else:
            statement = (statement[: found.start()].rstrip(", ") + statement[found.end() :]).lstrip(", ")
    elif text:
        later = [
            _PIECES[name][0].search(statement) for name in list(_PIECES)[list(_PIECES).index(form) + 1 :]
        ]
        split = min((piece.start() for piece in later if piece), default=len(statement))
        statement = ", ".join(
            filter(None, (statement[:split].rstrip(", "), caption + text, statement[split:]))
        )
    statements[index] = statement
    set_texts(parts, where.tag, where.code, list(filter(None, statements)))
