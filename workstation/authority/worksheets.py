"""An authority record as the values of a worksheet, and back. What the form does not show is kept."""

import re
from typing import NamedTuple

from workstation.authority.references import linked
from workstation.errors import AsientoError
from workstation.language import _
from workstation.profile.worksheet import Values, filled, first
from workstation.record.authority import (
    LINKS,
    Authority,
    Form,
    form_field,
    heading_form,
    new_authority,
    split_terms,
    traced,
)
from workstation.record.headings import OWN_THESAURUS
from workstation.record.marc import Field, Record
from workstation.record.text import nfc
from workstation.store.catalogue import Catalogue

_RELATIONS = ("see", "equivalent", *LINKS, "subdivision")
_NOTES = {"scope": ("680", "i"), "source": ("670", "a")}
_IN_LANGUAGE = re.compile(r"([a-z]{2,3}(?:-[A-Za-z]{2,4})?): +(.+)")


class Keyed(NamedTuple):
    authority: Authority
    unlinked: list[tuple[str, str]]
    """The relation and heading of each link taken away that only the other record states."""


def worksheet_name(kind: str) -> str:
    return f"authority-{kind}"


def thesaurus_code(typed: str) -> str:
    code = typed.strip().lower()
    return OWN_THESAURUS if code in ("own", "local", "propio") else code


def shown(form: Form) -> str:
    language = form.field.get("9") if form.relation == "equivalent" else ""
    return f"{language}: {form.text}" if language else form.text


def _note(field: Field) -> str:
    return nfc(" ".join(field.values("iab")))


def values_of(catalogue: Catalogue, authority: Authority) -> Values:
    values = {"heading": [authority.text], "status": [authority.status], "thesaurus": [authority.thesaurus]}
    for relation in _RELATIONS:
        if relation in LINKS:
            values[relation] = linked(catalogue, authority, relation)
        else:
            values[relation] = list(dict.fromkeys(map(shown, authority.forms(relation))))
    return values | {
        name: [_note(f) for f in authority.record.all(tag)] for name, (tag, _code) in _NOTES.items()
    }


def reference_field(relation: str, kind: str, text: str) -> Field:
    if relation == "equivalent":
        marked = _IN_LANGUAGE.fullmatch(text)
        field = form_field("7", kind, marked[2] if marked else text)
        return field.with_subfields([*field.subfields, ("9", marked[1])]) if marked else field
    if relation == "subdivision":
        return form_field("5", "subdivision", text)
    return (
        form_field("4", kind, text)
        if relation == "see"
        else traced("5", form_field("1", kind, text), relation)
    )


def heading_field(kind: str, text: str, model: Field | None = None) -> Field:
    """The 1XX for a typed heading. What plain text cannot say is taken from the one it replaces."""
    field = form_field("1", kind, text)
    if model and kind == "subdivision" and not text.startswith("$"):
        code = model.subfields[0][0]
        field = model.with_subfields((code, term) for term in split_terms(text))
    elif model and kind in ("body", "topic", "meeting"):
        field = model.with_subfields(field.subfields)
    if not heading_form(Record(fields=(field,))):
        raise AsientoError(_("A heading needs at least one letter or digit."))
    return field


def authority_of(kind: str, values: Values) -> Authority:
    """A new record."""
    field = heading_field(kind, first(values, "heading"))
    bare = new_authority(
        field, thesaurus_code(first(values, "thesaurus")), first(values, "status") or "established"
    )
    return _with_references(bare, {}, values).authority


def edited(catalogue: Catalogue, authority: Authority, values: Values) -> Keyed:
    """The record with these values. A field that `values` does not name stays as it is."""
    before = values_of(catalogue, authority)
    values = before | values
    if thesaurus_code(first(values, "thesaurus")) != authority.thesaurus:
        raise AsientoError(_("A heading cannot change thesaurus. Add it to the other and merge the two."))
    if first(values, "heading") != authority.text:
        authority = authority.with_heading(
            heading_field(authority.kind, first(values, "heading"), authority.heading.field)
        )
    return _with_references(authority.with_status(first(values, "status") or "established"), before, values)


def _with_references(authority: Authority, before: Values, values: Values) -> Keyed:
    added: list[Field] = []
    gone: set[Field] = set()
    unlinked = []
    named = before.keys() | values.keys()
    for relation in filter(named.__contains__, _RELATIONS):
        old, new = filled(before, relation), filled(values, relation)
        added += [reference_field(relation, authority.kind, text) for text in new if text not in old]
        if old:
            gone |= {form.field for form in authority.forms(relation) if shown(form) not in new}
        unlinked += [(relation, text) for text in old if relation in LINKS and text not in new]
    for name, (tag, code) in _NOTES.items():
        if name not in named:
            continue
        old, new = filled(before, name), filled(values, name)
        added += [Field.data(tag, "  ", [(code, text)]) for text in new if text not in old]
        gone |= {field for field in authority.record.all(tag) if _note(field).strip() not in new}
    if gone or added:
        kept = authority.with_fields(field for field in authority.record.fields if field not in gone)
        authority = kept.adding(*dict.fromkeys(field for field in added if field.subfields[0][1]))
    return Keyed(authority, unlinked)
