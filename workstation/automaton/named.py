"""Every shipped table under a name, for printing, drawing and trying."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from workstation.automaton.connected import field_table, once_table, position_table, tag_table
from workstation.automaton.drawing import path
from workstation.automaton.rules import Rule, rules
from workstation.automaton.table import Table, run
from workstation.errors import AsientoError
from workstation.language import _
from workstation.profile.definitions import all_tags, coded_variants, field_definition, variant_positions

_FAMILIES = ("record", "subfields", "content", "tagged")


@dataclass(frozen=True, slots=True)
class NamedTable:
    name: str
    about: str
    make: Callable[[], Table]
    pattern: str = ""


def named_tables() -> Iterator[NamedTable]:
    yield NamedTable("tags", _("Recognises a tag and goes on to its tables"), tag_table)
    yield NamedTable("once", _("An unrepeatable tag or subfield; here, $a"), partial(once_table, "$a"), "$a?")
    for family in _FAMILIES:
        yield from map(_of_rule, rules(family).values())
    for definition in map(field_definition, all_tags()):
        if definition and definition.subfields and definition.tag != "880":
            yield NamedTable(definition.tag, str(definition.name), partial(field_table, definition))
    for tag, kind in coded_variants():
        common = {position.start for position in variant_positions(tag, "")} if kind else set()
        for position in variant_positions(tag, kind):
            if position.start not in common:
                name = f"{tag}{f'-{kind}' * bool(kind)}/{position.label}"
                yield NamedTable(name, str(position.name), partial(position_table, tag, position))


def _of_rule(rule: Rule) -> NamedTable:
    where = (rule.where or rule.before).split()
    about = f"{' '.join(where[:2])}{'…' * (len(where) > 2)} {rule.wording}".strip()
    return NamedTable(rule.name, about, lambda: rule.table, rule.pattern)


def named_table(name: str) -> NamedTable:
    for table in named_tables():
        if table.name.lower() == name.lower():
            return table
    raise AsientoError(_("There is no table {name}. 'asiento automaton' lists them.").format(name=name))


def tried(table: Table, text: str) -> tuple[str, bool]:
    """The path of a typed text, and whether it is accepted with no fault on the way."""
    inputs = _typed_inputs(table, text)
    line, accepted = path(table, inputs)
    accepted = accepted and not any(step.output.endswith("invalid") for step in run(table, inputs)[0])
    return f"{line}  {_('it accepts') if accepted else _('it does not accept')}", accepted


def _typed_inputs(table: Table, text: str) -> Sequence[str]:
    """Its characters, or for a table of words, words as in `10 $a $b`."""
    if table.alphabet.words is None:
        return text
    words = text.replace("$", " $").split()
    indicators = bool(words) and len(words[0]) == 2 and not words[0].startswith("$")
    return [*words[0], *words[1:]] if indicators else words
