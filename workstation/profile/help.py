"""Three levels of help: a line, a page, and the parameters. For a worksheet field and for any MARC tag."""

import re
from collections.abc import Iterable, Mapping

from workstation.language import LANGUAGES, N_, _, language
from workstation.profile.definitions import (
    CODED_TAGS,
    FieldDefinition,
    field_definition,
    positions,
    subfield_name,
    tag_name,
)
from workstation.profile.library import Profile
from workstation.profile.lookups import ACTIONS
from workstation.profile.places import Place, Subfield, place_of
from workstation.profile.shipped import shipped_help
from workstation.profile.worksheet import CANONICAL_FORMS, TYPES, Wording, WorksheetField
from workstation.record.text import printable

_LONGEST_LOOKUP = 20


def field_help(profile: Profile, field: WorksheetField, level: int) -> str:
    """Level 1 is plain text; levels 2 and 3 are Markdown."""
    where = place_of(field.marc)
    if level == 1:
        return str(field.hint) or (tag_help(where.tag, 1) if where else str(field.label))
    if level == 3:
        return _listed(_parameters(profile, field))
    pages = (written_page(profile, field, code) for code in (language(), *LANGUAGES))
    page = next(filter(None, pages), "")
    marc = "" if where is None else _in_marc(field, where) if page else tag_help(where.tag, 2)
    opening = page or _escaped(str(field.hint or field.label))
    return "\n\n".join(filter(None, (opening, _entries(profile, field), marc)))


def _in_marc(field: WorksheetField, where: Place) -> str:
    """One line for the cataloguer who wants to know where it goes."""
    names = [tag_name(where.tag), subfield_name(where.tag, where.code) if isinstance(where, Subfield) else ""]
    return _escaped(f"MARC 21: {_notation(field)}, {' · '.join(filter(None, names))}")


def _notation(field: WorksheetField) -> str:
    return "852" if field.marc.startswith("copy") else field.marc


def written_page(profile: Profile, field: WorksheetField, code: str) -> str:
    """The field's page of level 2 help in one language: the library's own, else the shipped one."""
    stem, _slash, section = field.help.partition("/")
    name = f"help/{code}/{stem}.md"
    pages = {**shipped_help(name).get("page", {}), **profile.own.get(name, {}).get("page", {})}
    return str(pages.get(section, ""))


def _entries(profile: Profile, field: WorksheetField) -> str:
    """A short lookup table is shown whole, as the library has it today."""
    if not field.lookup:
        return ""
    lookup = profile.lookup(field.lookup)
    if lookup.codes or not 0 < len(lookup.entries) <= _LONGEST_LOOKUP:
        return ""
    rows = [
        (", ".join(entry.values), str(entry.name) or entry.written(language())) for entry in lookup.search("")
    ]
    return _listed(rows)


def _parameters(profile: Profile, field: WorksheetField) -> list[tuple[str, str]]:
    shortcuts = ", ".join(f"{typed} → {meant}" for typed, meant in profile.shortcuts_of(field).items())
    shortcuts = shortcuts.replace("{today}", _("today")).replace("{source}", _("this library"))
    rows = [
        (_("Label"), str(field.label)),
        (_("Name"), field.name),
        ("MARC 21", _notation(field)),
        (_("Occurrences"), str(field.occurrences or _("any number"))),
        (_("Lines"), str(field.lines)),
        (_("Maximum length"), str(field.length or _("no limit"))),
        (_("Data type"), _(TYPES[field.type])),
        (_("Validation rule"), "; ".join(_rules(profile, field)) or _("none")),
        (_("Converted to"), _(CANONICAL_FORMS[field.canonical]) if field.canonical else ""),
        (_("Default"), field.default),
        (_("Shortcuts"), shortcuts),
    ]
    return [row for row in rows if row[1]]


