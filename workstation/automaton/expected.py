"""What may come next, read off the same tables that check a record."""

from typing import NamedTuple

from workstation.automaton.connected import field_inputs, field_table, once_table, record_rules
from workstation.automaton.rules import rules_for
from workstation.automaton.table import Table, run
from workstation.profile.definitions import all_tags, field_definition, tag_name, unrepeatable_tags
from workstation.record.marc import Field, Record
from workstation.record.summary import document_type


class Choice(NamedTuple):
    value: str
    name: str


def next_tags(record: Record, typed: str = "") -> list[Choice]:
    """The tags that begin with `typed` and may still be added to this record."""
    present = [field.tag for field in record.fields]
    reached = [_reached(rule.table, present) for rule in record_rules(document_type(record))]
    return [
        Choice(tag, tag_name(tag))
        for tag in all_tags()
        if tag.startswith(typed)
        and all(_takes(table, state, tag) for table, state in reached)
        and not (tag in present and tag in unrepeatable_tags())
    ]


def next_indicators(tag: str, which: int) -> list[Choice]:
    """The values of the first (0) or second (1) indicator. A blank is a space."""
    definition = field_definition(tag)
    if definition is None or not definition.subfields or tag == "880":
        return []
    table, state = _reached(field_table(definition), ["#"] * which)
    names = definition.indicators[which].values
    return [Choice(value, str(names[value])) for value in names if _takes(table, state, value.strip() or "#")]


def next_subfields(field: Field) -> list[Choice]:
    """The codes that may be added at the end of this field."""
    definition = field_definition(linked_tag(field))
    if definition is None:
        return []
    inputs = field_inputs(field)
    tables = [
        field_table(definition),
        *(rule.table for rule, _place in rules_for("subfields", definition.tag) if rule.severity != "note"),
    ]
    tables += [once_table(f"${code}") for code, given in definition.subfields.items() if not given.repeatable]
    reached = [_reached(table, inputs) for table in tables]
    return [
        Choice(code, str(subfield.name))
        for code, subfield in definition.subfields.items()
        if all(_takes(table, state, f"${code}") for table, state in reached)
    ]


def linked_tag(field: Field) -> str:
    """The tag whose rules a field follows: for an 880, the one that its $6 names."""
    return (field.get("6")[:3] or field.tag) if field.tag == "880" else field.tag


def _reached(table: Table, inputs: list[str]) -> tuple[Table, int]:
    return table, run(table, inputs)[1]


def _takes(table: Table, state: int, word: str) -> bool:
    return not run(table, [word], state)[0]
