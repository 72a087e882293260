"""MARC 21 in ISO 2709. Records are found by their terminators, so a wrong length costs nothing."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import add

from workstation.checks.finding import Finding
from workstation.formats.decoding.encodings import ISO5426, MARC8, UTF8
from workstation.formats.decoding.text import narrow_blocks
from workstation.formats.marc import directory
from workstation.formats.marc.directory import ENTRY, LEADER, RECORD_START
from workstation.formats.marc.field_decoding import FieldDecoder
from workstation.formats.marc.mending import may_need_mending, mended_fields, mended_leader, spaces_repair
from workstation.formats.marc.unimarc.conversion import as_marc21, is_unimarc
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, at_byte, read_as, repair
from workstation.formats.source import Source
from workstation.language import M_
from workstation.record.marc import Field, Record

RECORD_END = b"\x1d"
FIELD_END = b"\x1e"
_FILLER = b"\r\n\t \0\x1a\xef\xbb\xbf"
_SEPARATORS = str.maketrans("\x1d\x1e", "  ")


def read(source: Source) -> Iterator[Read | Unreadable]:
    decoder = FieldDecoder(source)
    may_be_utf8 = source.encoding in (None, UTF8)
    ordinal = 0
    for offset, data in _stretches(source):
        if may_be_utf8 and (record := _sound_record(data)):
            if not ordinal and not source.encoding:
                source.assume(M_("Encoding: {name}.", name="UTF-8"))
            ordinal += 1
            yield Read(record, at_byte(ordinal, offset))
            continue
        for start, piece, repairs in _pieces(data):
            ordinal += 1
            position = at_byte(ordinal, offset + start)
            try:
                yield read_as(_repaired_record(piece, decoder, repairs), position, repairs)
            except DamageError as damage:
                cut = not piece.endswith(RECORD_END) and piece[:5].isdigit() and int(piece[:5]) > len(piece)
                yield Unreadable(position, M_("The record is cut short.") if cut else damage.reason, piece)


def record_in(data: bytes) -> Record:
    """One record as a server sends it, in MARC 21 or UNIMARC and in any encoding. Raises DamageError."""
    return as_marc21(_sound_record(data) or _repaired_record(data.strip(_FILLER), FieldDecoder(), []))


def _stretches(source: Source) -> Iterator[tuple[int, bytes]]:
    """What lies up to and including each record terminator, then what follows the last."""
    offset = 0
    pending = bytearray()
    for block in narrow_blocks(source):
        *ended, rest = block.split(RECORD_END)
        if ended:
            ended[0] = bytes(pending) + ended[0]
            pending.clear()
        for data in ended:
            yield offset, data + RECORD_END
            offset += len(data) + 1
        pending += rest
        source.limit(len(pending))
    yield offset, bytes(pending)


def _sound_record(data: bytes) -> Record | None:
    """The record, if it is UTF-8 that needs no repair and that we would write exactly so."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        return None
    head, *contents = text.split("\x1e")
    base = len(head) + 1
    if (
        len(contents) < 2
        or contents.pop() != "\x1d"
        or base != LEADER + ENTRY * len(contents) + 1
        or head[:5] + head[9:17] + head[20:22] != f"{len(data):05d}a22{base:05d}45"
        or not (head.isascii() and head.isprintable() and head[LEADER:].isalnum())
        or may_need_mending(text)
    ):
        return None
    tags = [head[place : place + 3] for place in range(LEADER, base - 1, ENTRY)]
    if head[LEADER:] != directory.directory_of(tags, data.split(FIELD_END)[1:-1]):
        return None
    return Record.unpack("\x1e".join([head[:LEADER], *map(add, tags, contents, strict=False)]))


def _pieces(data: bytes) -> Iterator[tuple[int, bytes, list[Finding]]]:
    """A stretch holds more than one record when a terminator was lost or a record was cut short."""
    starts = [found.start() for found in RECORD_START.finditer(data)]
    repairs: list[Finding] = []
    for start, end in pairwise([0, *starts, len(data)]):
        piece = data[start:end]
        if not start:
            piece = piece.lstrip(_FILLER)
        if not piece.endswith(RECORD_END):
            piece = piece.rstrip(_FILLER)
        if piece.strip(RECORD_END + FIELD_END):
            yield data.index(piece, start), piece, repairs
            repairs = []
        elif start < end:
            repairs = [repair("filler-skipped", M_("Line ends or padding before the record were skipped."))]


def _repaired_record(data: bytes, decoder: FieldDecoder, repairs: list[Finding]) -> Record:
    faults: list[Finding] = []
    if b"\xc2\xa0" in data[:LEADER]:
        data = data.replace(b"\xc2\xa0", b" ", data.count(b"\xc2\xa0", 0, data.find(FIELD_END)))
        faults.append(spaces_repair("LDR"))
    if not data.endswith(RECORD_END):
        if not data.endswith(FIELD_END):
            raise DamageError(M_("This is not a MARC record."))
        faults.append(repair("terminator-missing", M_("The record terminator was missing.")))
    raw = directory.raw_fields(data.removesuffix(RECORD_END), FIELD_END, faults)
    declared = UTF8 if data[9:10] == b"a" else MARC8
    if _is_unimarc(data, raw):
        declared = ISO5426
    contents, encoding = decoder.decode(raw, declared, faults)
    if declared == ISO5426:
        # Where the non-sorting marks cannot be sent as they are, each is an escape and a letter.
        contents = [text.replace("\x1bH", "\x98").replace("\x1bI", "\x9c") for text in contents]
    fields = [
        Field(tag, text.translate(_SEPARATORS)) for (tag, _data), text in zip(raw, contents, strict=True)
    ]
    leader = mended_leader(data[:LEADER].decode("latin-1"), faults)
    repairs += faults
    record = Record(leader, tuple(mended_fields(fields, repairs)))
    # Only what another system can read is worth handing back as it came.
    if not faults and encoding == declared == UTF8 and data != _anew(record):
        return Record(leader, record.fields, data)
    return record


def _is_unimarc(data: bytes, raw: list[directory.RawField]) -> bool:
    if any(tag == "245" for tag, _content in raw):
        return False
    fields = tuple(Field(tag, content.decode("latin-1")) for tag, content in raw)
    return is_unimarc(Record(data[:LEADER].decode("latin-1"), fields))


def _anew(record: Record) -> bytes | None:
    try:
        return as_bytes(record)
    except DamageError:
        return None


def as_bytes(record: Record) -> bytes:
    """The record in UTF-8. Raises DamageError if ISO 2709 cannot hold it."""
    return record.original or _assembled(record, [content.encode() for _tag, content in record.fields], "a")


def _assembled(record: Record, contents: list[bytes], coding: str) -> bytes:
    old = record.leader.ljust(LEADER)
    leader = f"{old[:9]}{coding}22{old[12:20]}45{old[22:LEADER] if old[20:22] == '45' else '00'}"
    return directory.assemble(leader, [tag for tag, _content in record.fields], contents, b"\x1e\x1d")


def write(records: Iterable[Record], output: Output) -> None:
    for record in records:
        try:
            if output.encoding == UTF8:
                output.stream.write(as_bytes(record))
            else:
                contents = [output.encode(content) for _tag, content in record.fields]
                output.stream.write(_assembled(record, contents, " "))
        except DamageError as damage:
            output.leave_out(damage.reason)
