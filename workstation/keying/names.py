"""Worksheet fields that are whole MARC fields: authors and their roles, subjects, series."""

from functools import cache

from workstation.keying.headings import field_from, line_of
from workstation.keying.occurrences import Keyed, Occurrence, likeness, origins, spliced
from workstation.keying.punctuation import field_of, parts_of, punctuated, set_texts
from workstation.profile.codes import code_list
from workstation.profile.places import WholeField, place_of
from workstation.profile.worksheet import Worksheet, WorksheetField
from workstation.record.headings import SUBJECT_TAGS, heading_of, kind_of
from workstation.record.marc import Field, Record
from workstation.record.text import fold, printable, trim, words

MAIN_ENTRIES = ("100", "110", "111", "130")
_AUTHORSHIP = ("", "aut", "cre", "dis", "joint author", "coautor", "autora")
_NAMES = ("person", "contributor", "body", "meeting")
_ANY_CONTRIBUTION = "ctb"
_SAME_HEADING = 0.9
_ABBREVIATED_ROLES = {"ed": "edt", "comp": "com", "tr": "trl", "trad": "trl", "il": "ill", "illus": "ill"}


def read_fields(
    worksheet: Worksheet, field: WorksheetField, where: WholeField, record: Record
) -> list[Occurrence]:
    tags = {where.tag, where.main_entry, *field.reads}
    if field.form == "subject" and where.tag == "650":
        elsewhere = {other.marc[:3] for other in worksheet.fields if other is not field}
        tags |= set(SUBJECT_TAGS) - elsewhere
    has_contributors = _with_form(worksheet, "contributor") is not None
    found = []
    for place, marc in enumerate(record.fields):
        if marc.tag not in tags:
            continue
        if field.form in _NAMES and marc.values("t"):
            continue  # It names another work, not a maker of this one.
        if field.form in ("person", "contributor") and has_contributors:
            contributes = marc.tag[0] == "7" and role_of(marc) not in _AUTHORSHIP
            if contributes != (field.form == "contributor"):
                continue
        if line := line_of(field.form, marc):
            found.append(Occurrence(line, place))
    # The main entry comes first even in a record whose fields are out of order.
    return sorted(found, key=lambda one: record.fields[one.place or 0].tag not in MAIN_ENTRIES)


def write_fields(keyed: Keyed, field: WorksheetField, where: WholeField, record: Record) -> Record:
    old = read_fields(keyed.worksheet, field, where, record)
    texts = keyed.values[field.name]
    places = [occurrence.place for occurrence in old]
    mains = [place for place, marc in enumerate(record.fields) if marc.tag in MAIN_ENTRIES]
    had_main = bool(mains) and mains[0] in places
    was = origins(old, texts, by_position=field.form == "subfields")
    new = []
    for position, (text, origin) in enumerate(zip(texts, was, strict=True)):
        place = origin.place if origin else None
        marc = None if place is None else record.fields[place]
        if marc is None or origin is None or origin.text != text:
            marc = _retyped(keyed, field, where.tag, text, marc, record)
        if field.form == "contributor":
            marc = _in_role(keyed, position, marc, record)
        elif marc.tag[0] in "17" and field.form in _NAMES:
            # A work that came entered under its title stays so when its first name is merely corrected.
            main = position == 0 and (had_main or bool(where.main_entry and not mains and origin is None))
            marc = _as_entry(marc, main)
        if marc.subfields:
            new.append((place, marc))
    return spliced(record, places, new)


def _retyped(
    keyed: Keyed, field: WorksheetField, tag: str, text: str, old: Field | None, record: Record
) -> Field:
    established = keyed.established(text, field.heading) if keyed.established and field.heading else None
    heading = heading_of(established._replace(tag=tag[0] + established.tag[1:])) if established else None
    # What is written is what the form shows, whatever else the authority file would offer.
    if heading is None or fold(heading.text) != fold(text):
        established = None
    if old and not _respelt(old, line_of(field.form, old), text):
        # $0 and $1 identify the heading as it was, and would now name somebody or something else.
        old = old.with_subfields(subfield for subfield in old.subfields if subfield[0] not in "01")
    return field_from(field, tag, text, old, established, punctuated(record))


def _respelt(marc: Field, old: str, new: str) -> bool:
    """A person may gain or lose dates and still be the same; `Ohio` and `Ohio River` are not."""
    person = kind_of(marc.tag) == "person" and "--" not in old + new
    return (person or len(words(old)) == len(words(new))) and likeness(old, new) > _SAME_HEADING


def _as_entry(marc: Field, main: bool) -> Field:
    block = "1" if main else "7"
    if marc.tag[0] == block:
        return marc
    return Field(block + marc.tag[1:], marc.content).with_indicators(marc.indicators[0] + " ")


def _with_form(worksheet: Worksheet, form: str) -> WorksheetField | None:
    return next((field for field in worksheet.fields if field.form == form), None)


def role_of(marc: Field) -> str:
    """The relator code of a name, told from its term if need be; or the term, if it has no code."""
    if code := marc.get("4").strip(" .").rpartition("/")[2]:
        return printable(code)
    term = printable(trim(marc.get("e")))
    return _relator_codes().get(fold(term), term.lower()) if term else ""


@cache
def _relator_codes() -> dict[str, str]:
    relators = [code for code in code_list("relators").values() if not code.obsolete]
    return _ABBREVIATED_ROLES | {fold(name): code.code for code in relators for name in (code.es, code.en)}


def read_roles(worksheet: Worksheet, record: Record) -> list[Occurrence]:
    """One for each contributor."""
    field = _with_form(worksheet, "contributor")
    where = place_of(field.marc) if field else None
    if field is None or not isinstance(where, WholeField):
        return []
    places = [found.place or 0 for found in read_fields(worksheet, field, where, record)]
    return [Occurrence(role_of(record.fields[place]), place, "4") for place in places]


def write_roles(keyed: Keyed, record: Record) -> Record:
    for position, found in enumerate(read_roles(keyed.worksheet, record)):
        place = found.place or 0
        record = record.replacing(place, _in_role(keyed, position, record.fields[place], record))
    return record


def _in_role(keyed: Keyed, position: int, marc: Field, record: Record) -> Field:
    """The last role typed serves for those that follow. Unless retyped, roles stay with their people."""
    field = _with_form(keyed.worksheet, "role")
    roles = keyed.values[field.name] if field else []
    present = role_of(marc)
    if present and field and roles == keyed.before[field.name]:
        role = present
    elif roles:
        role = roles[min(position, len(roles) - 1)]
    else:
        role = present or (field.default if field else "") or _ANY_CONTRIBUTION
    if role == present:
        return marc
    code = code_list("relators").get(role)
    term = role if code is None else (code.es if keyed.profile.cataloguing_language == "es" else code.en)
    parts = parts_of(marc)
    set_texts(parts, marc.tag, "e", [term[:1].lower() + term[1:]], every=False)
    set_texts(parts, marc.tag, "4", [role] if code else [], every=False)
    return field_of(marc.tag, marc.indicators, parts, punctuated(record))