def _rules(profile: Profile, field: WorksheetField) -> list[str]:
    otherwise = _(ACTIONS[profile.lookup(field.lookup).otherwise]) if field.lookup else ""
    rules = (
        (field.required, N_("Required")),
        (field.subfields, N_("Subfields {value}")),
        (field.lookup, N_("Lookup {value}")),
        (otherwise, N_("any other value: {value}")),
        (field.heading, N_("Authority file")),
        (field.type in ("isbn", "issn"), N_("Check digit")),
        (field.pattern, N_("Pattern {value}")),
        (field.shortest, N_("At least {value} characters")),
        (field.minimum, N_("Minimum {value}")),
        (field.maximum, N_("Maximum {value}")),
        (", ".join(field.needs), N_("Needs {value}")),
    )
    return [_(wording).format(value=value) for value, wording in rules if value]


def tag_help(tag: str, level: int) -> str:
    """Help made from the MARC 21 definition of a tag, or of `LDR`."""
    definition = field_definition(tag)
    if definition is None:
        line = _("{tag} is not defined in MARC 21. It is kept as it is.").format(tag=printable(tag))
        return line if level == 1 else _escaped(line)
    line = f"{tag} {definition.name} ({_standing(definition.repeatable, definition.obsolete)})"
    if level == 1:
        return line
    if level == 3:
        return _listed(_tag_parameters(definition))
    return "\n\n".join([f"**{_escaped(line)}**", *_tag_lists(definition)])


def _standing(repeatable: bool, obsolete: bool = False) -> str:
    return _("obsolete") if obsolete else _("repeatable") if repeatable else _("not repeatable")


def _tag_lists(definition: FieldDefinition) -> Iterable[str]:
    if definition.tag in CODED_TAGS:
        rows = [(one.label, str(one.name), _codes(one.values)) for one in positions(definition.tag)]
        yield _listed(rows, _("Positions"))
    if not definition.subfields:
        return
    indicators = [
        (str(number), str(indicator.name), _codes(indicator.values))
        for number, indicator in enumerate(definition.indicators, 1)
    ]
    yield _listed(indicators, _("Indicators"))
    subfields = [
        (f"${one.code}", str(one.name), _standing(one.repeatable)) for one in definition.subfields.values()
    ]
    yield _listed(subfields, _("Subfields"))


def _codes(values: Mapping[str, Wording]) -> str:
    codes: dict[Wording, list[str]] = {}
    for code, name in values.items():
        codes.setdefault(name, []).append(code.replace(" ", "#"))
    return "; ".join(f"{', '.join(alike)} {name}" for name, alike in codes.items())


def _tag_parameters(definition: FieldDefinition) -> list[tuple[str, str]]:
    rows = [
        (_("Label"), str(definition.name)),
        (_("Name"), definition.tag),
        (_("Occurrences"), _("any number") if definition.repeatable else "1"),
    ]
    if not definition.subfields:
        length = {"LDR": "24", "005": "16", "006": "18", "008": "40"}.get(definition.tag, _("no limit"))
        data_type = _("coded positions") if definition.tag in CODED_TAGS else _("text")
        return [*rows, (_("Maximum length"), length), (_("Data type"), data_type)]
    first, second = ("".join(one.values).replace(" ", "#") or "#" for one in definition.indicators)
    rule = _("Indicators {first} and {second}; Subfields {codes}").format(
        first=first, second=second, codes="".join(definition.subfields)
    )
    return [
        *rows,
        (_("Maximum length"), _("no limit")),
        (_("Data type"), _("text")),
        (_("Validation rule"), rule),
    ]


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|#&~])", r"\\\1", printable(text))


def _listed(rows: Iterable[tuple[str, ...]], title: str = "") -> str:
    """A list, because on screen a Markdown table takes two lines for each row."""
    lines = [f"- **{_escaped(key)}**: {' · '.join(map(_escaped, filter(None, rest)))}" for key, *rest in rows]
    return "\n".join([title, "", *lines]).strip()
