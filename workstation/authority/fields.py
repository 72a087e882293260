"""Writing a heading into a field of a record, and leaving the rest of the field as it was."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from workstation.matching.spelling import spelling_of
from workstation.record.authority import NAME_KINDS, TAG_ENDINGS, Form, form_field, main_subfields
from workstation.record.headings import (
    AUTHOR_TAGS,
    OWN_THESAURUS,
    SUBDIVISION_CODES,
    SUBJECT_TAGS,
    Heading,
    heading_of,
    kind_of,
    thesaurus_of,
)
from workstation.record.marc import Field, Record
from workstation.record.text import nfc, trim

Subfields = list[tuple[str, str]]

SUBJECT_KINDS = ("topic", "place", "person", "body", "meeting", "title")
ROLE_KINDS = {
    "author": (*NAME_KINDS, "place"),
    "subject": SUBJECT_KINDS,
    "series": ("title", *NAME_KINDS),
    "title": ("title",),
}
"""The files that serve each role. A place is an author when its government is."""

_ROLES = {
    **dict.fromkeys(AUTHOR_TAGS, "author"),
    **dict.fromkeys(SUBJECT_TAGS, "subject"),
    **dict.fromkeys(("440", "490", "800", "810", "811", "830"), "series"),
    **dict.fromkeys(("130", "730"), "title"),
}
_INDICATORS = {"": "4", "lcsh": "0", "lcshac": "1", "mesh": "2", "nal": "3", "cash": "5", "rvm": "6"}


def role_of(tag: str) -> str:
    return _ROLES.get(tag, "")


def controlled(record: Record) -> list[tuple[int, Field, Heading]]:
    """The headings of a record, with their places. A 490 is one only while no 8XX traces the series."""
    found = []
    for place, field in enumerate(record.fields):
        if field.tag not in _ROLES or (field.tag == "490" and record.first("800", "810", "811", "830")):
            continue
        if (heading := heading_of(field)) and heading.key.strip("|"):
            found.append((place, field, heading))
    return found


def rewritten(record: Record, new: Mapping[int, Field | None]) -> Record:
    """The record with new fields, or none, at these places. Headings that became one are entered once."""
    touched = {_identity(field) for place, field in new.items() if field and field != record.fields[place]}
    kept, seen = [], set()
    for place, old in enumerate(record.fields):
        field = new.get(place, old)
        if field and field.tag in _ROLES and (identity := _identity(field)) in touched:
            if identity in seen:
                continue
            seen.add(identity)
        kept.append(field)
    return record.with_fields(filter(None, kept))


def _identity(field: Field) -> tuple[str, ...]:
    subfields = [
        code + spelling_of(value) for code, value in field.subfields if code.isalpha() or code == "4"
    ]
    return role_of(field.tag), field.tag[1:], thesaurus_of(field), *subfields


@lru_cache(maxsize=5000)
def steps(field: Field) -> tuple[tuple[int, tuple[str, ...]], ...]:
    """The place of each subfield that spells the heading, with the terms read up to there."""
    # An added entry is read as a series entry is, so that its title counts.
    tag = "8" + field.tag[1:] if field.tag in AUTHOR_TAGS else field.tag
    subfields = field.subfields
    found: list[tuple[int, tuple[str, ...]]] = []
    for place in range(len(subfields)):
        heading = heading_of(Field.data(tag, "  ", subfields[: place + 1]))
        if heading and (not found or heading.terms != found[-1][1]):
            found.append((place, heading.terms))
    return tuple(found)


def term_places(field: Field, first: int, last: int) -> list[int]:
    """The subfields that spell the terms from `first` up to, and not including, `last`."""
    places = [place for place, terms in steps(field) if first < len(terms) <= last]
    codes = [code for code, _value in field.subfields]
    if field.tag in AUTHOR_TAGS and "t" in codes:
        return [place for place in places if place < codes.index("t")]
    return places


def spelt(form: Form) -> Subfields:
    """The subfields of an authority's form that go into records."""
    subfields = form.field.subfields
    if form.kind == "subdivision":
        return [(code, nfc(value)) for code, value in subfields if code in SUBDIVISION_CODES]
    places = [place for place, _terms in steps(form.field._replace(tag="6" + form.field.tag[1:]))]
    return [(subfields[place][0], nfc(subfields[place][1])) for place in places]


