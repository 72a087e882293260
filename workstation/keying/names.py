"""Worksheet fields that are whole MARC fields: authors and their roles, subjects, series."""

from workstation.keying import roles
from workstation.keying.headings import field_from, line_of
from workstation.keying.occurrences import Keyed, Occurrence, likeness, origins, spliced
from workstation.keying.punctuation import punctuated
from workstation.language import language
from workstation.profile.places import WholeField
from workstation.profile.worksheet import Worksheet, WorksheetField
from workstation.record.headings import SUBJECT_TAGS, heading_of, kind_of
from workstation.record.marc import Field, Record
from workstation.record.text import fold, words

MAIN_ENTRIES = ("100", "110", "111", "130")
_NAMES = ("person", "contributor", "body", "meeting")
_CREATORS = ("cmp", "ctg", "pht", "art", "ive", "prf", "sng")
_SAME_HEADING = 0.9
_MOST_AUTHORS_IN_AACR2 = 3


def read_fields(
    worksheet: Worksheet, field: WorksheetField, where: WholeField, record: Record
) -> list[Occurrence]:
    tags = {where.tag, where.main_entry, *field.reads}
    if field.form == "subject" and where.tag == "650":
        elsewhere = {other.marc[:3] for other in worksheet.fields if other is not field}
        tags |= set(SUBJECT_TAGS) - elsewhere
    authors = _with_form(worksheet, "person")
    divided = authors and _with_form(worksheet, "contributor")
    authorship = {*roles.AUTHORSHIP, roles.usual_role(authors) if authors else ""}
    found = []
    for place, marc in enumerate(record.fields):
        if marc.tag not in tags:
            continue
        if field.form in _NAMES and marc.values("t"):
            continue  # It names another work, not a maker of this one.
        played = roles.roles_of(marc) if field.form in roles.WITH_ROLES else []
        if field.form in ("person", "contributor") and divided:
            contributes = marc.tag[0] == "7" and bool(played) and authorship.isdisjoint(played)
            if contributes != (field.form == "contributor"):
                continue
        if line := line_of(field.form, marc):
            unusual = [] if played == [roles.usual_role(field)] else played
            found.append(Occurrence(roles.beside(line, unusual, language()), place))
    # The main entry comes first even in a record whose fields are out of order.
    return sorted(found, key=lambda one: record.fields[one.place or 0].tag not in MAIN_ENTRIES)


def write_fields(keyed: Keyed, field: WorksheetField, where: WholeField, record: Record) -> Record:
    # A name that another field has just written, in a role that belongs here, is not this field's to remove.
    old = [
        o for o in read_fields(keyed.worksheet, field, where, record) if o.text in keyed.before[field.name]
    ]
    texts = keyed.values[field.name]
    places = [occurrence.place for occurrence in old]
    mains = [place for place, marc in enumerate(record.fields) if marc.tag in MAIN_ENTRIES]
    had_main = bool(mains) and mains[0] in places
    was = origins(old, texts, by_position=field.form == "subfields")
    # AACR2 enters a work of many authors under its title.
    shared = keyed.profile.rules != "rda" and len(texts) > _MOST_AUTHORS_IN_AACR2
    new = []
    for position, (text, origin) in enumerate(zip(texts, was, strict=True)):
        place = origin.place if origin else None
        marc = None if place is None else record.fields[place]
        if marc is None or origin is None or origin.text != text:
            marc = _written(keyed, field, where.tag, text, origin, record)
        if marc.tag[0] in "17" and field.form in _NAMES and field.form != "contributor":
            # A work that came entered under its title stays so when its first name is merely corrected.
            enters = bool(where.main_entry) and not (mains or origin or shared) and _creates(field, marc)
            marc = _as_entry(marc, position == 0 and (had_main or enters))
        if marc.subfields:
            new.append((place, marc))
    return spliced(record, places, new)


def _creates(field: WorksheetField, marc: Field) -> bool:
    played = roles.roles_of(marc)
    return not played or not {*roles.AUTHORSHIP, *_CREATORS, roles.usual_role(field)}.isdisjoint(played)


def _written(
    keyed: Keyed, field: WorksheetField, tag: str, text: str, origin: Occurrence | None, record: Record
) -> Field:
    old = record.fields[origin.place or 0] if origin else None
    if field.form not in roles.WITH_ROLES:
        return _retyped(keyed, field, tag, text, old, record)
    name, typed = roles.parted(keyed.profile, text)
    old_name, old_typed = roles.parted(keyed.profile, origin.text) if origin else ("", None)
    marc = old if old and name == old_name else _retyped(keyed, field, tag, name, old, record)
    if typed == old_typed or not marc.subfields:
        return marc
    usual = roles.usual_role(field)
    usual = "aut" if usual == "cmp" and record.leader[6:7] == "i" else usual
    # AACR2 names no function for an author, but without one a contributor would pass for an author.
    implied = [usual] if usual and (keyed.profile.rules == "rda" or field.form == "contributor") else []
    return roles.in_roles(keyed.profile, marc, typed or implied, punctuated(record))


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
