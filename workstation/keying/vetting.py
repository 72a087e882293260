"""Whether a profile can be worked with. The first fault is raised, with the place where it is stated."""

import re
from collections.abc import Callable

from workstation.automaton.patterns import compile_pattern
from workstation.errors import AsientoError
from workstation.keying.datatypes import magnitude
from workstation.keying.typed import settle
from workstation.language import _
from workstation.profile.codes import code_list
from workstation.profile.definitions import field_definition
from workstation.profile.earlier import always_shipped
from workstation.profile.library import COMMON_FILE, EVERY_FIELD, LIBRARY_FILE, Profile
from workstation.profile.lookups import value_key
from workstation.profile.places import FORMS, Place, Subfield, WholeField, place_of
from workstation.profile.schema import ProfileError, Where, check_shape, unknown
from workstation.profile.worksheet import BIBLIOGRAPHIC, Worksheet, WorksheetField

_LEADER = re.compile(r"[0-9]{5}[a-z]{3}[ a]a22[0-9]{5}[ 0-9a-z]{3}4500")
_CONSTANT = re.compile(r"00[1-79] .+|(?!00)[0-9]{3} [0-9a-z# ]{2} \$[a-z0-9] .+")
_TAG = re.compile(r"(?!00)[0-9]{3}")
_MEASURED = ("digits", "number", "money", "year", "date")

Stated = Callable[[str], Where]
"""Given a key of a field, where it was given its value."""


def vet(profile: Profile) -> None:
    for file, document in profile.own.items():
        if file.endswith(".toml"):
            check_shape(file, document)
            _vet_names(profile, file)
    for name, file in profile.lookup_files.items():
        _vet_lookup(profile, name, (file, "lookup", name))
    worksheets = [_vetted_worksheet(profile, name, file) for name, file in profile.worksheet_files.items()]
    fields = [field for worksheet in worksheets for field in worksheet.fields]
    described = {field.name for sheet in profile.worksheets_of() for field in sheet.fields}
    described |= set(profile.field_names(COMMON_FILE))
    names = described | {field.name for field in fields}
    for section, known in (("defaults", described), ("shortcuts", names | {EVERY_FIELD})):
        for name in profile.own.get(LIBRARY_FILE, {}).get(section, ()):
            if name not in known:
                raise unknown((LIBRARY_FILE, section, name), name, sorted(known))


def _vet_names(profile: Profile, file: str) -> None:
    for section in ("worksheet", "lookup"):
        for name in profile.own[file].get(section, ()):
            for other, document in profile.documents.items():
                # A name that was free when the library chose it stays the library's.
                taken = always_shipped(name) or name in profile.own.get(other, {}).get(section, ())
                if other != file and name in document.get(section, ()) and taken:
                    reason = _("“{name}” is already defined in {file}.").format(name=name, file=other)
                    raise ProfileError((file, section, name), reason)


def _vet_lookup(profile: Profile, name: str, where: Where) -> None:
    seen: dict[str, int] = {}
    for index, entry in enumerate(profile.lookup(name).entries):
        for value in entry.values:
            if not value.strip():
                raise ProfileError((*where, "entries", index), _("A value cannot be empty."))
            if seen.setdefault(value_key(value), index) != index:
                reason = _("“{value}” is already a value of another entry.").format(value=value)
                raise ProfileError((*where, "entries", index), reason)


def _vetted_worksheet(profile: Profile, name: str, file: str) -> Worksheet:
    where = (file, "worksheet", name)
    table = profile.documents[file]["worksheet"][name]
    listed = table["fields"]
    for index, field in enumerate(listed):
        if field in listed[:index]:
            raise ProfileError((*where, "fields", index), _("“{name}” is listed twice.").format(name=field))
        if not profile.field_file(file, field) and field not in table.get("field", ()):
            raise unknown((*where, "fields", index), field, profile.field_names(file))
    for field in table.get("field", ()):
        if field not in listed:
            raise unknown((*where, "field", field), field, listed)
    for position, codes in table.get("fixed", {}).items():
        if not (position.isdecimal() and codes and int(position) + len(codes) <= 40):
            raise ProfileError((*where, "fixed", position), _("The positions of 008 run from 0 to 39."))
    worksheet = profile.worksheet(name)
    _vet_purpose(profile, worksheet, where)
    if worksheet.leader and not _LEADER.fullmatch(worksheet.leader):
        reason = _("A leader has 24 characters, as in “00000nam a2200000 i 4500”.")
        raise ProfileError((*where, "leader"), reason)
    for index, line in enumerate(worksheet.constants):
        if not _CONSTANT.fullmatch(line):
            raise ProfileError(
                (*where, "constants", index), _("Write a field as in “336 ## $a text $2 rda”.")
            )
    taken: dict[tuple[str, str], str] = {}
    for field in worksheet.fields:
        stated = _stated(profile, file, worksheet, field)
        _vet_rules(profile, worksheet, field, stated)
        if field.marc and worksheet.kind == BIBLIOGRAPHIC:
            _vet_place(field, stated)
            if (other := taken.setdefault((field.marc, field.form), field.name)) != field.name:
                reason = _("The field “{name}” is already written there.").format(name=other)
                raise ProfileError(stated("marc"), reason)
        elif worksheet.kind == BIBLIOGRAPHIC:
            raise ProfileError(stated("marc"), _("“marc” is missing, so what is typed here would be lost."))
    return worksheet


