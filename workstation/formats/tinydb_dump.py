"""The whole catalogue as a file that plain TinyDB opens: tables of numbered documents.

`records` holds MARC-in-JSON, the other tables the rows of the store, and `seal`, written last, a digest of
them all. Only a dump whose seal holds is trusted to be put back whole.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from workstation.checks.finding import Finding
from workstation.formats.decoding.json_stream import JsonStream, limit_depth
from workstation.formats.decoding.text import Text
from workstation.formats.marc.marcjson import leader_and_fields, record_as_json, record_from_json
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as
from workstation.formats.source import Source
from workstation.language import M_, Message
from workstation.record.marc import Record

RECORDS, SEAL = "records", "seal"
_BETWEEN = re.compile(r"[\s,{}]+")
_TABLE = re.compile(r'"(?!\d+")([^"]{1,100})"\s*:\s*\{(?=\s*(?:"\d+"\s*:|\}))')
_KEY = re.compile(r'"\d+"\s*:\s*(?=\{)')
_RESUMPTION = re.compile(r'"\d+"\s*:\s*\{\s*"(?:leader|id|number)"|"\w+"\s*:\s*\{\s*"1"\s*:')

Table = tuple[str, Iterable[dict[str, Any]]]


class Document(NamedTuple):
    table: str
    line: int
    value: Any
    text: str
    fault: Message | None = None


class Seal:
    def __init__(self) -> None:
        self._digest = hashlib.sha256()

    def add(self, table: str, document: Any) -> str:
        """Returns the document as it is written: in ASCII, since TinyDB reads in the locale's encoding."""
        text = json.dumps(document)
        self._digest.update(f"{table}{text}".encode(errors="replace"))
        return text

    def document(self, schema: int) -> dict[str, Any]:
        return {"schema": schema, "sha256": self._digest.hexdigest()}


def documents(source: Source) -> Iterator[Document]:
    stream = JsonStream(Text(source))
    table = ""
    while not stream.at_end():
        line = stream.line
        if stream.take(_BETWEEN):
            continue
        if opened := stream.take(_TABLE):
            table = opened[1]
            continue
        try:
            if not stream.take(_KEY):
                raise DamageError(M_("This is not a TinyDB document."))
            yield Document(table, line, *stream.value())
        except DamageError as damage:
            yield Document(table, line, None, stream.skip_to(_RESUMPTION), damage.reason)


def read(source: Source) -> Iterator[Read | Unreadable]:
    """The records alone."""
    ordinal = 0
    for table, line, value, text, fault in documents(source):
        leaders = len(re.findall(r'"leader"\s*:', text))
        if table != RECORDS and not (leaders and '"subfields"' in text and table != "documents"):
            continue
        ordinal += 1
        repairs: list[Finding] = []
        try:
            if fault or leaders > 1:
                raise DamageError(fault or M_("Two records have run together."))
            limit_depth(value, within=2)
            yield read_as(record_from_json(value, repairs), at_line(ordinal, line), repairs)
        except DamageError as damage:
            yield Unreadable(at_line(ordinal, line), damage.reason, text.encode(errors="replace") + b"\n")
    if not ordinal and f'"{RECORDS}"'.encode() not in source.head.replace(b"\0", b""):
        raise source.stop(M_("This TinyDB file has no table of MARC records."))


def write(records: Iterable[Record], output: Output, tables: Iterable[Table] = (), schema: int = 0) -> None:
    """Without a schema version this is a selection of records, and has no seal."""
    seal = Seal()

    def write_table(name: str, rows: Iterable[dict[str, Any]]) -> None:
        output.write(f'"{name}": {{')
        for key, row in enumerate(rows, 1):
            output.write(f'{"," if key > 1 else ""}\n"{key}": {seal.add(name, row)}')
        output.write("\n}")

    def record_document(record: Record) -> dict[str, Any]:
        document = {"number": output.number, **record_as_json(record, Output(output.stream, output.encoding))}
        # A malformed field has no exact form in MARC-in-JSON, and a dump must lose nothing.
        return document if _is_regular(record) else {**document, "exactly": record.pack()}

    output.write("{")
    write_table(RECORDS, map(record_document, records))
    for name, rows in tables:
        output.write(",\n")
        write_table(name, rows)
    if schema:
        output.write(",\n")
        write_table(SEAL, [seal.document(schema)])
    output.write("}\n")


def exact_record(document: dict[str, Any]) -> Record:
    """The record as it was dumped, without repairs."""
    if "exactly" in document:
        return Record.unpack(document["exactly"])
    leader, fields = leader_and_fields(document)
    return Record(leader, tuple(fields))


def _is_regular(record: Record) -> bool:
    return all(
        "\x1f" not in content
        if tag.startswith("00")
        else content.find("\x1f") == 2 and "\x1f\x1f" not in content + "\x1f"
        for tag, content in record.fields
    )
