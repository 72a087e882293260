"""MARC-in-JSON: an array of records, one to a line, or wrapped in a server's answer."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from workstation.checks.finding import Finding
from workstation.formats.decoding.json_stream import JsonStream, limit_depth
from workstation.formats.decoding.text import Text
from workstation.formats.marc.mending import record_of, sound_leader
from workstation.formats.output import Output, is_unstructured
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as
from workstation.formats.source import Source
from workstation.language import M_
from workstation.record.marc import Field, Record

_BETWEEN = re.compile(r"[\s,\[\]}\x1e\x1a]+")
_SIMPLE_MEMBER = r'"(?!leader")\w+"\s*:\s*(?:"[^"]*"|[\w.]+)'
_RECORD_START = re.compile(rf'\{{\s*(?:{_SIMPLE_MEMBER}\s*,\s*){{0,5}}"(?:leader|fields)"\s*:')
# `{"total": 2, "records": [` is stepped into, since the whole of it may not fit in memory.
_WRAPPER = re.compile(rf'\{{\s*(?:{_SIMPLE_MEMBER}\s*,\s*)*"\w+"\s*:\s*\[(?=\s*{_RECORD_START.pattern})')
_WRAPPER_REST = re.compile(_SIMPLE_MEMBER)


def read(source: Source) -> Iterator[Read | Unreadable]:
    text = Text(source)
    stream = JsonStream(text)
    ordinal = depth = 0
    wrapped = False
    while not stream.at_end():
        if between := stream.take(_BETWEEN):
            depth = max(0, depth + between[0].count("[") - between[0].count("]") - between[0].count("}"))
            continue
        if wrapped and stream.take(_WRAPPER_REST):
            continue
        if stream.take(_WRAPPER):
            wrapped, depth = True, depth + 2
            continue
        line = stream.line
        try:
            value, written = stream.value()
        except DamageError as damage:
            ordinal += 1
            yield Unreadable(
                at_line(ordinal, line), damage.reason, text.encode(stream.skip_to(_RECORD_START) + "\n")
            )
            continue
        try:
            limit_depth(value, depth)
            found = list(_records_within(value))
            if len(found) < len(re.findall(r'"leader"\s*:', written)):
                raise DamageError(M_("Two records have run together."))
        except DamageError as damage:
            ordinal += 1
            yield Unreadable(at_line(ordinal, line), damage.reason, text.encode(written + "\n"))
            continue
        for candidate in found or [value]:
            ordinal += 1
            repairs: list[Finding] = []
            try:
                yield read_as(record_from_json(candidate, repairs), at_line(ordinal, line), repairs)
            except DamageError as damage:
                rejected = json.dumps(candidate) if found[1:] else written
                yield Unreadable(at_line(ordinal, line), damage.reason, text.encode(rejected + "\n"))


def _records_within(value: Any) -> Iterator[Any]:
    if isinstance(value, dict) and ("leader" in value or "fields" in value):
        yield value
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _records_within(inner)


def record_from_json(value: Any, repairs: list[Finding]) -> Record:
    return record_of(*leader_and_fields(value), repairs)


def leader_and_fields(value: Any) -> tuple[str, list[Field]]:
    try:
        fields = [_field(tag, content) for entry in value["fields"] for tag, content in entry.items()]
        leader = _text(value.get("leader"))
    except (AttributeError, KeyError, TypeError) as error:
        raise DamageError(M_("This is not a MARC record.")) from error
    return leader, fields


def _field(tag: str, content: Any) -> Field:
    if not isinstance(content, dict):
        return Field.control(tag, _text(content))
    indicators = "".join(_text(content.get(key))[:1] or " " for key in ("ind1", "ind2"))
    subfields = [
        (code[:1] or "a", _text(text)) for entry in content["subfields"] for code, text in entry.items()
    ]
    return Field.data(tag, Field.control(tag, indicators).content, subfields)


def _text(value: Any) -> str:
    if isinstance(value, dict | list):
        raise TypeError
    return "" if value is None else str(value)


def record_as_json(record: Record, output: Output) -> dict[str, Any]:
    def content(field: Field) -> Any:
        if is_unstructured(field):
            return field.content
        subfields = [{code: value} for code, value in output.subfields(field)]
        return {"ind1": field.indicators[0], "ind2": field.indicators[1], "subfields": subfields}

    return {"leader": record.leader, "fields": [{field.tag: content(field)} for field in record.fields]}


def write(records: Iterable[Record], output: Output) -> None:
    output.write("[")
    for place, record in enumerate(records):
        written = record_as_json(record, output) | {"leader": sound_leader(record.leader)}
        text = json.dumps(written, ensure_ascii=False).replace("\ufeff", "\\ufeff")
        output.write(("," if place else "") + "\n" + text)
    output.write("\n]\n")
