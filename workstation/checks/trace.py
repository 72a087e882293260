"""The way a record takes through the tables, step by step."""

from collections import Counter
from collections.abc import Iterator, Sequence

from workstation.automaton.connected import (
    field_inputs,
    field_table,
    once_table,
    position_table,
    record_rules,
    tag_table,
)
from workstation.automaton.drawing import path
from workstation.automaton.expected import linked_tag
from workstation.automaton.rules import rules_for
from workstation.automaton.table import Table
from workstation.checks.content import connections, text_read
from workstation.checks.finding import Finding
from workstation.checks.fixed import content_rules
from workstation.checks.occurrence import record_type
from workstation.checks.record import check_record
from workstation.checks.sheet import finding_text
from workstation.language import _
from workstation.profile.definitions import CODED_TAGS, field_definition, positions, unrepeatable_tags
from workstation.record.marc import Field, Record
from workstation.record.summary import DOCUMENT_TYPES
from workstation.record.text import printable

FAULT_MARK = ">>"


def trace_lines(record: Record, worksheet: str = "") -> Iterator[str]:
    """Each field, and under it each table that read it and what was found."""
    findings = check_record(record, worksheet)
    kind = record_type(record, worksheet)
    tags = [field.tag for field in record.fields]
    yield f"{_('Record')} ({_(DOCUMENT_TYPES[kind])}): {printable(' '.join(tags))}"
    for rule in record_rules(kind, worksheet):
        yield _step(rule.name, rule.table, [tag for tag in tags if tag in rule.table.alphabet.named])
    for tag, count in Counter(tags).items():
        if count > 1 and tag in unrepeatable_tags():
            yield _step("once", once_table(tag), [tag] * count)
    yield from _told([found for found in findings if found.place is None and found.tag != "LDR"])
    yield f"LDR {printable(record.leader)}"
    yield from _coded_steps(Field("LDR", record.leader), record.leader)
    yield from _told([found for found in findings if found.tag == "LDR"])
    for place, field in enumerate(record.fields):
        yield printable(str(field))
        yield _step("tags", tag_table(), field.tag)
        yield from (
            _coded_steps(field, record.leader) if field.is_control else _data_steps(field, record.leader)
        )
        yield from _told([found for found in findings if found.place == place])


def _step(name: str, table: Table, inputs: Sequence[str]) -> str:
    text, accepted = path(table, inputs)
    return f"    {name}: {text}{'' if accepted else '  ' + _('it does not accept')}"


def _told(findings: list[Finding]) -> list[str]:
    return [f"  {FAULT_MARK} {printable(finding_text(finding))}" for finding in findings]


def _coded_steps(field: Field, leader: str) -> Iterator[str]:
    tag, content = field
    for position in positions(tag, content, leader) if tag in CODED_TAGS else ():
        value = content[position.start : position.end]
        if value and not position.code_list:
            yield _step(f"{tag}/{position.label}", position_table(tag, position), value)
    for rule, _where, start, end in content_rules(tag):
        yield _step(rule.name, rule.table, content[start:end])


def _data_steps(field: Field, leader: str) -> Iterator[str]:
    definition = field_definition(linked_tag(field))
    if definition is None or not definition.subfields:
        return
    inputs, subfields = field_inputs(field), field.subfields
    codes = "".join(code for code, _value in subfields)
    yield _step(definition.tag, field_table(definition), inputs)
    for code, count in Counter(codes).items():
        if count > 1 and code in definition.subfields and not definition.subfields[code].repeatable:
            yield _step("once", once_table(f"${code}"), [f"${code}"] * count)
    for rule, place in rules_for("subfields", definition.tag):
        # A rule for every field would only lengthen the trace of those that pass it.
        if "X" not in rule.where or not path(rule.table, inputs)[1]:
            yield _step(rule.name + place, rule.table, inputs)
    for rule, index in connections(definition.tag, field.indicators, codes, leader[18:19]):
        code, value = subfields[index - 1]
        yield _step(f"${code} {rule.name}", rule.table, text_read(rule, value))
