"""A worksheet: a labelled view of a record, or a plain form, with the parameters of each field."""

from dataclasses import dataclass
from typing import NamedTuple

from workstation.language import N_, language

Values = dict[str, list[str]]
"""What a form holds: each field's name with its occurrences. Blank occurrences count for nothing."""

BIBLIOGRAPHIC = "bibliographic"
TYPES = {
    "text": N_("text"),
    "letters": N_("letters"),
    "digits": N_("digits"),
    "number": N_("number"),
    "money": N_("amount of money"),
    "date": N_("date"),
    "year": N_("year"),
    "isbn": "ISBN",
    "issn": "ISSN",
    "doi": "DOI",
    "url": N_("web address"),
}
CANONICAL_FORMS = {
    "upper": N_("capitals"),
    "lower": N_("small letters"),
    "capitalised": N_("first letter a capital"),
    "zeros": N_("zeros in front, to its length"),
    "hyphens": N_("hyphens behind, to its length"),
    "initials": N_("no space between initials"),
    "ordinal": N_("an ordinal number"),
    "edition": N_("an edition statement"),
    "pages": N_("a number of pages"),
    "centimetres": N_("centimetres"),
    "minutes": N_("a running time"),
    "maps": N_("a number of maps"),
    "scale": N_("a statement of scale"),
}


class Wording(NamedTuple):
    """A profile's own words in both languages; `str()` gives them in the language of the interface."""

    en: str = ""
    es: str = ""

    def __str__(self) -> str:
        return self.in_language(language())

    def __bool__(self) -> bool:
        return bool(self.en or self.es)

    def in_language(self, code: str) -> str:
        return (self.es or self.en) if code == "es" else (self.en or self.es)


NO_WORDS = Wording()


@dataclass(frozen=True, slots=True)
class WorksheetField:
    name: str
    label: Wording
    hint: Wording = NO_WORDS
    """Level 1 help."""
    help: str = ""
    """Its page of level 2 help, as `file/section`."""

    occurrences: int = 1
    """The most that may be keyed; 0 for any number."""
    lines: int = 1
    length: int = 0
    """The most characters in one occurrence; 0 for no limit."""
    type: str = "text"
    required: bool = False
    hidden: bool = False
    """Carried in the values but not drawn, such as the link to a host record."""
    shortest: int = 0
    minimum: str = ""
    maximum: str = ""
    pattern: str = ""
    needs: tuple[str, ...] = ()
    """Fields that must be filled when this one is."""
    canonical: str = ""
    lookup: str = ""
    subfields: str = ""
    """The codes that may be typed, as `$a … $b …`."""
    default: str = ""
    literal: bool = False
    """Whether shortcuts are left unexpanded in it."""

    complete: str = ""
    """Where the screen finds completions: author, subject, series, publisher, place, journal, or its own."""
    choices: str = ""
    """A list to choose from that the screen supplies, such as `host` or `suppliers`."""
    heading: str = ""
    """The tag under which the authority file validates what is typed."""

    marc: str = ""
    """Where it lives in the record: `245 $b`, `008/35-37`, `100 700`, `copy inventory`. Empty for nowhere."""
    form: str = ""
    """How a whole field is written from one line: person, body, meeting, subject, series…"""
    role: str = ""
    """The relator code of a name that is given no other."""
    indicators: str = "  "
    reads: tuple[str, ...] = ()
    """Other tags that it shows when a record has them, as 264 shows 260."""

    @property
    def repeatable(self) -> bool:
        return self.occurrences != 1


@dataclass(frozen=True, slots=True)
class Worksheet:
    name: str
    title: Wording
    fields: tuple[WorksheetField, ...]
    kind: str = BIBLIOGRAPHIC
    """bibliographic, authority, acquisitions…: only the first are offered for a new record."""
    about: Wording = NO_WORDS
    leader: str = ""
    fixed: tuple[tuple[int, str], ...] = ()
    """Positions of 008 that every record of this type has."""
    constants: tuple[str, ...] = ()
    """Fields that every new record gets, one a line as the tagged editor shows them."""

    def field(self, name: str) -> WorksheetField:
        for field in self.fields:
            if field.name == name:
                return field
        raise KeyError(name)

    def has(self, name: str) -> bool:
        return any(field.name == name for field in self.fields)

    @property
    def visible(self) -> tuple[WorksheetField, ...]:
        return tuple(field for field in self.fields if not field.hidden)


def filled(values: Values, name: str) -> list[str]:
    """A field's occurrences that say something."""
    return [text for value in values.get(name, ()) if (text := value.strip())]


def first(values: Values, name: str) -> str:
    return next(iter(filled(values, name)), "")
