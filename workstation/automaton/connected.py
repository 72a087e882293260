"""The tables compiled from the MARC 21 definitions, and how they connect.

The table of tags reads a tag, and its last output says where to go on. A field's table reads indicators
and subfield codes. One table that also remembered which codes it had seen would need a state for every
subset of them, so each unrepeatable code or tag has a two-state table of its own, run beside it.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import groupby

from workstation.automaton.patterns import compile_pattern, compile_words
from workstation.automaton.rules import Rule, kept, pattern_file, rules
from workstation.automaton.table import Table, run
from workstation.profile.definitions import FieldDefinition, Indicator, Position, all_tags
from workstation.record.marc import Field
from workstation.resources import data_path

UNDEFINED_TAG = "undefined"


def tags_pattern(outputs: Iterable[tuple[str, Iterable[str]]]) -> str:
    """A pattern in which the last character of each of these tags gives its output."""
    return "|".join(
        f"{re.escape(start)}(?<{output}>[{re.escape(''.join(tag[2] for tag in alike))}])"
        for output, tags in outputs
        for start, alike in groupby(sorted(tags), key=lambda tag: tag[:2])
    )


@cache
def tag_table() -> Table:
    """Its outputs are `field` (go on to that tag's tables), `local` and `obsolete`."""

    def compile_tags() -> Table:
        is_local = compile_pattern(pattern_file("record")["local-tags"]).accepts
        local = filter(is_local, map("{:03}".format, range(1000)))
        outputs = [("field", all_tags()), ("obsolete", all_tags(obsolete=True)), ("local", local)]
        return compile_pattern(tags_pattern(outputs))

    return kept(
        "tags", [data_path("marc21", "fields.txt"), data_path("patterns", "record.toml")], compile_tags
    )


@lru_cache(maxsize=2000)
def tag_output(table: Table, tag: str) -> str:
    """The output on the accepting state that a tag leads to."""
    steps, state = run(table, tag)
    return steps[0].output if len(steps) == 1 and state in table.finals else UNDEFINED_TAG


def field_inputs(field: Field) -> list[str]:
    return inputs_of(field.indicators, [code for code, _value in field.subfields])


def inputs_of(indicators: str, codes: Iterable[str]) -> list[str]:
    """What a field's tables read. A `#` that really stands in a field must not pass for a blank."""
    return [{" ": "#", "#": "'#'"}.get(value, value) for value in indicators] + [f"${code}" for code in codes]


def field_table(definition: FieldDefinition) -> Table:
    """Reads two indicators and any number of codes. It has a move for every input, so it never stops."""

    def indicator(defined: Indicator) -> str:
        return _choice("indicator", inputs_of("".join(defined.values), ""), inputs_of(defined.obsolete, ""))

    codes = [*inputs_of("", definition.subfields), *local_subfields()]
    subfield = _choice("subfield", codes, inputs_of("", definition.obsolete_subfields))
    return compile_words(" ".join([*map(indicator, definition.indicators), f"{subfield}*"]))


def local_subfields() -> list[str]:
    return str(pattern_file("record")["local-subfields"]).split()


def _choice(what: str, current: Sequence[str], obsolete: Sequence[str]) -> str:
    old = f"| (?<{what}-obsolete>[{' '.join(obsolete)}])" if obsolete else ""
    return f"([{' '.join(current)}] {old} | (?<{what}-invalid>[^{' '.join([*current, *obsolete])}]))"


def once_table(word: str) -> Table:
    """Rejects each occurrence of a tag or a subfield code after the first."""
    return compile_words(f"{word}?")


@lru_cache(maxsize=200)
def record_rules(document_type: str, worksheet: str = "") -> tuple[Rule, ...]:
    return tuple(
        rule
        for rule in rules("record").values()
        if (not rule.types or document_type in rule.types.split())
        and (not rule.worksheets or worksheet in rule.worksheets.split())
    )


@cache
def position_table(tag: str, position: Position) -> Table:
    """Accepts the position's current codes, and the fill character where it may stand."""
    fill = tag == "008" or (tag != "LDR" and position.start > 0)
    width = position.end - position.start
    if position.several or width == 1:
        codes = [code for code in position.values if len(code) == 1]
        return compile_pattern(f"[{re.escape(''.join(codes) + '|' * fill)}]{{{width}}}")
    codes = [*position.values, "|" * width * fill]
    return compile_pattern("|".join(filter(None, [*map(re.escape, codes), position.pattern])))