def substituted(field: Field, places: Sequence[int], new: Subfields) -> Field:
    """Put new subfields where these stood, closed by the punctuation that the field had there."""
    subfields = field.subfields
    old = nfc(subfields[places[-1]][1]).strip()
    after = subfields[places[-1] + 1 :]
    closing = old[len(trim(old)) :]
    if not closing and old.endswith((".", "-")):
        # The point of an initial, or an open date, stood in for the punctuation.
        following = after[0][0] if after else ""
        closing = {"e": ",", "t": ".", "b": ".", "": "."}.get(following, "")
    code, last = new[-1][0], trim(new[-1][1])
    open_date = last.endswith("-") and closing in (".", ",")
    if open_date or (closing == "." and last.endswith((".", "?", "!") if after else (".", "?", "!", ")"))):
        closing = ""
    between = [subfields[place] for place in range(places[0], places[-1]) if place not in places]
    return field.with_subfields(
        [*subfields[: places[0]], *new[:-1], (code, last + closing), *between, *after]
    )


def respelt(field: Field, count: int, form: Form) -> Field:
    """Write an established form over the first `count` terms. The tag and the thesaurus stay."""
    places = term_places(field, 0, count)
    old = [field.subfields[place] for place in places]
    new = spelt(form)
    subdivided = len(form.terms) - 1
    main, subdivisions = new[: len(new) - subdivided], new[len(new) - subdivided :]
    old_main, old_subdivisions = old[: len(old) - count + 1], old[len(old) - count + 1 :]
    if len(subdivisions) == len(old_subdivisions):
        # A plain list cannot say that a subdivision is a place or a form; the record does.
        subdivisions = [(was[0], now[1]) for was, now in zip(old_subdivisions, subdivisions, strict=True)]
    if form.kind != kind_of(field.tag):
        main = _divided_like(old_main, form.terms[0]) or main_subfields(kind_of(field.tag), form.terms[0])
    if field.tag in ("440", "490"):
        main = [("a", form.terms[0])]
    return substituted(field, places, main + subdivisions)


def _divided_like(old: Subfields, term: str) -> Subfields:
    words = term.split()
    if len(words) != sum(len(value.split()) for _code, value in old):
        return []
    remaining = iter(words)
    return [(code, " ".join(next(remaining) for _word in value.split())) for code, value in old]


def retagged(field: Field, form: Form) -> Field:
    """Give a field the tag and the indicator that its heading's kind asks for."""
    kind, role = form.kind, role_of(field.tag)
    if kind not in ROLE_KINDS.get(role, ()) or field.tag in ("440", "490") or field.tag[:2] == "69":
        return field
    if kind == "place" and role == "author":
        return Field(field.tag[0] + "10", field.content).with_indicators("1" + field.indicators[1])
    if kind != kind_of(field.tag):
        field = Field(field.tag[0] + TAG_ENDINGS[kind], field.content).with_indicators(
            " " + field.indicators[1]
        )
    first, second = field.indicators[0], field.indicators[1]
    if kind in NAME_KINDS and field.tag != "720":
        first = form.field.indicators[0]
    elif kind == "title":
        skip = form.field.indicators[1]
        first, second = (first, skip) if field.tag == "830" else (skip, second)
    return field.with_indicators(first + second)


def in_thesaurus(field: Field, thesaurus: str) -> Field:
    if role_of(field.tag) != "subject" or field.tag == "653" or thesaurus_of(field) == thesaurus:
        return field
    subfields = [(code, value) for code, value in field.subfields if code != "2"]
    subfields += [] if thesaurus in _INDICATORS else [("2", thesaurus)]
    return Field.data(field.tag, field.indicators[0] + _INDICATORS.get(thesaurus, "7"), subfields)


def field_for(
    tag: str, form: Form, thesaurus: str = OWN_THESAURUS, more: Sequence[tuple[str, str]] = ()
) -> Field:
    """A new field, in the block of `tag`, with this form and then these subdivisions."""
    blank = {"6": " 4", "4": "0 " if tag == "490" else " 0"}.get(tag[0], "  ")
    subfields = spelt(form)
    if tag in ("440", "490") or not subfields:
        subfields = [("a", form.terms[0])]
    subfields[-1] = (subfields[-1][0], trim(subfields[-1][1]))
    return in_thesaurus(retagged(Field.data(tag, blank, [*subfields, *more]), form), thesaurus)


def typed_form(kind: str, terms: Sequence[str]) -> Form:
    return Form("heading", form_field("1", kind, " -- ".join(terms)), tuple(terms))
