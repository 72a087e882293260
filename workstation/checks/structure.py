"""A field's indicators and subfield codes, run through its tag's tables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workstation.automaton.connected import field_table, inputs_of, local_subfields, once_table
from workstation.automaton.rules import rules_for
from workstation.automaton.table import run
from workstation.checks.finding import Finding, Severity
from workstation.checks.wording import coded, either_language, one_of
from workstation.language import M_, Message
from workstation.profile.definitions import FieldDefinition
from workstation.record.marc import SUBFIELD_MARK

INDICATORS = 2


class Fault(NamedTuple):
    """What is wrong with every field of one shape, whatever its text."""

    code: str
    severity: Severity
    message: Message
    at: int | None
    """Which input: 0 and 1 are the indicators, the rest are subfields. None when something is missing."""
    mend: str = ""
    """The two indicators, or the subfield code, that is certain to be meant."""

    def finding(self, tag: str, parts: Sequence[str]) -> Finding:
        """`parts` is the field's content split at its subfield marks."""
        if self.at is None:
            return Finding(self.code, self.severity, tag, self.message)
        index = max(self.at - INDICATORS + 1, 0)
        mended = self.mend + parts[index][len(self.mend) :]
        return Finding(
            self.code,
            self.severity,
            tag,
            self.message,
            subfield=parts[index][:1] if index else "",
            offset=start_of(parts, index) if index else self.at,
            fix=with_part(parts, index, mended) if self.mend else None,
        )


def start_of(parts: Sequence[str], index: int) -> int:
    """Where a subfield's code stands in the field's content."""
    return sum(map(len, parts[:index])) + index


def with_part(parts: Sequence[str], index: int, *new: str) -> str:
    return SUBFIELD_MARK.join([*parts[:index], *new, *parts[index + 1 :]])


def structure_faults(definition: FieldDefinition, indicators: str, codes: str) -> Iterator[Fault]:
    inputs = inputs_of(indicators, codes)
    table = field_table(definition)
    steps, _state = run(table, inputs)
    for at, state, output in steps:
        if at < INDICATORS:
            yield _indicator_fault(definition, indicators, at, output, table.expected(state))
        else:
            yield _code_fault(definition, codes[at - INDICATORS], at, output, table.expected(state))
    for code in dict.fromkeys(codes):
        subfield = definition.subfields.get(code)
        if subfield and not subfield.repeatable:
            for step in run(once_table(f"${code}"), inputs)[0]:
                message = M_(
                    "${code} ({name}) is repeated; it may stand only once.",
                    code=code,
                    name=either_language(subfield.name),
                )
                yield Fault("subfield-repeated", "error", message, step.at)
    for rule, _place in rules_for("subfields", definition.tag):
        steps, state = run(rule.table, inputs)
        if steps or state not in rule.table.finals:
            yield Fault(
                rule.code, rule.severity, either_language(rule.wording), steps[0].at if steps else None
            )


def _indicator_fault(
    definition: FieldDefinition, indicators: str, at: int, output: str, expected: list[str]
) -> Fault:
    first, second = (indicator.values for indicator in definition.indicators)
    values = {
        "which": M_("The second indicator") if at else M_("The first indicator"),
        "name": either_language(definition.indicators[at].name),
        "found": coded(indicators[at]),
        "expected": one_of(expected),
    }
    mend = ""
    if (
        indicators[0] not in first
        and indicators[1] not in second
        and indicators[1] in first
        and indicators[0] in second
    ):
        mend = indicators[::-1]
    elif len(expected) == 1:
        mend = indicators[:at] + expected[0].replace("#", " ") + indicators[at + 1 :]
    if output == "indicator-obsolete":
        message = M_("{which} ({name}) is {found}, which is obsolete; expected {expected}.", **values)
        return Fault(output, "warning", message, at, mend)
    if expected == ["#"]:
        message = M_(
            "{which} is {found}; it is undefined and must be blank.",
            which=values["which"],
            found=values["found"],
        )
    else:
        message = M_("{which} ({name}) is {found}; expected {expected}.", **values)
    return Fault(output, "error", message, at, mend)


def _code_fault(definition: FieldDefinition, code: str, at: int, output: str, expected: list[str]) -> Fault:
    allowed = one_of(word[1:] for word in expected if word.startswith("$") and word not in local_subfields())
    if output == "subfield-obsolete":
        message = M_("${code} is obsolete; the subfields allowed are {allowed}.", code=code, allowed=allowed)
        return Fault(output, "warning", message, at)
    shown = code if code.isprintable() and code != " " else f"U+{ord(code):04X}"
    message = M_(
        "There is no ${code} here; the subfields allowed are {allowed}.", code=shown, allowed=allowed
    )
    return Fault(output, "error", message, at, code.lower() if code.lower() in definition.subfields else "")
