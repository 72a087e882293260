"""CDS/ISIS exports: ISO 2709 with `#` for its terminators and `^` before subfields, in lines of 80 bytes."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from workstation.checks.finding import Finding
from workstation.formats.decoding.text import narrow_blocks
from workstation.formats.isis.tag_maps import IsisFields, TagMap, best_map, load_map
from workstation.formats.mapping.building import build_record, with_title_indicators
from workstation.formats.mapping.roles import LOCAL
from workstation.formats.marc import directory
from workstation.formats.marc.directory import ENTRY, LEADER
from workstation.formats.marc.field_decoding import FieldDecoder
from workstation.formats.marc.mending import record_of
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, at_byte, read_as
from workstation.formats.source import Column, Source
from workstation.formats.tables.table import NoTitleColumnError
from workstation.language import M_, _
from workstation.record.marc import SUBFIELD_MARK, Field, Record

LINE = 80
MARC = "marc"
_SAMPLE = 200
_LEADER = re.compile(rb"\d{5}[ -~]{7}(\d{5})[ -~]{3}45[ -~]{2}\d{12}")
_PADDED = re.compile(rb"(?m)^([^\r\n]{80})[ \t]{1,40}\r?$")
_FILLER = b" \t\0\x1a\xef\xbb\xbf"
# ISISMarc and ABCD keep the leader's codes in fields of their own.
_LEADER_TAGS = {"905": 5, "906": 6, "907": 7, "917": 17, "918": 18, "919": 19}


class _Raw(NamedTuple):
    offset: int
    data: bytes
    fields: list[tuple[str, str]]
    repairs: list[Finding]
    damage: DamageError | None = None


def read(source: Source) -> Iterator[Read | Unreadable]:
    raws = _decoded(source)
    sample = list(islice(raws, _SAMPLE))
    readable = [raw.fields for raw in sample if raw.fields]
    tag_map = _tag_map(source, readable) if readable else None
    unknown: dict[str, None] = {}
    for ordinal, raw in enumerate(chain(sample, raws), 1):
        position = at_byte(ordinal, raw.offset)
        try:
            if raw.damage:
                raise raw.damage
            if tag_map is None:
                record = _marc_record(raw)
            else:
                statements = list(tag_map.statements(_numbered(raw.fields)))
                unknown |= {label: None for role, _text, label in statements if role == LOCAL}
                record = build_record(statements, raw.repairs)
            yield read_as(record, position, raw.repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, _folded(raw.data))
    if unknown:
        source.assume(M_("Not understood, and kept in local notes (590): {names}.", names=", ".join(unknown)))


def _decoded(source: Source) -> Iterator[_Raw]:
    decoder = FieldDecoder(source)
    for offset, data in _records(source):
        repairs: list[Finding] = []
        try:
            field_end = b"#" if data.endswith(b"#") else b"\x1e"
            if not data.endswith((b"#", b"\x1d")):
                raise DamageError(M_("The record is cut short."))
            raw = directory.raw_fields(data[:-1], field_end, repairs)
            texts, _encoding = decoder.decode(raw, None, repairs)
            yield _Raw(
                offset, data, [(tag, text) for (tag, _data), text in zip(raw, texts, strict=True)], repairs
            )
        except DamageError as damage:
            yield _Raw(offset, data, [], repairs, damage)


def _unfolded(source: Source) -> Iterator[bytes]:
    """Without line ends, nor any spaces that an editor added past the last column."""
    rest = b""
    padded = _PADDED.match(source.head)
    for block in narrow_blocks(source):
        lines, _end, rest = (rest + block).rpartition(b"\n")
        if len(rest) > 2 * LINE:
            lines, rest = lines + b"\n" + rest, b""
        yield (_PADDED.sub(rb"\1", lines) if padded else lines).translate(None, b"\r\n")
    yield rest.replace(b"\r", b"")


def _records(source: Source) -> Iterator[tuple[int, bytes]]:
    """Each record unfolded. Its offset leaves out the line ends."""
    buffer, offset, searched = b"", 0, 0
    for block in chain(_unfolded(source), [None]):
        buffer += block or b""
        if block is not None and len(buffer) < 2 * searched:
            continue
        start = 0
        # A whole record of the greatest length must be in hand before its end is looked for.
        while start < len(buffer) and (block is None or len(buffer) - start > 2 * directory.LONGEST_RECORD):
            if buffer[start] in _FILLER:
                start += 1
            elif end := _end_of_record(buffer, start) or (block is None and len(buffer)):
                yield offset + start, buffer[start:end].rstrip(_FILLER)
                start = end
            else:
                break
        buffer, offset = buffer[start:], offset + start
        searched = len(buffer)
        source.limit(searched)


def _end_of_record(buffer: bytes, start: int) -> int | None:
    """Where the next one begins. `#` may stand in the text, so a stated length that holds comes first."""
    leader = _LEADER.match(buffer, start)
    first_terminator = re.compile(b"[#\x1e]").search(buffer, start)
    if not first_terminator:
        return None
    following = next(
        (
            found.start()
            for found in _LEADER.finditer(buffer, first_terminator.end())
            if _is_leader(buffer, found)
        ),
        None,
    )
    if leader:
        stated = start + int(buffer[start : start + 5])
        if (
            stated > start + LEADER
            and buffer[stated - 2 : stated] in (b"##", b"\x1e\x1d")
            and stated <= (following or stated)
        ):
            return stated
    return following


def _is_leader(buffer: bytes, found: re.Match[bytes]) -> bool:
    base = int(found[1])
    after_record = buffer[found.start() - 2 : found.start()] in (b"##", b"\x1e\x1d")
    return after_record or (
        base % ENTRY == 1 and buffer[found.start() + base - 1 : found.start() + base] in (b"#", b"\x1e")
    )


def _folded(data: bytes) -> bytes:
    return b"".join(data[place : place + LINE] + b"\r\n" for place in range(0, len(data), LINE))


def _numbered(fields: list[tuple[str, str]]) -> IsisFields:
    return [(tag.lstrip("0") or "0", text) for tag, text in fields]


def _tag_map(source: Source, sample: list[list[tuple[str, str]]]) -> TagMap | None:
    """None for a database that is MARC already."""
    layout = source.layout
    titled = sum(any(tag == "245" for tag, _text in fields) for fields in sample)
    authorities = all(any(tag == "008" and len(text) == 40 for tag, text in fields) for fields in sample)
    if layout.tag_map.lower() == MARC or (not layout.tag_map and (titled * 2 > len(sample) or authorities)):
        source.assume(M_("The database is in MARC."))
        return None
    numbered = [_numbered(fields) for fields in sample]
    found = load_map(layout.tag_map) if layout.tag_map else best_map(numbered)
    tag_map = (found or TagMap("", {})).corrected(layout.columns)
    source.tag_map = tag_map.as_toml()
    seen: dict[str, Column] = {}
    for fields in numbered:
        for role, text, label in tag_map.statements(fields):
            seen.setdefault(label, Column(label, role, text))
    source.columns = sorted(seen.values(), key=lambda column: column.name[1:].partition("^")[0].zfill(5))
    if found:
        source.assume(M_("Tag map: {name}.", name=found.title))
    elif not layout.columns:
        raise NoTitleColumnError(
            _(
                "{path} is a CDS/ISIS database that no supplied map fits. Its tags are {tags}."
                " Say what they hold with --column 18=title, or with --map FILE."
            ).format(path=source.path, tags=", ".join(column.name[1:] for column in source.columns))
        )
    return tag_map


def _marc_record(raw: _Raw) -> Record:
    stated = raw.data[:LEADER].decode("latin-1")
    leader = list(f"{stated[:9]}a22{stated[12:]}" if stated[5:8].isalpha() else "00000nam a2200000uu 4500")
    capitals = any(tag == "245" and "^A" in text for tag, text in raw.fields)
    fields = []
    for tag, text in raw.fields:
        if tag in _LEADER_TAGS and len(text) == 1:
            leader[_LEADER_TAGS[tag]] = text.replace("#", " ")
        elif tag.startswith("00"):
            fields.append(
                Field.control(tag, text.replace("#", " ") if tag in ("006", "007", "008") else text)
            )
        else:
            fields.append(_data_field(tag, text, capitals))
    record = record_of("".join(leader), fields, raw.repairs)
    return (
        record if stated[5:8].isalpha() else with_title_indicators(record, record.value("008")[35:38].strip())
    )


def _data_field(tag: str, text: str, capitals: bool) -> Field:
    lead, *parts = re.split("[\\^\x1f]", text)
    subfields = [(part[0].lower() if capitals else part[0], part[1:]) for part in parts if part]
    if not parts or len(lead) > 2:
        return Field.data(tag, "  ", [("a", lead), *subfields] if lead.strip() else subfields)
    return Field.data(tag, Field.control(tag, re.sub(r"[#\\]", " ", lead)).content, subfields)


def write(records: Iterable[Record], output: Output) -> None:
    for record in records:
        fields = [field for field in record.fields if field.tag.isdigit()]
        if len(fields) < len(record.fields):
            output.alter(M_("Fields whose tags are not numbers were left out."))
        contents = [output.encode(_content(field, output)) for field in fields]
        leader = f"{record.leader[:9]}000{record.leader[12:20]}4500"
        try:
            data = directory.assemble(leader, [field.tag for field in fields], contents, b"##")
            output.stream.write(_folded(data))
        except DamageError as damage:
            output.leave_out(damage.reason)


def _content(field: Field, output: Output) -> str:
    content, changed = re.subn("[\r\n]" if field.is_control else "[\r\n^]", " ", field.content)
    if changed:
        output.alter(M_("Field {tag} has a ^ or a line break, which was written as a space.", tag=field.tag))
    return content.replace(SUBFIELD_MARK, "^")