def _vet_purpose(profile: Profile, worksheet: Worksheet, where: Where) -> None:
    """The program reads some fields by name, so they must stay."""
    shipped = profile.shipped.get(str(where[0]), {}).get("worksheet", {}).get(worksheet.name, {})
    kind = shipped.get("kind", BIBLIOGRAPHIC)
    if worksheet.kind != kind:
        raise unknown((*where, "kind"), worksheet.kind, [kind])
    shown = {field.name: field.marc for field in worksheet.visible}
    if kind == BIBLIOGRAPHIC and shown.get("title") != "245 $a":
        raise ProfileError((*where, "fields"), _("A worksheet needs the field “title”, in 245 $a."))
    for name in shipped["fields"] if kind != BIBLIOGRAPHIC else ():
        if not worksheet.has(name) and worksheet.name != "profile-library":
            raise ProfileError((*where, "fields"), _("“{key}” is missing.").format(key=name))


def _stated(profile: Profile, file: str, worksheet: Worksheet, field: WorksheetField) -> Stated:
    changed = profile.documents[file]["worksheet"][worksheet.name].get("field", {}).get(field.name, {})
    home = profile.field_file(file, field.name)

    def where(key: str) -> Where:
        if key == "default" and worksheet.kind == BIBLIOGRAPHIC and field.name in profile.defaults:
            return LIBRARY_FILE, "defaults", field.name
        if home is None or key in changed:
            return file, "worksheet", worksheet.name, "field", field.name, key
        return home, "field", field.name, key

    return where


def _vet_rules(profile: Profile, worksheet: Worksheet, field: WorksheetField, stated: Stated) -> None:
    if field.lookup and field.lookup not in profile.lookup_files:
        raise unknown(stated("lookup"), field.lookup, list(profile.lookup_files))
    try:
        compile_pattern(field.pattern or ".*")
    except AsientoError as error:
        raise ProfileError(stated("pattern"), str(error)) from error
    for key, limit in (("minimum", field.minimum), ("maximum", field.maximum)):
        if limit and (magnitude(field.type, limit) is None or field.type not in _MEASURED):
            reason = _("A limit goes with a number, a year or a date, and must be one itself.")
            raise ProfileError(stated(key), reason)
    known = [
        *profile.field_names(profile.worksheet_files[worksheet.name]),
        *(f.name for f in worksheet.fields),
    ]
    for name in field.needs:
        if name not in known:
            raise unknown(stated("needs"), name, known)
    if field.role and field.role not in code_list("relators"):
        raise unknown(stated("role"), field.role, list(code_list("relators")))
    if field.heading and not _TAG.fullmatch(field.heading):
        raise ProfileError(stated("heading"), _("A tag of three digits is expected."))
    if field.default and (typed := settle(profile, field, field.default)).action == "reject":
        reason = _("“{value}” cannot be the default of {label}. {reason}")
        raise ProfileError(
            stated("default"), reason.format(value=field.default, label=field.label, reason=typed.message)
        )


def _vet_place(field: WorksheetField, stated: Stated) -> None:
    place = place_of(field.marc)
    if place is None:
        reason = _("Write the place as in “590 $a”, “008/15-17”, “100 700” or “copy barcode”.")
        raise ProfileError(stated("marc"), reason)
    if field.form not in FORMS[type(place)]:
        if not field.form:
            raise ProfileError(stated("marc"), _("Add a subfield, as in “590 $a”, or give a “form”."))
        raise unknown(stated("form"), field.form, FORMS[type(place)])
    if not re.fullmatch("[0-9a-z ]{2}", field.indicators):
        raise ProfileError(stated("indicators"), _("Two indicators are expected; # is a blank one."))
    if not all(map(_TAG.fullmatch, field.reads)):
        raise ProfileError(stated("reads"), _("A tag of three digits is expected."))
    if field.repeatable and not _can_repeat(field, place):
        raise ProfileError(stated("occurrences"), _("MARC 21 has room for only one of these."))
    if isinstance(place, Subfield):
        _vet_subfield(field, place, stated)


def _can_repeat(field: WorksheetField, place: Place) -> bool:
    if isinstance(place, Subfield | WholeField):
        definition = field_definition(place.tag)
        return field.form in ("run", "items") or definition is None or definition.repeatable
    return field.form == "languages" or field.marc == "copy inventory"


def _vet_subfield(field: WorksheetField, place: Subfield, stated: Stated) -> None:
    """A mapping that MARC 21 forbids would make every record fail its checks."""
    definition = field_definition(place.tag)
    if definition is None or not definition.subfields:
        return
    if place.code not in definition.subfields and place.code != "9":
        raise unknown(stated("marc"), f"${place.code}", [f"${code}" for code in definition.subfields])
    for given, indicator in zip(field.indicators, definition.indicators, strict=True):
        if given not in (indicator.values or " "):
            allowed = [value.replace(" ", "#") for value in indicator.values or " "]
            reason = _("The indicator {given} is not valid in {tag}. Set “indicators” from: {known}.")
            raise ProfileError(
                stated("indicators"),
                reason.format(given=given.replace(" ", "#"), tag=place.tag, known=", ".join(allowed)),
            )
