"""A MARC 21 authority record, read as a heading with its references."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from workstation.language import N_, _
from workstation.record.heading_keys import key_of
from workstation.record.headings import OWN_THESAURUS, SEPARATOR, SUBDIVISION_CODES, heading_of, kind_of
from workstation.record.marc import Field, Record
from workstation.record.names import parse_name
from workstation.record.text import fold, nfc, trim

KINDS = {
    "topic": N_("Topics"),
    "person": N_("Persons"),
    "body": N_("Bodies"),
    "meeting": N_("Meetings"),
    "place": N_("Places"),
    "title": N_("Titles and series"),
    "subdivision": N_("Subdivisions"),
}
"""The authority files."""
NAME_KINDS = ("person", "body", "meeting")
TAG_ENDINGS = {
    "person": "00", "body": "10", "meeting": "11", "title": "30", "topic": "50", "place": "51",
    "subdivision": "80",
}  # fmt: skip
STATUSES = {
    "established": N_("established"),
    "provisional": N_("provisional"),
    "rejected": N_("rejected"),
    "reference": N_("reference only"),
}
LINKS = {"broader": "narrower", "narrower": "broader", "related": "related"}
"""Each relation between two headings, with the one that answers it."""
LEADER = "00000nz  a2200000n  4500"

_THESAURI = {
    "a": "lcsh", "b": "lcshac", "c": "mesh", "d": "nal", "k": "cash", "r": "aat", "s": "sears", "v": "rvm",
}  # fmt: skip
_HIERARCHY = {"g": "broader", "h": "narrower"}
_BETWEEN_TERMS = re.compile(r"\.? ?-- ?")
_PERIOD = re.compile(
    r"((to|since|hasta|desde) )?\d{3,4}( \d{2,4})?|siglos?( [ivx]+)+|\d\d?(st|nd|rd|th) century"
)
# The point that ends a unit of a body's name: not that of an initial, an abbreviation or a qualifier.
_UNIT = re.compile(r"(?:(?<=\w{5}\.)|(?<=\)\.)|(?<=\b(?:Perú|Peru|Cuba|Army|Navy|Ohio)\.)) (?![^(]*\))")


class Form(NamedTuple):
    """One heading that an authority record mentions."""

    relation: str
    """heading, see, equivalent, broader, narrower, related or subdivision."""
    field: Field
    terms: tuple[str, ...]

    @property
    def kind(self) -> str:
        return "subdivision" if self.field.tag[1] == "8" else kind_of(self.field.tag)

    @property
    def text(self) -> str:
        return SEPARATOR.join(self.terms)

    @property
    def key(self) -> str:
        return key_of(self.terms)


@dataclass(frozen=True, slots=True)
class Authority:
    record: Record
    id: int = 0
    """Given by the catalogue; 0 until it is stored."""

    @property
    def heading(self) -> Form:
        found = heading_form(self.record)
        assert found, "only records with a heading are taken for authorities"
        return found

    @property
    def text(self) -> str:
        return self.heading.text

    @property
    def kind(self) -> str:
        return self.heading.kind

    @property
    def thesaurus(self) -> str:
        named = trim(self.record.value("040", "f")).lower().replace("local", OWN_THESAURUS)
        return _THESAURI.get(self.record.value("008")[11:12], named)

    @property
    def status(self) -> str:
        fixed = self.record.value("008")
        if self.record.leader[5:6] in ("d", "s", "x"):
            return "rejected"
        if fixed[9:10] in ("b", "c"):
            return "reference"
        return "provisional" if fixed[33:34] == "c" else "established"

    @property
    def notes(self) -> list[str]:
        """What a cataloguer should read before using the heading."""
        fields = self.record.all("680", "260", "360", "663", "664", "665", "666", "682")
        return [nfc(" ".join(field.values("iabt"))) for field in fields]

    def forms(self, *relations: str) -> list[Form]:
        """Its references of these kinds; all of them, and the heading, when none is named."""
        heading = self.heading
        found = [heading]
        for field in self.record.fields:
            relation = _relation(field, heading.kind) if field.tag >= "4" else ""
            if relation and (terms := terms_of(field)):
                found.append(Form(relation, field, terms))
        return [form for form in found if not relations or form.relation in relations]

    def texts(self, *relations: str) -> list[str]:
        return list(dict.fromkeys(form.text for form in self.forms(*relations)))

    def with_fields(self, fields: Iterable[Field]) -> Authority:
        return Authority(self.record.with_fields(fields), self.id)

    def adding(self, *fields: Field) -> Authority:
        return Authority(self.record.adding(*fields), self.id)

    def without(self, forms: Iterable[Form]) -> Authority:
        gone = {form.field for form in forms}
        return self.with_fields(f for f in self.record.fields if f not in gone) if gone else self

    def with_heading(self, field: Field) -> Authority:
        old = self.heading.field
        return self.with_fields(field if kept == old else kept for kept in self.record.fields)

    def with_status(self, status: str) -> Authority:
        if status == self.status:
            return self
        fixed = (self.record.value("008") or _fixed(self.kind, self.thesaurus)).ljust(40, "|")
        use = "b" if status == "reference" else "a" if fixed[9] in "bc" else fixed[9]
        fixed = fixed[:9] + use + fixed[10:33] + ("c" if status == "provisional" else "a") + fixed[34:]
        leader = self.record.leader[:5] + ("d" if status == "rejected" else "c") + self.record.leader[6:]
        return Authority(self.record.without("008").adding(Field("008", fixed)).with_leader(leader), self.id)


def heading_form(record: Record) -> Form | None:
    for field in record.fields:
        if field.tag[:1] == "1" and (form := _as_heading(field)):
            return form
    return None


@lru_cache(maxsize=1000)
def _as_heading(field: Field) -> Form | None:
    terms = terms_of(field)
    return Form("heading", field, terms) if key_of(terms).strip("|") else None


def terms_of(field: Field) -> tuple[str, ...]:
    if field.tag[1:2] == "8":
        return tuple(filter(None, map(trim, field.values(SUBDIVISION_CODES))))
    heading = heading_of(Field("6" + field.tag[1:], field.content))
    return heading.terms if heading else ()


def _relation(field: Field, own_kind: str) -> str:
    block, subdivision = field.tag[:1], field.tag[1:2] == "8" and own_kind != "subdivision"
    if block == "5":
        return "subdivision" if subdivision else _HIERARCHY.get(field.get("w")[:1], "related")
    return "" if subdivision else {"4": "see", "7": "equivalent"}.get(block, "")


def split_terms(text: str) -> tuple[str, ...]:
    """A heading as people write it, with `--` before each subdivision."""
    return tuple(filter(None, (trim(" ".join(term.split())) for term in re.split("--|—", text))))


def same_text(one: str, other: str) -> bool:
    """Equal but for the space around `--`, and for the closing point that stays after `Vitamin C.`"""
    return one == other or _BETWEEN_TERMS.sub("--", f"{one}--") == _BETWEEN_TERMS.sub("--", f"{other}--")


def main_subfields(kind: str, term: str) -> list[tuple[str, str]]:
    """Divide a name that was written in one piece: dates and fuller form, or subordinate units."""
    if kind == "person" and (subfields := parse_name(term).subfields):
        return subfields
    if kind == "body":
        first, *units = _UNIT.split(term)
        return [("a", first), *(("b", unit) for unit in units)]
    return [("x" if kind == "subdivision" else "a", term)]


def form_field(block: str, kind: str, text: str) -> Field:
    """The 1XX, 4XX, 5XX or 7XX field for a heading in plain text, or keyed with its subfields."""
    indicators = {"body": "2 ", "meeting": "2 ", "title": " 0"}
    field = Field.data(block + TAG_ENDINGS[kind], indicators.get(kind, "  "), [])
    if re.match(r"\$[a-z] ?\S", text):
        subfields = [(code, value.strip()) for code, value in re.findall(r"\$([a-z])([^$]*)", text)]
    else:
        main, *subdivisions = split_terms(text) or ("",)
        subfields = [*main_subfields(kind, main), *((subdivision_code(t), t) for t in subdivisions)]
    if kind == "subdivision" and subfields[0][0] in "vyz":
        field = field._replace(tag=block + {"z": "81", "y": "82", "v": "85"}[subfields[0][0]])
    field = field.with_subfields(subfields)
    if kind == "person":
        field = field.with_indicators(parse_name(trim(field.get("a"))).indicator + " ")
    return field.with_indicators(field.indicators[0] + "4") if block == "7" else field


def subdivision_code(term: str) -> str:
    return "y" if is_period(term) else "x"


def is_period(term: str) -> bool:
    """`1910-1920`, `Siglo XX`, `20th century`: periods are free, and need no authority record."""
    return bool(_PERIOD.fullmatch(fold(term)))


def traced(block: str, heading: Field, relation: str = "") -> Field:
    """A heading as another record's see (4) or see-also (5) tracing."""
    control = [("w", code) for code, name in _HIERARCHY.items() if name == relation]
    kept = [(code, value) for code, value in heading.subfields if code not in "wi" and code.isalpha()]
    return Field.data(block + heading.tag[1:], heading.indicators, control + kept)


def _fixed(kind: str, thesaurus: str) -> str:
    return f"{date.today():%y%m%d}{_coded(kind, thesaurus)}"


@lru_cache(maxsize=100)
def _coded(kind: str, thesaurus: str) -> str:
    """008/06-39: whether it may be a main entry, a subject or a series, and of which thesaurus."""
    named = next((code for code, name in _THESAURI.items() if name == thesaurus), "z" if thesaurus else "n")
    use = "dz{}nnbbbn" if kind == "subdivision" else "az{}nnbabn" if kind == "topic" else "az{}nnaabn"
    return f"|| {use.format(named)}{' ' * 10}|a a{'a' if kind == 'person' else 'n'}a     d"


def new_authority(heading: Field, thesaurus: str = OWN_THESAURUS, status: str = "established") -> Authority:
    """A record for this 1XX. Its empty 001 is filled when it is stored."""
    kind = Form("heading", heading, ()).kind
    source = [Field.data("040", "  ", [("f", thesaurus)])] if thesaurus else []
    record = Record(LEADER, (Field("001", ""), Field("008", _fixed(kind, thesaurus)), *source, heading))
    return Authority(record).with_status(status)


def thesaurus_name(thesaurus: str) -> str:
    return thesaurus or _("own")
