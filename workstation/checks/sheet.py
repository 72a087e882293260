"""A record laid out for its reviser: each coded value beside the text it must agree with."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from workstation.checks.finding import Finding
from workstation.language import N_, _
from workstation.profile.codes import code_list
from workstation.profile.definitions import Position, positions
from workstation.record.marc import SUBFIELD_MARK, Field, Record

ERROR_KINDS = {1: N_("Typography"), 2: N_("Coding"), 3: N_("Form of heading"), 4: N_("Other")}
SEVERITIES = {"error": N_("error"), "warning": N_("warning"), "note": N_("note")}

_RETRIEVED_BY = (
    "008",
    "020",
    "022",
    "041",
    "043",
    "05",
    "08",
    "09",
    "1",
    "24",
    "4",
    "6",
    "7",
    "80",
    "81",
    "83",
    "852",
)
_LISTED = {"041": "languages", "043": "areas", "044": "countries"}
_STRUCTURAL = (0, 9, 10, 11, 12, 20, 21, 22, 23)


class Line(NamedTuple):
    kind: Literal["heading", "field", "code", "finding"]
    tag: str
    text: str
    finding: Finding | None = None


class _Group(NamedTuple):
    title: str
    tags: tuple[str, ...]
    """Tags, or their beginnings."""
    coded: tuple[int, ...] = ()
    """The 008 positions that belong here."""


_GROUPS = (
    _Group(N_("Title and language"), ("041", "130", "21", "22", "24", "546"), (35,)),
    _Group(N_("Authors"), ("1", "70", "71", "72")),
    _Group(N_("Imprint, country and dates"), ("044", "25", "26", "362", "773"), (6, 7, 11, 15)),
    _Group(N_("Collation and illustrations"), ("300",), (18,)),
    _Group(N_("Subjects, area and class"), ("043", "05", "06", "08", "09", "6")),
    _Group(N_("Other fields"), ("01", "02", "03", "04", "07", "2", "3", "4", "5", "7", "8", "9")),
    _Group(N_("Other codes"), ("",)),
)


def affects_retrieval(tag: str) -> bool:
    """Whether readers search or file by this field. It is the reviser's starting point, not a rule."""
    return tag.startswith(_RETRIEVED_BY)


def finding_text(finding: Finding) -> str:
    return f"{_(SEVERITIES[finding.severity])}: {finding.message}"


def field_around(record: Record, finding: Finding) -> tuple[str, str, str]:
    """The field as it is shown, parted before and after the character at fault."""
    if finding.place is None and (finding.tag != "LDR" or not record.fields):
        return "", "", ""
    tag, content = ("LDR", record.leader) if finding.place is None else record.fields[finding.place]
    coded = len(content) if tag == "LDR" or tag < "010" else 2
    shown = [
        character.replace(" ", "#") if at < coded else " $" if character == SUBFIELD_MARK else character
        for at, character in enumerate(content)
    ]
    for at in (at for at in range(coded, len(content) - 1) if content[at] == SUBFIELD_MARK):
        shown[at + 1] += " "
    at = len(shown) if finding.offset is None else finding.offset
    return f"{tag} {''.join(shown[:at])}", "".join(shown[at : at + 1]), "".join(shown[at + 1 :])


def sheet_lines(record: Record, findings: Sequence[Finding]) -> Iterator[Line]:
    """Every field once, each finding under what it is about, and a missing field where it would stand."""
    fixed = record.value("008")
    coded = {position.start: position for position in positions("008", fixed, record.leader) if fixed}
    beside_text = {
        at for group in _GROUPS for start in group.coded if start in coded for at in _span(coded[start])
    }
    loose = [f for f in findings if not (f.tag == "008" and f.place is not None and f.offset in beside_text)]

    for group in _GROUPS:
        lines: list[Line] = []
        for place, field in enumerate(record.fields):
            if _group_of(field.tag) is group:
                lines += _field_lines(field, record.leader, beside_text)
                lines += _finding_lines([finding for finding in loose if finding.place == place])
        if group is _GROUPS[-1]:
            lines += _field_lines(Field("LDR", record.leader), record.leader, set())
        lines += _finding_lines([f for f in loose if f.place is None and _group_of(f.tag) is group])
        for position in (coded[start] for start in group.coded if start in coded):
            lines.append(_code_line("008", position, fixed))
            lines += _finding_lines([f for f in findings if f not in loose and f.offset in _span(position)])
        if lines:
            yield Line("heading", "", _(group.title))
            yield from lines


def _span(position: Position) -> range:
    return range(position.start, position.end)


def _group_of(tag: str) -> _Group:
    return next(group for group in _GROUPS if tag.startswith(group.tags))


def _finding_lines(findings: list[Finding]) -> list[Line]:
    return [Line("finding", finding.tag, finding_text(finding), finding) for finding in findings]


def _field_lines(field: Field, leader: str, shown: set[int]) -> Iterator[Line]:
    tag, content = field
    if tag in ("LDR", "006", "007", "008"):
        yield Line("field", tag, content.replace(" ", "#"))
        elsewhere = {"LDR": _STRUCTURAL, "008": shown}.get(tag, ())
        told = [
            _code_line(tag, position, content).text
            for position in positions(tag, content, leader)
            if content[position.start : position.end].strip(" |") and position.start not in elsewhere
        ]
        if told:
            yield Line("code", tag, "; ".join(told))
        return
    yield Line("field", tag, str(field)[4:])
    if tag in _LISTED:
        listed = code_list(_LISTED[tag])
        if names := [f"{code} {listed[code].name}" for _code, code in field.subfields if code in listed]:
            yield Line("code", tag, "; ".join(names))


def _code_line(tag: str, position: Position, content: str) -> Line:
    value = content[position.start : position.end]
    text = f"/{position.label} {position.name}: {value.replace(' ', '#')} {position.meaning(value)}"
    return Line("code", tag, text.rstrip())
