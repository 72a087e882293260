"""A record's tags, run through the tables of its type: which are mandatory, repeatable or exclusive."""

from collections.abc import Iterator
from functools import cache, lru_cache

from workstation.automaton.connected import once_table, record_rules
from workstation.automaton.rules import rules
from workstation.automaton.table import run
from workstation.checks.finding import Finding
from workstation.checks.wording import either_language
from workstation.language import M_
from workstation.profile.definitions import field_definition, unrepeatable_tags
from workstation.record.marc import Record
from workstation.record.summary import DOCUMENT_TYPES, document_type


def occurrence_findings(record: Record, worksheet: str) -> list[Finding]:
    noticed = _noticed_tags()
    tags = tuple([tag for tag, _content in record.fields if tag in noticed])
    findings = _findings(tags, record_type(record, worksheet), worksheet)
    if not findings:
        return []
    places = [place for place, field in enumerate(record.fields) if field.tag in noticed]
    return [found if found.place is None else found._replace(place=places[found.place]) for found in findings]


def record_type(record: Record, worksheet: str) -> str:
    return worksheet if worksheet in DOCUMENT_TYPES else document_type(record)


@cache
def _noticed_tags() -> frozenset[str]:
    """The tags that some table names. Without the rest, most records are one of a few sequences."""
    named = (rule.table.alphabet.named for rule in rules("record").values())
    return frozenset(unrepeatable_tags()).union(*named)


@lru_cache(maxsize=4000)
def _findings(tags: tuple[str, ...], kind: str, worksheet: str) -> tuple[Finding, ...]:
    return (*_repeated(tags), *_against_rules(tags, kind, worksheet))


def _repeated(tags: tuple[str, ...]) -> Iterator[Finding]:
    for tag in dict.fromkeys(tags):
        definition = field_definition(tag)
        if definition and not definition.repeatable:
            for step in run(once_table(tag), tags)[0]:
                message = M_(
                    "{tag} ({name}) is repeated; it may stand only once.",
                    tag=tag,
                    name=either_language(definition.name),
                )
                yield Finding("tag-repeated", "error", tag, message, step.at)


def _against_rules(tags: tuple[str, ...], kind: str, worksheet: str) -> Iterator[Finding]:
    for rule in record_rules(kind, worksheet):
        steps, state = run(rule.table, tags)
        message = either_language(rule.wording)
        for step in steps:
            yield Finding(rule.code, rule.severity, tags[step.at], message, step.at)
        if state not in rule.table.finals:
            tag = rule.where[:3]
            yield Finding(rule.code, rule.severity, tag, message, tags.index(tag) if tag in tags else None)
