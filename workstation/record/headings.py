"""The names, subjects and series under which a record is entered."""

from functools import lru_cache
from typing import NamedTuple

from workstation.record.heading_keys import key_of
from workstation.record.marc import Field
from workstation.record.text import NON_SORTING, trim

AUTHOR_TAGS = ("100", "110", "111", "700", "710", "711", "720")
SUBJECT_TAGS = (
    "600", "610", "611", "630", "647", "648", "650", "651", "653", "654", "655", "656", "657", "658", "662",
    "688", "690", "691", "692", "693", "694", "695", "696", "697", "698", "699",
)  # fmt: skip
SERIES_TAGS = ("440", "490", "800", "810", "811", "830")
SUBDIVISION_CODES = "vxyz"
SEPARATOR = " -- "
OWN_THESAURUS = ""

_KINDS = {"00": "person", "20": "person", "10": "body", "11": "meeting", "30": "title", "51": "place"}
_MAIN_CODES = {
    "person": "abcdq",
    "body": "abcdn",
    "meeting": "acdenq",
    "title": "adfklmnoprst",
    "place": "a",
    "topic": "abcd",
}
_WORK_CODES = "fklmnoprst"
_THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}


class Heading(NamedTuple):
    kind: str
    """person, body, meeting, title, place or topic."""
    thesaurus: str
    terms: tuple[str, ...]
    """The main heading, then its subdivisions."""

    @property
    def text(self) -> str:
        return SEPARATOR.join(self.terms)

    @property
    def key(self) -> str:
        return key_of(self.terms)


def kind_of(tag: str) -> str:
    return "title" if tag in ("440", "490") else _KINDS.get(tag[1:], "topic")


def thesaurus_of(field: Field) -> str:
    """The list a subject was taken from; whatever names none belongs to the library's own."""
    if field.tag[0] != "6" or field.tag == "653":
        return OWN_THESAURUS
    return _THESAURI.get(field.indicators[1]) or trim(field.get("2")).lower().replace("local", OWN_THESAURUS)


@lru_cache(maxsize=20_000)
def heading_of(field: Field) -> Heading | None:
    """The heading in a 1XX, 4XX, 6XX, 7XX or 8XX field, without roles, volume numbers or identifiers."""
    kind = kind_of(field.tag)
    codes = _MAIN_CODES[kind]
    subject = field.tag[0] == "6"
    author = field.tag in AUTHOR_TAGS
    if kind in ("person", "body", "meeting") and not author:
        codes += _WORK_CODES
    main: list[str] = []
    subdivisions: list[str] = []
    for code, value in field.subfields:
        if author and code == "t":
            break
        if subject and (code in SUBDIVISION_CODES or (code == "a" and main)):
            subdivisions.append(trim(value))
        elif code in codes:
            main.append(value.strip())
    terms = tuple(filter(None, (trim(" ".join(main)), *subdivisions)))
    return Heading(kind, thesaurus_of(field), terms) if terms else None


def filed_text(field: Field) -> str:
    """The heading's text without the words between non-sorting marks, unless that is all of it."""
    marked = "<<" in field.content or not field.content.isascii()
    heading = (marked and heading_of(Field(field.tag, NON_SORTING.sub("", field.content)))) or heading_of(
        field
    )
    return heading.text if heading else ""


@lru_cache(maxsize=20_000)
def name_of(field: Field) -> str:
    """An author's name without dates or roles."""
    codes = {"person": "ab", "body": "ab", "meeting": "ae"}[kind_of(field.tag)]
    name = field._replace(content=field.content.partition("\x1ft")[0])
    return trim(" ".join(value.strip() for value in name.values(codes)))
