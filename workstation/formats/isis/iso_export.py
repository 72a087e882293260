"""CDS/ISIS exports: ISO 2709 with `#` for its terminators and `^` before subfields, in lines of 80 bytes."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from workstation.checks.finding import Finding
from workstation.formats.decoding.text import narrow_blocks
from workstation.formats.isis.raw import Raw
from workstation.formats.marc import directory
from workstation.formats.marc.directory import ENTRY, LEADER
from workstation.formats.marc.field_decoding import FieldDecoder
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, at_byte
from workstation.formats.source import Source
from workstation.language import M_
from workstation.record.marc import SUBFIELD_MARK, Field, Record

LINE = 80
_LEADER = re.compile(rb"\d{5}[ -~]{7}(\d{5})[ -~]{3}45[ -~]{2}\d{12}")
_PADDED = re.compile(rb"(?m)^([^\r\n]{80})[ \t]{1,40}\r?$")
_FILLER = b" \t\0\x1a\xef\xbb\xbf"


def raw_records(source: Source) -> Iterator[Raw]:
    decoder = FieldDecoder(source)
    for ordinal, (offset, data) in enumerate(_records(source), 1):
        position = at_byte(ordinal, offset)
        repairs: list[Finding] = []
        try:
            field_end = b"#" if data.endswith(b"#") else b"\x1e"
            if not data.endswith((b"#", b"\x1d")):
                raise DamageError(M_("The record is cut short."))
            raw = directory.raw_fields(data[:-1], field_end, repairs)
            texts, _encoding = decoder.decode(raw, None, repairs)
            fields = [(tag, text) for (tag, _data), text in zip(raw, texts, strict=True)]
            yield Raw(position, fields, repairs, data[:LEADER].decode("latin-1"), data)
        except DamageError as damage:
            yield Raw(position, [], repairs, data=data, damage=damage.reason)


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


def folded(data: bytes) -> bytes:
    return b"".join(data[place : place + LINE] + b"\r\n" for place in range(0, len(data), LINE))


def write(records: Iterable[Record], output: Output) -> None:
    for record in records:
        fields = [field for field in record.fields if field.tag.isdigit()]
        if len(fields) < len(record.fields):
            output.alter(M_("Fields whose tags are not numbers were left out."))
        contents = [output.encode(_content(field, output)) for field in fields]
        leader = f"{record.leader[:9]}000{record.leader[12:20]}4500"
        try:
            data = directory.assemble(leader, [field.tag for field in fields], contents, b"##")
            output.stream.write(folded(data))
        except DamageError as damage:
            output.leave_out(damage.reason)


def _content(field: Field, output: Output) -> str:
    content, changed = re.subn("[\r\n]" if field.is_control else "[\r\n^]", " ", field.content)
    if changed:
        output.alter(M_("Field {tag} has a ^ or a line break, which was written as a space.", tag=field.tag))
    return content.replace(SUBFIELD_MARK, "^")
