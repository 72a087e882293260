"""Everything that can be said of one field alone."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from workstation.automaton.connected import UNDEFINED_TAG, tag_output, tag_table
from workstation.automaton.expected import linked_tag
from workstation.checks.content import Connection, connections, content_finding
from workstation.checks.finding import Finding
from workstation.checks.fixed import control_findings
from workstation.checks.structure import INDICATORS, Fault, start_of, structure_faults, with_part
from workstation.checks.wording import either_language, quoted
from workstation.language import M_
from workstation.profile.definitions import FieldDefinition, field_definition
from workstation.record.marc import SUBFIELD_MARK, Field

# U+0098 and U+009C are MARC 21's own marks around non-filing text.
_UNWANTED = re.compile("[\x00-\x1e\x7f-\x97\x99-\x9b\x9d-\x9f\ufffd]")
# Each subfield mark with its code, if text follows; alone, if not.
_MARKS = re.compile("\x1f(?:[^\x1f](?=[^\\s\x1f]))?")
_ONLY_CODES = re.compile("(?:\x1f[a-z0-9])+")


class _Tag(NamedTuple):
    definition: FieldDefinition | None
    """None when there are no tables to go on to."""
    findings: tuple[Finding, ...]


def field_findings(leader: str, field: Field) -> Sequence[Finding]:
    """Of the leader, only the type, the level and the form of cataloguing (06, 07, 18) matter."""
    tag, content = field
    if tag >= "010" and "\ufffd" not in content and content.replace(SUBFIELD_MARK, "").isprintable():
        connected = _sound_shape(tag, content[:3], "".join(_MARKS.findall(content)), leader[18:19])
        if connected is not None:
            return _content_findings(tag, content.split(SUBFIELD_MARK), connected) if connected else ()
    return _all_findings(leader, field)


@lru_cache(maxsize=8000)
def _sound_shape(tag: str, start: str, marks: str, punctuation: str) -> list[Connection] | None:
    """The short way, which nearly every field takes: with nothing wrong in its shape, only text is left."""
    definition, about_tag = _tag(tag)
    if about_tag or tag == "880":
        return None
    if definition is None:
        return []
    if start.find(SUBFIELD_MARK) != INDICATORS or not _ONLY_CODES.fullmatch(marks):
        return None
    faults, connected = _shape(tag, start[:INDICATORS], marks[1::2], punctuation)
    return None if faults else connected


def _content_findings(tag: str, parts: list[str], connected: list[Connection]) -> list[Finding]:
    return [found for rule, index in connected if (found := content_finding(rule, tag, parts, index))]


def _all_findings(leader: str, field: Field) -> Sequence[Finding]:
    tag, content = field
    definition, about_tag = _tag(tag)
    if definition is None:
        return about_tag
    findings = [*about_tag]
    if tag < "010":
        findings += control_findings(tag, content, leader)
        if SUBFIELD_MARK in content:
            message = M_("A control field has no subfields.")
            findings.append(
                Finding("subfield-invalid", "error", tag, message, offset=content.index(SUBFIELD_MARK))
            )
    elif tag == "880":
        findings += _linked_findings(field)
    else:
        findings += _data_findings(tag, tag, content, leader[18:19])
    if unwanted := _UNWANTED.search(content):
        findings.append(_character_finding(field, unwanted.start()))
    return findings or ()


@lru_cache(maxsize=2000)
def _tag(tag: str) -> _Tag:
    output, definition = tag_output(tag_table(), tag), field_definition(tag)
    if output == UNDEFINED_TAG:
        message = M_(
            "MARC 21 has no tag {found}. A field of the library's own takes 9XX or X9X.", found=quoted(tag)
        )
        return _Tag(None, (Finding("tag-invalid", "error", tag, message),))
    if output == "obsolete" and definition:
        message = M_("Tag {tag} ({name}) is obsolete.", tag=tag, name=either_language(definition.name))
        return _Tag(
            definition if definition.subfields else None, (Finding("tag-obsolete", "warning", tag, message),)
        )
    return _Tag(definition, ())


def _data_findings(tag: str, rules_of: str, content: str, punctuation: str) -> list[Finding]:
    parts = content.split(SUBFIELD_MARK)
    codes = "".join([part[0] for part in parts[1:] if part[1:].strip()])
    if len(parts[0]) != INDICATORS or not 0 < len(codes) == len(parts) - 1:
        return list(_malformed_findings(tag, rules_of, parts, punctuation))
    faults, connected = _shape(rules_of, parts[0], codes, punctuation)
    return [fault.finding(tag, parts) for fault in faults] + _content_findings(tag, parts, connected)


@lru_cache(maxsize=8000)
def _shape(tag: str, indicators: str, codes: str, punctuation: str) -> tuple[list[Fault], list[Connection]]:
    """Fields of one shape take the same path through the tables, so it is run once."""
    definition = field_definition(tag)
    assert definition
    faults = list(structure_faults(definition, indicators, codes))
    return faults, list(connections(tag, indicators, codes, punctuation))


def _malformed_findings(tag: str, rules_of: str, parts: list[str], punctuation: str) -> Iterator[Finding]:
    """What keeps a field from being read, then the faults of what can be read of it."""
    head = parts[0]
    filled = [part for part in parts[1:] if part[1:].strip()]
    if len(head) > INDICATORS:
        message = M_(
            "The text {found} stands before the first subfield code.", found=quoted(head[INDICATORS:])
        )
        certain = not head[INDICATORS:].strip()
        fix = with_part(parts, 0, head[:INDICATORS]) if certain else None
        yield Finding("subfield-missing", "error", tag, message, offset=INDICATORS, fix=fix)
    elif len(head) < INDICATORS:
        yield Finding(
            "indicator-invalid", "error", tag, M_("A field begins with two indicators."), offset=len(head)
        )
    elif len(parts) == 1:
        yield Finding("field-empty", "warning", tag, M_("The field has no subfields."))
    for index, part in enumerate(parts):
        if index and not part[1:].strip():
            message = M_("${code} is empty.", code=part[:1])
            fix = with_part(parts, index) if filled else None
            yield Finding(
                "subfield-empty", "warning", tag, message, None, part[:1], start_of(parts, index), fix
            )
    if filled:
        readable = SUBFIELD_MARK.join([head[:INDICATORS].ljust(INDICATORS), *filled])
        for finding in _data_findings(tag, rules_of, readable, punctuation):
            # Offsets and fixes would be those of the readable part, not of the field as it stands.
            yield finding._replace(offset=None, fix=None)


def _linked_findings(field: Field) -> list[Finding]:
    """An 880 has the indicators and subfields of the field it gives in another script."""
    linked = linked_tag(field)
    output = tag_output(tag_table(), linked)
    if linked == field.tag or linked < "010" or output == UNDEFINED_TAG:
        message = M_("An 880 begins with $6 and the tag of the field it belongs to, as in 245-01.")
        return [Finding("linkage-invalid", "error", field.tag, message, subfield="6")]
    if _tag(linked).definition is None:
        return []
    # Dates, names and punctuation are written in the script's own way.
    findings = _data_findings(field.tag, linked, field.content, "")
    return [finding for finding in findings if not finding.code.endswith("-syntax")]


def _character_finding(field: Field, at: int) -> Finding:
    character = field.content[at]
    if character == "\ufffd":
        message = M_("A character was lost in a conversion, in {found}.", found=quoted(field.content, at))
    else:
        message = M_("Found the control character {found}; expected text.", found=f"U+{ord(character):04X}")
    fix = re.sub(r"[\t\r\n]+", " ", field.content) if character in "\t\r\n" else None
    _before, mark, subfield = field.content[:at].rpartition(SUBFIELD_MARK)
    return Finding("character-invalid", "warning", field.tag, message, None, subfield[: len(mark)], at, fix)
