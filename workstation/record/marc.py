"""The MARC 21 record: a leader and ordered fields, kept exactly as they came."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple

SUBFIELD_MARK = "\x1f"
FIELD_END = "\x1e"
BOOK_LEADER = "00000nam a2200000 i 4500"

# ISO 2709's own separators, and halves of surrogate pairs, cannot stand inside a value.
_UNSTORABLE = re.compile("[\x1d\x1e\x1f\ud800-\udfff]")
_TAG = itemgetter(0)
_TAG_AND_CONTENT = itemgetter(slice(3), slice(3, None))


class Field(NamedTuple):
    """A tag and its ISO 2709 content: indicators, then each subfield behind its mark.

    Keeping the content whole makes reading cheap, keeps malformed fields intact, and lets the work done
    on a field be cached, since most fields of a large file repeat.
    """

    tag: str
    content: str

    @classmethod
    def control(cls, tag: str, text: str) -> Field:
        return cls(tag, _UNSTORABLE.sub(" ", text))

    @classmethod
    def data(cls, tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> Field:
        body = "".join(SUBFIELD_MARK + _UNSTORABLE.sub(" ", code + value) for code, value in subfields)
        return cls(tag, indicators.ljust(2) + body)

    @classmethod
    def from_line(cls, line: str) -> Field:
        """Read `245 10 $a Title $b rest`, as `str()` writes it. `#` is a blank indicator."""
        tag, rest = line[:3], line[4:]
        if tag.startswith("00"):
            return cls.control(tag, rest)
        parts = re.split(r"(?:^| )\$([a-z0-9])(?: |$)", rest[3:])
        return cls.data(tag, rest[:2].replace("#", " "), zip(parts[1::2], parts[2::2], strict=True))

    def __str__(self) -> str:
        if self.is_control:
            return f"{self.tag} {self.content}"
        body = "".join(f" ${code} {value}" for code, value in self.subfields)
        return f"{self.tag} {self.indicators.replace(' ', '#')}{body}"

    @property
    def is_control(self) -> bool:
        return self.tag.startswith("00")

    @property
    def indicators(self) -> str:
        """Always two characters."""
        return self.content[:2].partition(SUBFIELD_MARK)[0].ljust(2)

    @property
    def subfields(self) -> list[tuple[str, str]]:
        return [(part[0], part[1:]) for part in self.content.split(SUBFIELD_MARK)[1:] if part]

    def get(self, code: str) -> str:
        """The first subfield with this code, or an empty string."""
        return self.content.partition(SUBFIELD_MARK + code)[2].partition(SUBFIELD_MARK)[0]

    def values(self, codes: str) -> list[str]:
        """Every subfield with one of these codes, in order."""
        return [part[1:] for part in self.content.split(SUBFIELD_MARK)[1:] if part and part[0] in codes]

    def with_subfields(self, subfields: Iterable[tuple[str, str]]) -> Field:
        return Field.data(self.tag, self.indicators, subfields)

    def with_indicators(self, indicators: str) -> Field:
        _, mark, body = self.content.partition(SUBFIELD_MARK)
        return Field(self.tag, indicators + mark + body)


class Record:
    """A value that is never changed. One read packed is divided into fields only when they are used."""

    _packed = ""
    _is_divided = True

    def __init__(
        self, leader: str = BOOK_LEADER, fields: tuple[Field, ...] = (), original: bytes | None = None
    ) -> None:
        self.leader = leader
        self.fields = fields
        self.original = original
        """The UTF-8 ISO 2709 bytes it came in, kept only when writing it anew would lay it out otherwise."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and (self.leader, self.fields) == (other.leader, other.fields)

    def __hash__(self) -> int:
        return hash((self.leader, self.fields))

    def __repr__(self) -> str:
        return f"Record({self.leader!r}, {self.fields!r})"

    @classmethod
    def from_lines(cls, text: str) -> Record:
        """Read one field a line, as `str()` writes them; the `LDR` line may be left out."""
        leader, fields = BOOK_LEADER, []
        for line in filter(None, (line.lstrip() for line in text.split("\n"))):
            if line.startswith("LDR "):
                leader = line[4:].ljust(24)
            else:
                fields.append(Field.from_line(line))
        return cls(leader, tuple(fields))

    def __str__(self) -> str:
        return "\n".join([f"LDR {self.leader}", *map(str, self.fields)])

    @classmethod
    def unpack(cls, packed: str, original: bytes | None = None) -> Record:
        record = cls.__new__(cls)
        record.leader, record.original, record._packed = packed.partition(FIELD_END)[0], original, packed
        record._is_divided = False
        return record

    def pack(self) -> str:
        """The stored form: no directory, so no limit on the size of a field or a record."""
        return self._packed or FIELD_END.join([self.leader, *[tag + content for tag, content in self.fields]])

    def __reduce__(self) -> tuple[object, ...]:
        return Record.unpack, (self.pack(), self.original)

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        self._is_divided = True
        # Twice as fast as calling Field, and every record read passes here.
        return tuple(
            map(tuple.__new__, repeat(Field), map(_TAG_AND_CONTENT, self._packed.split(FIELD_END)[1:]))
        )

    @cached_property
    def _firsts(self) -> dict[str, Field]:
        backwards = self.fields[::-1]
        return dict(zip(map(_TAG, backwards), backwards, strict=True))

    def first(self, *tags: str) -> Field | None:
        """The first field with the first of these tags that is present."""
        if not self._is_divided:
            return next(filter(None, map(self._sought, tags)), None)
        firsts = self._firsts
        for tag in tags:
            if tag in firsts:
                return firsts[tag]
        return None

    def _sought(self, tag: str) -> Field | None:
        """To look at one field, it is far quicker to find it than to divide the record."""
        if len(tag) != 3 or (start := self._packed.find(FIELD_END + tag)) < 0:
            return None
        end = self._packed.find(FIELD_END, start + 1)
        return Field(tag, self._packed[start + 4 : None if end < 0 else end])

    def all(self, *tags: str) -> list[Field]:
        """Every field with one of these tags, in the record's order."""
        present = self._firsts.keys() & tags
        return [field for field in self.fields if field[0] in present] if present else []

    def value(self, tag: str, code: str = "") -> str:
        """A control field's content, or the first such subfield under this tag; empty if there is none."""
        first = self._firsts.get(tag) if self._is_divided else self._sought(tag)
        if first is None:
            return ""
        if not code:
            return first.content
        return first.get(code) or next(filter(None, [field.get(code) for field in self.all(tag)]), "")

    def with_fields(self, fields: Iterable[Field]) -> Record:
        return Record(self.leader, tuple(fields))

    def with_leader(self, leader: str) -> Record:
        return Record(leader, self.fields)

    def adding(self, *new: Field) -> Record:
        """Put each field after the last one whose tag is not greater, without moving the others."""
        fields = list(self.fields)
        for added in new:
            before = [place for place, (tag, _) in enumerate(fields) if tag <= added.tag]
            fields.insert(before[-1] + 1 if before else 0, added)
        return self.with_fields(fields)

    def without(self, *tags: str) -> Record:
        return self.with_fields(kept for kept in self.fields if kept.tag not in tags)

    def replacing(self, place: int, *new: Field) -> Record:
        """Put these fields, or none, where `fields[place]` stands."""
        return self.with_fields((*self.fields[:place], *new, *self.fields[place + 1 :]))


def once_per_record[T](function: Callable[[Record], T]) -> Callable[[Record], T]:
    """For what the checks and several indexes all ask of the same record."""
    name = f"{function.__module__}.{function.__name__}"

    @wraps(function)
    def remembered(record: Record) -> T:
        known: dict[str, T] = record.__dict__
        if name not in known:
            known[name] = function(record)
        return known[name]

    return remembered
