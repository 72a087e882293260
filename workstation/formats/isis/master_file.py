"""The master file (.mst) of a CDS/ISIS database, and its cross-reference file (.xrf).

A correction is written at the end of the master file and the old version stays, so the file holds deleted and
superseded records. The cross-reference file says where each current one is. Without it, the last one is.
"""

import struct
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import IO, NamedTuple

from workstation.checks.finding import Finding
from workstation.formats.isis.raw import Raw
from workstation.formats.marc.field_decoding import FieldDecoder
from workstation.formats.reading import doubt
from workstation.formats.source import LONGEST_RECORD, MEGABYTE, Source
from workstation.language import M_, Message

_BLOCK = 512
_CONTROL = 32
_POINTERS = 127
_MOST_SHIFTED = 9


class _Layout(NamedTuple):
    """CISIS wrote its structures as they lay in memory, so each compiler and machine made a layout."""

    name: str
    header: struct.Struct
    """MFN, length, where the text begins, number of fields and status."""
    entry: struct.Struct
    """Tag, start and length of a field."""


_LAYOUTS = {
    order: [
        _Layout(name, struct.Struct(order + header), struct.Struct(order + entry))
        for name, header, entry in (
            ("Windows", "iH6xHHH", "HHH"),
            ("Linux", "iH8xHHH", "HHH"),
            ("Windows FFI", "iI6xIHH", "HII"),
            ("Linux FFI", "iI8xIHH", "H2xII"),
        )
    ]
    for order in "<>"
}


class _Control(NamedTuple):
    order: str
    next_mfn: int
    end: int
    shift: int
    """Large databases align their records to a power of two, and store addresses divided by it."""


class _Version(NamedTuple):
    mfn: int
    offset: int
    length: int
    deleted: bool
    fields: list[tuple[str, bytes]]


def _control(head: bytes) -> _Control | None:
    if len(head) < 16 or any(head[:4]):
        return None
    found = []
    for order in "<>":
        next_mfn, block, place, kind = struct.unpack_from(order + "iiHH", head, 4)
        if (
            next_mfn > 0
            and block > 0
            and place <= _BLOCK + 1
            and kind >> 8 <= _MOST_SHIFTED
            and kind & 0xFF < 2
        ):
            found.append(_Control(order, next_mfn, (block - 1) * _BLOCK + place - 1, kind >> 8))
    # Read in the wrong byte order, small numbers are huge.
    return min(found, key=lambda control: control.next_mfn + control.end, default=None)


def is_master_file(head: bytes) -> bool:
    return _control(head) is not None


