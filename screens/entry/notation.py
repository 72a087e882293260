"""A field as the one line of text that the tagged editor shows: `245 10 $a Title / $c Author.`"""

import re

from workstation.profile.definitions import CODED_TAGS
from workstation.record.marc import Field

LEADER = "LDR"

DOLLAR = "{dollar}"

_SUBFIELD = re.compile(r"[$‡ǂ]([a-z0-9])")
_INDICATORS = re.compile(r" ?(?:([0-9#_\\ ]{2})(?= |$)|([^$‡ǂ]{0,2}?) ?(?=[$‡ǂ][a-z0-9]))")
_BLANKS = str.maketrans("#_\\", "   ")
_ESCAPES = {"$": DOLLAR, "‡": "{ddagger}", "ǂ": "{click}"}


def line_of(field: Field) -> str:
    if field.tag in CODED_TAGS:
        return f"{field.tag} {field.content.replace(' ', '#')}"
    if field.is_control:
        return str(field)
    escapes = str.maketrans(_ESCAPES)
    return str(field.with_subfields((code, value.translate(escapes)) for code, value in field.subfields))


def field_of(line: str, source: Field | None = None) -> Field:
    """Read any line without losing a word of it; the checks say what is wrong with the result.

    Whatever was not retyped is kept as `source` has it, spacing included.
    """
    if source is not None and line == line_of(source):
        return source
    # MarcEdit puts `=` before the tag, and two spaces after it.
    line = re.sub(r"^=(\w{3})  ", r"\1 ", line.lstrip())
    tag, rest = line[:3].ljust(3), line[3:]
    tag = LEADER if tag.upper() == LEADER else tag
    if tag in CODED_TAGS:
        return Field.control(tag, rest.removeprefix(" ").replace("#", " ").replace("\\", " "))
    if tag.startswith("00"):
        return Field.control(tag, rest.removeprefix(" "))
    found = _INDICATORS.match(rest)
    indicators = (found[1] or found[2] or "") if found else ""
    opening, *parts = _SUBFIELD.split(rest[found.end() if found else 0 :])
    typed = [("a", opening)] if opening.strip() else []
    typed += zip(parts[::2], parts[1::2], strict=True)
    spaced = {(code, value.strip()): value for code, value in (source.subfields if source else ())}
    subfields = [(code, _unescaped(value.strip())) for code, value in typed]
    return Field.data(
        tag,
        indicators.translate(_BLANKS),
        [(code, spaced.get((code, text), text)) for code, text in subfields],
    )


def _unescaped(value: str) -> str:
    for character, escape in _ESCAPES.items():
        value = value.replace(escape, character)
    return value


def says_nothing(field: Field) -> bool:
    """A tag that was begun and given no content."""
    if field.is_control or field.tag == LEADER:
        return not field.content
    return not any(value for _code, value in field.subfields)


def subfield_before(line: str, cursor: int) -> str:
    """The code of the subfield that the cursor is in."""
    return ["", *_SUBFIELD.findall(line[: cursor + 1])][-1]


def column_of(field: Field, offset: int | None, subfield: str) -> int | None:
    """Where in the field's line a finding points."""
    if field.is_control or field.tag == LEADER:
        return None if offset is None else 4 + offset
    if offset is not None:
        if offset < 2:
            return 4 + offset
        return len(line_of(Field(field.tag, field.content[: offset + 1]))) - 1
    found = line_of(field).find(f"${subfield} ") if subfield else -1
    return found + 3 if found >= 0 else None
