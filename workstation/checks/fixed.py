"""The leader and the control fields, position by position."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from workstation.automaton.connected import position_table
from workstation.automaton.rules import Rule, rules_for
from workstation.checks.codes import list_finding, listed_form
from workstation.checks.content import value_finding
from workstation.checks.finding import Finding, Severity
from workstation.checks.wording import coded, either_language, one_of
from workstation.language import M_
from workstation.profile.definitions import CODED_TAGS, Position, variant, variant_positions
from workstation.profile.worksheet import Wording

_LENGTHS = {"LDR": 24, "006": 18, "008": 40}
# The positions after these were added to the format later, and may be left out.
_SHORT_007 = {"c": 6, "m": 8}
# A field is checked in stretches, each of which recurs from record to record far more than the whole.
_STRETCHES = {"LDR": ((5, 12), (17, 24)), "008": ((0, 6), (6, 18), (18, 40))}
_MATERIAL_POSITIONS = range(18, 35)
_UNDEFINED = Wording("Undefined", "No definido")


class _Fault(NamedTuple):
    finding: Finding
    start: int = 0
    mend: str = ""


def control_findings(tag: str, content: str, leader: str) -> list[Finding]:
    findings: list[Finding] = []
    if tag in CODED_TAGS:
        kind = variant(tag, content, leader)
        if len(content) != _LENGTHS.get(tag):
            findings += _length_findings(tag, kind, content)
        for start, end in _STRETCHES.get(tag) or ((0, len(content)),):
            for finding, at, mend in _stretch_faults(tag, kind, start, content[start:end]):
                fix = content[:at] + mend + content[at + len(mend) :] if mend else None
                findings.append(finding._replace(fix=fix))
    for rule, where, start, stop in content_rules(tag):
        if len(content) >= (stop or 0) and (found := value_finding(rule, tag, where, content[start:stop])):
            findings.append(found._replace(offset=start + (found.offset or 0)))
    return findings


@lru_cache(maxsize=20)
def content_rules(tag: str) -> list[tuple[Rule, str, int, int | None]]:
    return [
        (rule, tag + place, int(place[1:3] or 0), int(place[-2:]) + 1 if place else None)
        for rule, place in rules_for("content", tag)
        if not place.startswith("$")
    ]


def _length_findings(tag: str, kind: str, content: str) -> Iterator[Finding]:
    defined = variant_positions(tag, kind)
    length = _LENGTHS.get(tag) or defined[-1].end
    unknown_category = len(defined) == 1 and bool(content)
    if tag == "007" and (unknown_category or _SHORT_007.get(kind, length) <= len(content) <= length):
        return
    message = M_("It has {found} characters; expected {expected}.", found=len(content), expected=length)
    # Editors and spreadsheets trim or add the blanks at the end.
    padded = content.ljust(length)[:length]
    only_blanks = len(content.rstrip()) <= length and not _stretch_faults(tag, kind, 0, padded)
    severity: Severity = "warning" if only_blanks else "error"
    at = min(len(content), length)
    yield Finding("length-invalid", severity, tag, message, offset=at, fix=padded if only_blanks else None)


@lru_cache(maxsize=200)
def _layout(tag: str, kind: str) -> tuple[Position, ...]:
    """Every position, the undefined ones too. With no known material, its positions cannot be judged."""
    defined = variant_positions(tag, kind)
    taken = {at for position in defined for at in range(position.start, position.end)}
    length = _LENGTHS[tag] if kind and tag != "007" else defined[-1].end
    blanks = [
        Position(at, at + 1, _UNDEFINED, {" ": _UNDEFINED}, False, (), "", "")
        for at in range(length)
        if at not in taken and (kind or at not in _MATERIAL_POSITIONS)
    ]
    return tuple(sorted([*defined, *blanks], key=lambda position: position.start))


@lru_cache(maxsize=12_000)
def _stretch_faults(tag: str, kind: str, start: int, text: str) -> tuple[_Fault, ...]:
    faults = (
        _position_fault(tag, position, text[position.start - start : position.end - start])
        for position in _layout(tag, kind)
        if start <= position.start and position.end <= start + len(text)
    )
    return tuple(filter(None, faults))


@lru_cache(maxsize=8000)
def _position_fault(tag: str, position: Position, value: str) -> _Fault | None:
    table = position_table(tag, position)
    at = table.fault(value)
    if at is None:
        return None
    where = M_("{position} ({name})", position=f"{tag}/{position.label}", name=either_language(position.name))
    if position.code_list:
        found = list_finding(position.code_list, value.rstrip(), tag, where, "error")
        mend = listed_form(position.code_list, value)
        return found and _Fault(
            found._replace(offset=position.start), position.start, mend and mend.ljust(len(value))
        )
    mend = value.lower() if table.accepts(value.lower()) else ""
    if len(position.values) == 1 and not position.pattern:
        mend = next(iter(position.values))
    wrong = [code for code in (value if position.several else [value]) if code not in (*position.values, "|")]
    expected = one_of(position.values)
    if position.pattern:
        expected = M_("a date written yymmdd") if position.start == 0 else M_("digits")
    values = {"where": where, "found": coded(value), "expected": expected}
    # Many undefined positions once held codes, which older records still have.
    if position.name is _UNDEFINED or all(code in position.obsolete for code in wrong):
        message = M_("{where}: {found} is not in use; expected {expected}.", **values)
        finding = Finding("code-obsolete", "warning", tag, message)
    else:
        # A position with one possible value says nothing of the work, and is put right on export.
        severity: Severity = "warning" if len(position.values) == 1 and mend else "error"
        finding = Finding(
            "code-invalid", severity, tag, M_("{where}: found {found}; expected {expected}.", **values)
        )
    return _Fault(finding._replace(offset=position.start + min(at, len(value) - 1)), position.start, mend)
