"""The directory of an ISO 2709 record, which MARC and CDS/ISIS share: making one, and trusting one."""

import re
from collections.abc import Sequence
from itertools import accumulate, chain

from workstation.checks.finding import Finding
from workstation.formats.marc.mending import full_tag, is_tag
from workstation.formats.reading import DamageError, repair
from workstation.language import M_

LEADER = 24
ENTRY = 12
LONGEST_FIELD = 9_999
LONGEST_RECORD = 99_999

RECORD_START = re.compile(rb"[\d ]{5}[a-z ][a-zA-Z][ -~]{3}[2 ]{2}[\d ]{5}[ -~]{3}[4 ][5 ][ -~]{2}\w{3}\d{9}")
_ENTRIES = re.compile(rb"(...)(\d{4})(\d{5})", re.DOTALL)

RawField = tuple[str, bytes]


def directory_of(tags: Sequence[str], contents: Sequence[bytes]) -> str:
    lengths = [len(content) + 1 for content in contents]
    entries = zip(tags, lengths, accumulate(lengths, initial=0), strict=False)
    return "%s%04d%05d" * len(tags) % tuple(chain.from_iterable(entries))


def assemble(leader: str, tags: Sequence[str], contents: Sequence[bytes], ends: bytes) -> bytes:
    """`ends` is the field terminator and the record terminator. Raises DamageError for what does not fit."""
    field_end = ends[:1]
    body = field_end.join([directory_of(tags, contents).encode("ascii", "replace"), *contents, ends[1:]])
    if len(body) > LONGEST_FIELD:
        for tag, content in zip(tags, contents, strict=True):
            if len(content) >= LONGEST_FIELD:
                raise DamageError(
                    M_("Field {tag} has {size} bytes; ISO 2709 holds 9,999.", tag=tag, size=len(content) + 1)
                )
    if (size := LEADER + len(body)) > LONGEST_RECORD:
        raise DamageError(M_("The record has {size} bytes; ISO 2709 holds 99,999.", size=size))
    base = LEADER + ENTRY * len(tags) + 1
    return f"{size:05d}{leader[5:12]}{base:05d}{leader[17:]}".encode("ascii", "replace") + body


def raw_fields(data: bytes, field_end: bytes, repairs: list[Finding]) -> list[RawField]:
    """The fields of a record less its terminator: by the directory if that is true, else by count."""
    end = data.find(field_end, LEADER)
    if end < 0:
        raise DamageError(M_("The record ends before its directory does."))
    directory, body = data[LEADER:end], data[end + 1 :]
    if not directory:
        raise DamageError(M_("The record has no fields."))
    fields = _by_directory(directory, body, field_end)
    if fields is None:
        fields = _by_terminators(directory, body, field_end, repairs)
    elif data[:5] != b"%05d" % (len(data) + 1):
        repairs.append(repair("length-wrong", M_("The leader gave the wrong record length."), "LDR"))
    if data[12:17] != b"%05d" % (end + 1):
        repairs.append(repair("base-address-wrong", M_("The leader gave the wrong base address."), "LDR"))
    if not all(is_tag(tag) for tag, _content in fields):
        fields = [(full_tag(tag) if tag[0] == " " else tag, content) for tag, content in fields]
        if not all(is_tag(tag) for tag, _content in fields):
            raise DamageError(M_("The directory is damaged: it has something other than tags."))
        repairs.append(repair("tags-padded", M_("Tags were given their leading zeros.")))
    return fields


def _by_directory(directory: bytes, body: bytes, field_end: bytes) -> list[RawField] | None:
    entries = [(tag, int(start), int(length)) for tag, length, start in _ENTRIES.findall(directory)]
    if len(entries) * ENTRY != len(directory):
        return None
    # The fields may lie in any order, but together they must be the whole body, or something would be lost.
    reached = 0
    for start, length in sorted(entry[1:] for entry in entries):
        if start != reached or not length or body[start + length - 1 : start + length] != field_end:
            return None
        reached += length
    if reached != len(body):
        return None
    return [(tag.decode("latin-1"), body[start : start + length - 1]) for tag, start, length in entries]


def _by_terminators(
    directory: bytes, body: bytes, field_end: bytes, repairs: list[Finding]
) -> list[RawField]:
    contents = body.removesuffix(field_end).split(field_end)
    if len(directory) == ENTRY * len(contents):
        entries = [directory[place : place + ENTRY] for place in range(0, len(directory), ENTRY)]
    else:
        entries = _widened_entries(directory, contents)
    tags = [entry[:3].decode("latin-1") for entry in entries]
    characters = [len(content.decode("utf-8", "replace")) + 1 for content in contents]
    if len(body) + len(directory) + LEADER >= LONGEST_RECORD or max(map(len, contents)) >= LONGEST_FIELD:
        message = M_("The record is too long for ISO 2709. Its fields were found by their terminators.")
        repairs.append(repair("record-oversize", message))
        return list(zip(tags, contents, strict=True))
    order = list(range(len(entries)))
    by_start = sorted(order, key=lambda place: entries[place][7:])
    if [entries[place][3:7] for place in by_start] == [b"%04d" % count for count in characters]:
        order = sorted(order, key=by_start.__getitem__)
    if not body.isascii() and [entry[3:7] for entry in entries] == [b"%04d" % characters[p] for p in order]:
        repairs.append(repair("lengths-in-characters", M_("Lengths were counted in characters, not bytes.")))
    else:
        message = M_("The directory was wrong. The fields were found by their terminators.")
        repairs.append(repair("directory-wrong", message))
    return [(tag, contents[place]) for tag, place in zip(tags, order, strict=True)]


def _widened_entries(directory: bytes, contents: list[bytes]) -> list[bytes]:
    """Koha and others let a number that does not fit push the rest of the directory along."""
    in_characters = (len(content.decode("utf-8", "replace")) + 1 for content in contents)
    counts = ((len(content) + 1 for content in contents), in_characters)
    for lengths in map(list, counts if len(directory) > ENTRY * len(contents) else ()):
        starts = accumulate(lengths, initial=0)
        widths = (3 + len(f"{length:04d}{start:05d}") for length, start in zip(lengths, starts, strict=False))
        places = list(accumulate(widths, initial=0))
        if places[-1] == len(directory):
            return [directory[place : place + ENTRY] for place in places[:-1]]
    raise DamageError(
        M_(
            "The directory lists {listed} fields, but the record holds {found}.",
            listed=len(directory) // ENTRY,
            found=len(contents),
        )
    )