class _MasterFile:
    def __init__(self, source: Source, stream: IO[bytes], control: _Control) -> None:
        self.source, self.stream, self.control = source, stream, control
        self.size = stream.seek(0, 2)
        self.damaged: dict[int, int] = {}
        """Where a walk through the file met a record that it could not read."""
        self.layout = max(_LAYOUTS[control.order], key=self._fit)

    def _fit(self, layout: _Layout) -> int:
        self.layout = layout
        fit = sum(bool(version.fields) for version in islice(self._walk(until=16 * _BLOCK), 20))
        self.damaged.clear()
        return fit

    def _bytes(self, offset: int, count: int) -> bytes:
        self.stream.seek(offset)
        return self.stream.read(count)

    def version_at(self, offset: int) -> _Version | None:
        _name, header, entry = self.layout
        if not _CONTROL <= offset <= self.size - header.size:
            return None
        mfn, length, base, count, status = header.unpack(self._bytes(offset, header.size))
        if not 0 < mfn < self.control.next_mfn or status > 1 or base != header.size + count * entry.size:
            return None
        if offset + base > self.size:
            return None
        entries = list(entry.iter_unpack(self.stream.read(base - header.size)))
        used = max((start + size for _tag, start, size in entries), default=0)
        # A record that somebody was editing has its length negative.
        negated = (1 << (16 if entry.size == 6 else 32)) - length
        length = negated if base + used <= negated < length else length
        if not base + used <= length <= LONGEST_RECORD or offset + base + used > self.size:
            return None
        if sum(size for _tag, _start, size in entries) > used:
            return None
        text = self.stream.read(used)
        fields = [(f"{tag:03d}", text[start : start + size]) for tag, start, size in entries if size]
        return _Version(mfn, offset, length, bool(status), fields)

    def _walk(self, until: int) -> Iterator[_Version]:
        """Every version in the order written. Each step goes forward, so no length can make it loop."""
        offset = expected = _CONTROL
        while offset < min(until, self.size):
            if version := self.version_at(offset):
                yield version
                offset = expected = offset + version.length + version.length % 2
                continue
            start = self._bytes(offset, 8)
            mfn = int.from_bytes(start[:4], "little" if self.control.order == "<" else "big")
            if offset == expected and 0 < mfn < self.control.next_mfn:
                self.damaged[mfn] = offset
            # A header is never split between blocks, so zeros may come before the next.
            expected += 2 * (offset == expected and not any(start[:2]))
            offset += 2
            if offset - expected > MEGABYTE:
                raise self.source.stop(M_("The master file is damaged from byte {offset}.", offset=expected))

    @cached_property
    def latest(self) -> dict[int, int]:
        """Where the last version of each record is."""
        found = {version.mfn: version.offset for version in self._walk(self.control.end)}
        return found | {mfn: offset for mfn, offset in self.damaged.items() if offset > found.get(mfn, 0)}

    def cross_references(self) -> dict[int, int] | None:
        """Where each record is, or -1 if it is deleted. None if there is no such file that can be trusted."""
        data = self.source.beside(".xrf")
        if data is None:
            self.source.assume(
                M_("There is no .xrf file beside it. The last version of each record was taken.")
            )
            return None
        blocks = struct.iter_unpack(
            f"{self.control.order}4x{_POINTERS}i", data[: len(data) // _BLOCK * _BLOCK]
        )
        pointers = [pointer for block in blocks for pointer in block][: self.control.next_mfn - 1]
        # Early versions of CISIS wrote 4 for a shift of 3.
        for shift in (self.control.shift, *[3] * (self.control.shift == 4)):
            places = {mfn: _address(pointer, shift) for mfn, pointer in enumerate(pointers, 1) if pointer}
            tried = list(islice(((mfn, offset) for mfn, offset in places.items() if offset >= 0), 20))
            right = sum(getattr(self.version_at(offset), "mfn", 0) == mfn for mfn, offset in tried)
            if places and 2 * right >= len(tried) and len(pointers) == self.control.next_mfn - 1:
                return places
        self.source.assume(
            M_("The .xrf file is cut short or belongs elsewhere. The last version of each record was taken.")
        )
        return None


def _address(pointer: int, shift: int) -> int:
    """A block, two flags that concern only the search index, and a place in the block."""
    if pointer < 0:
        return -1
    block, place = pointer >> (11 - shift), (pointer << shift) % _BLOCK
    return max((block - 1) * _BLOCK + place, 0)


def raw_records(source: Source) -> Iterator[Raw]:
    control = _control(source.head)
    assert control
    with source.seekable() as stream:
        master = _MasterFile(source, stream, control)
        # Its end holds the latest corrections, so what is left would pass old versions off as current.
        if master.size < control.end - master.layout.header.size:
            raise source.stop(
                M_(
                    "The master file is cut short: it has {size} bytes of {whole}. Copy it again.",
                    size=master.size,
                    whole=control.end,
                )
            )
        if control.next_mfn == 1:
            raise source.stop(M_("The database has no records."))
        source.assume(M_("Master file, in the {name} layout.", name=master.layout.name))
        places = master.cross_references() or dict(sorted(master.latest.items()))
        if not places:
            raise source.stop(M_("The master file is damaged from byte {offset}.", offset=_CONTROL))
        yield from _current(master, places)


def _current(master: _MasterFile, places: dict[int, int]) -> Iterator[Raw]:
    source = master.source
    early = filter(None, map(master.version_at, islice(places.values(), 1000)))
    sample = b" ".join(text for version in early for _tag, text in version.fields)
    decoder = FieldDecoder(source, sample[:MEGABYTE])
    deleted = 0
    for done, (mfn, offset) in enumerate(places.items(), 1):
        source.done = source.total * done // len(places)
        repairs: list[Finding] = []
        version = master.version_at(offset)
        if offset >= 0 and (version is None or version.mfn != mfn):
            version = master.version_at(master.latest.get(mfn, -1))
            message = M_("The .xrf file does not lead to this record. Its last readable version was taken.")
            repairs.append(doubt("version-uncertain", message))
        if offset < 0 or (version and (version.deleted or not version.fields)):
            deleted += 1
        elif version is None:
            yield Raw(_position(mfn, offset), [], [], damage=M_("The record is damaged or cut short."))
        else:
            texts, _encoding = decoder.decode(version.fields, None, repairs)
            fields = [(tag, text) for (tag, _data), text in zip(version.fields, texts, strict=True)]
            yield Raw(_position(mfn, version.offset), fields, repairs)
    if deleted:
        source.assume(M_("Deleted or empty records left out: {count}.", count=deleted))
    if absent := master.control.next_mfn - 1 - len(places):
        source.assume(M_("Record numbers (MFN) with no record in the file: {count}.", count=absent))


def _position(mfn: int, offset: int) -> Message:
    return M_("MFN {number}, byte {offset}", number=mfn, offset=offset)
