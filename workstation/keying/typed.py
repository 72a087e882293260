"""What happens to a value as it is typed, when its field is left, and when the form is saved."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from workstation.keying import roles
from workstation.keying.datatypes import CHECK_DIGITS, DATA_TYPES, magnitude
from workstation.keying.description import worded
from workstation.keying.forms import canonical
from workstation.keying.headings import typed_subfields
from workstation.language import M_, Message, language
from workstation.profile.library import MARC_LANGUAGES, Profile
from workstation.profile.lookups import Action, Lookup, LookupEntry
from workstation.profile.worksheet import BIBLIOGRAPHIC, Values, Worksheet, WorksheetField, filled
from workstation.record.text import printable
lazy from workstation.automaton.patterns import compile_pattern
lazy from workstation.keying.terms import tables
lazy from workstation.profile.codes import code_list

_GRAVITY: tuple[Action, ...] = ("accept", "warn", "confirm", "reject")
_QUALIFIED = re.compile(
    r"(?i)((?:ISBN(?:-1[03])?:? ?)?(?:[0-9][ ‐-―-]?){9,12}[0-9X]) ?(\(.*|(?<= )[^\W\dX].*)"
)


class Typed(NamedTuple):
    value: str
    """What the field now holds."""
    action: Action = "accept"
    message: str = ""
    shown: str = ""
    """What stands beside it: `España` for `sp`."""


class Objection(NamedTuple):
    rule: str
    action: Action
    message: Message


class Problem(NamedTuple):
    field: str
    occurrence: int
    action: Action
    message: str


class Choice(NamedTuple):
    value: str
    name: str
    other_names: str


def starting_values(profile: Profile, worksheet: Worksheet) -> Values:
    return {
        field.name: [value]
        if field.default and (value := settle(profile, field, field.default).value)
        else []
        for field in worksheet.fields
    }


def refusal(profile: Profile, field: WorksheetField, text: str) -> str:
    """Why typing cannot go on to this text; empty if it can."""
    text = text.strip()
    if not text or any(shortcut.startswith(text) for shortcut in profile.shortcuts_of(field)):
        return ""
    # A lookup may be given a name, which is longer than its code and of another type.
    if field.lookup:
        return ""
    if field.length and len(printable(text)) > field.length:
        return str(_full(field))
    if not DATA_TYPES[field.type].begun(parted(profile, field, text)[0]):
        return str(Message(DATA_TYPES[field.type].complaint))
    return str(objection) if (objection := _subfield_objection(field, text)) else ""


def settle(profile: Profile, field: WorksheetField, text: str) -> Typed:
    """Expand a shortcut, convert to the canonical form, look up and translate, then apply the rules."""
    value, entry = _converted(profile, field, text)
    found = objections(profile, field, value, entry) if value or entry else ()
    gravest = max(found, key=lambda objection: _GRAVITY.index(objection.action), default=None)
    # A code needs its name beside it; words that an entry was translated into speak for themselves.
    coded = profile.lookup(field.lookup).find(value) if entry else None
    shown = str(coded.name) if coded and coded.translation is None else ""
    if meant := mistaken_country(profile, field, text):
        question = M_(
            "In library records {code} is {name}; {other} is {meant}.",
            code=value,
            name=shown,
            other=code_list("countries")[meant].name,
            meant=meant,
        )
        return Typed(value, "confirm", str(question), shown)
    if gravest is None:
        return Typed(value, shown=shown)
    return Typed(value, gravest.action, str(gravest.message), shown)


def mistaken_country(profile: Profile, field: WorksheetField, typed: str) -> str:
    """The country likelier meant by a code that is also an Internet one, unless the library has ruled."""
    code = typed.strip().lower()
    lookup = profile.lookup(field.lookup) if field.lookup and len(code) == 2 else None
    if lookup is None or lookup.codes != "countries" or any(code in entry.values for entry in lookup.entries):
        return ""
    return str(tables("places")["mistaken"].get(code, ""))


def _converted(profile: Profile, field: WorksheetField, text: str) -> tuple[str, LookupEntry | None]:
    text = " ".join(filter(None, printable(text).split(" "))).strip()
    if text in (shortcuts := profile.shortcuts_of(field)):
        text = expanded(profile, field, shortcuts[text])
    if not text:
        return "", None
    text, aside = parted(profile, field, text)
    text = canonical(field, text)
    entry = profile.lookup(field.lookup).find(text) if field.lookup else None
    if entry and entry.action != "reject":
        text = entry.written(profile.cataloguing_language)
    return text and worded(profile, field, text) + aside, entry


def parted(profile: Profile, field: WorksheetField, text: str) -> tuple[str, str]:
    """A value, and what is typed beside it: a name's role, the number in a series, an ISBN's qualifier."""
    if field.form in roles.WITH_ROLES:
        name, typed = roles.parted(profile, text)
        return name, roles.beside(name, typed, language()).removeprefix(name)
    if field.form == "series" and (found := re.fullmatch(r"(.+?) ?; ?([^;]+)", text)):
        return found[1], f" ; {found[2]}"
    if field.marc == "020 $a" and (found := _QUALIFIED.fullmatch(text)):
        return found[1], f" ({found[2].removeprefix('(').removesuffix(')')})" if found[2].strip("()") else ""
    return text, ""


def expanded(profile: Profile, field: WorksheetField, expansion: str) -> str:
    today = date.today()
    source = [
        ("a", profile.agency),
        ("b", MARC_LANGUAGES[profile.cataloguing_language]),
        ("e", "rda" if profile.rules == "rda" else ""),
        ("c", profile.agency),
    ]
    meanings = {
        "today": str(today.year) if field.type == "year" else today.isoformat(),
        "year": str(today.year),
        "source": " ".join(f"${code} {value}" for code, value in source if value),
    }
    return re.sub(r"\{(\w+)\}", lambda found: meanings.get(found[1], found[0]), expansion)


def objections(
    profile: Profile, field: WorksheetField, value: str, entry: LookupEntry | None
) -> Iterator[Objection]:
    """Everything that the field's rules have against a value. `entry` is what its lookup found."""
    if field.lookup and (objection := _lookup_objection(profile.lookup(field.lookup), entry, value)):
        yield objection
    if not value:
        return
    value, aside = parted(profile, field, value)
    data_type = DATA_TYPES[field.type]
    if not data_type.whole(value):
        yield Objection("type", "reject", Message(data_type.complaint))
    elif field.type in CHECK_DIGITS and not CHECK_DIGITS[field.type](value):
        message = M_("The check digit of {value} does not agree. Compare it with the item.", value=value)
        yield Objection("check-digit", "confirm", message)
    if field.length and len(value) > field.length:
        yield Objection("length", "reject", _full(field))
    if len(value) < field.shortest:
        yield Objection("length", "reject", M_("It needs at least {count} characters.", count=field.shortest))
    if field.pattern and not compile_pattern(field.pattern).accepts(value):
        message = M_("It must fit the pattern {pattern}", pattern=field.pattern)
        yield Objection("pattern", "reject", message)
    if refused := _subfield_objection(field, value):
        yield Objection("subfields", "reject", refused)
    yield from _range_objections(field, value)
    for role in roles.parted(profile, value + aside)[1] if field.form in roles.WITH_ROLES else ():
        if role not in code_list("relators"):
            message = M_("“{role}” is not in the list of roles. It is kept as typed.", role=role)
            yield Objection("advice", "warn", message)


def _range_objections(field: WorksheetField, value: str) -> Iterator[Objection]:
    measure = magnitude(field.type, value)
    least, most = magnitude(field.type, field.minimum), magnitude(field.type, field.maximum)
    if measure is None:
        return
    if least is not None and measure < least:
        yield Objection("range", "reject", M_("The least it can be is {limit}.", limit=_limit(field.minimum)))
    if most is not None and measure > most:
        yield Objection("range", "reject", M_("The most it can be is {limit}.", limit=_limit(field.maximum)))
    elif most is None and field.type == "year" and measure > date.today().year + 1:
        yield Objection("advice", "confirm", M_("The year {year} has not come yet.", year=int(measure)))


def _limit(stated: str) -> str | Message:
    return M_("today") if stated == "today" else stated


def _lookup_objection(lookup: Lookup, entry: LookupEntry | None, value: str) -> Objection | None:
    action, own_words = (entry.action, entry.message) if entry else (lookup.otherwise, lookup.message)
    if action == "accept" and not own_words:
        return None
    if own_words:
        message = Message(str(own_words))
    elif entry is None:
        message = M_("{value} is not in the list: {title}.", value=value, title=str(lookup.title))
    elif entry.obsolete:
        message = M_("The code {value} is no longer used.", value=value)
    elif action == "reject":
        message = M_("This library does not use {value}.", value=value)
    else:
        message = M_("Make sure that {value} is what you mean.", value=value)
    of_marc = lookup.codes and (entry is None or entry.obsolete)
    return Objection("code" if of_marc else "lookup", action, message)


def _full(field: WorksheetField) -> Message:
    return M_("The field is full: it holds {count} characters.", count=field.length)


def _subfield_objection(field: WorksheetField, text: str) -> Message | None:
    if field.subfields and any(code not in field.subfields for code, _value in typed_subfields(field, text)):
        return M_("The subfields allowed are {codes}.", codes=", ".join(field.subfields))
    return None


def form_objections(
    worksheet: Worksheet, field: WorksheetField, values: Values
) -> Iterator[tuple[str, Objection]]:
    """The rules that look beyond one value, each with the field where it is to be mended."""
    count, label = len(filled(values, field.name)), str(field.label)
    if field.required and not count:
        yield field.name, Objection("required", "reject", M_("{label} must be filled.", label=label))
    if count > field.occurrences > 0:
        message = M_("{label} can be given {count} times at most.", label=label, count=field.occurrences)
        yield field.name, Objection("occurrences", "reject", message)
    for needed in field.needs:
        if count and worksheet.has(needed) and not filled(values, needed):
            message = M_(
                "{needed} must be filled when {label} is.",
                needed=str(worksheet.field(needed).label),
                label=label,
            )
            yield needed, Objection("dependence", "reject", message)


def problems(
    profile: Profile, worksheet: Worksheet, values: Values, before: Values | None = None
) -> list[Problem]:
    """All that stands against saving, in the order of the form. What was already so in `before` passes."""
    found: list[Problem] = []
    for field in worksheet.fields:
        # A record that came without something this library requires can still be corrected.
        excusable = worksheet.kind == BIBLIOGRAPHIC and field.marc != "245 $a"
        inherited = list(form_objections(worksheet, field, before)) if before and excusable else []
        for name, objection in form_objections(worksheet, field, values):
            if (name, objection) not in inherited:
                found.append(Problem(name, 0, objection.action, str(objection.message)))
        for occurrence, text in enumerate(values.get(field.name, ())):
            if text.strip() not in filled(before or {}, field.name):
                typed = settle(profile, field, text)
                if typed.action != "accept":
                    found.append(Problem(field.name, occurrence, typed.action, typed.message))
    return found


def settled(profile: Profile, worksheet: Worksheet, values: Values, before: Values | None = None) -> Values:
    """The values as they are to be written. Those that are also in `before` stay as they are."""
    result: Values = {}
    for field in worksheet.fields:
        kept = filled(before or {}, field.name)
        texts = (t if t in kept else _converted(profile, field, t)[0] for t in filled(values, field.name))
        result[field.name] = list(filter(None, texts))
    return result


def choices(profile: Profile, field: WorksheetField, query: str = "") -> list[Choice]:
    """The entries of the field's lookup that answer a search by code or name."""
    if not field.lookup:
        return []
    return [
        Choice(entry.written(profile.cataloguing_language), str(entry.name), " · ".join(entry.names[1:]))
        for entry in profile.lookup(field.lookup).search(query)
    ]
