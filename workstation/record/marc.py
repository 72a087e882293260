"""The MARC 21 record: a leader and ordered fields, kept exactly as they came."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

SUBFIELD_MARK = "\x1f"
FIELD_END = "\x1e"
BOOK_LEADER = "00000nam a2200000 i 4500"

# ISO 2709's own separators, and halves of surrogate pairs, cannot stand inside a value.
_UNSTORABLE = re.compile("[\x1d\x1e\x1f\ud800-\udfff]")


class Field(NamedTuple):
    """A tag and its ISO 2709 content: indicators, then each subfield behind its mark.

    Keeping the content whole makes reading cheap, keeps malformed fields intact, and lets the work done
    on a field be cached, since most fields of a large file repeat.
    """

    tag: str
    content: str

    @classmethod
    def control(cls, tag: str, text: str) -> "Field":
        return cls(tag, _UNSTORABLE.sub(" ", text))

    @classmethod
    def data(cls, tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> "Field":
        body = "".join(SUBFIELD_MARK + _UNSTORABLE.sub(" ", code + value) for code, value in subfields)
        return cls(tag, indicators.ljust(2) + body)

    @classmethod
    def from_line(cls, line: str) -> "Field":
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

    def with_subfields(self, subfields: Iterable[tuple[str, str]]) -> "Field":
        return Field.data(self.tag, self.indicators, subfields)

    def with_indicators(self, indicators: str) -> "Field":
        _, mark, body = self.content.partition(SUBFIELD_MARK)
        return Field(self.tag, indicators + mark + body)


@dataclass(frozen=True, slots=True)
class Record:
    leader: str = BOOK_LEADER
    fields: tuple[Field, ...] = ()
    original: bytes | None = field(default=None, compare=False, repr=False)
    """The UTF-8 ISO 2709 bytes it came in, kept only when writing it anew would lay it out otherwise."""
    _places: dict[str, list[int]] = field(default_factory=dict, init=False, compare=False, repr=False)

    @classmethod
    def from_lines(cls, text: str) -> "Record":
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
    def unpack(cls, packed: str, original: bytes | None = None) -> "Record":
        leader, *parts = packed.split(FIELD_END)
        new = tuple.__new__  # Twice as fast as Field(), and every record read passes here.
        return cls(leader, tuple([new(Field, (part[:3], part[3:])) for part in parts]), original)

    def pack(self) -> str:
        """The stored form: no directory, so no limit on the size of a field or a record."""
        return FIELD_END.join([self.leader, *[tag + content for tag, content in self.fields]])

    def __reduce__(self) -> tuple[object, ...]:
        return Record.unpack, (self.pack(), self.original)

    def _by_tag(self) -> dict[str, list[int]]:
        if not self._places:
            places: dict[str, list[int]] = {}
            for place, (tag, _) in enumerate(self.fields):
                places.setdefault(tag, []).append(place)
            self._places.update(places)
        return self._places

    def first(self, *tags: str) -> Field | None:
        """The first field with the first of these tags that is present."""
        places = self._places or self._by_tag()
        for tag in tags:
            if tag in places:
                return self.fields[places[tag][0]]
        return None

    def all(self, *tags: str) -> list[Field]:
        """Every field with one of these tags, in the record's order."""
        places = self._places or self._by_tag()
        return [self.fields[place] for place in sorted([p for t in tags if t in places for p in places[t]])]

    def value(self, tag: str, code: str = "") -> str:
        """A control field's content, or the first such subfield under this tag; empty if there is none."""
        for place in (self._places or self._by_tag()).get(tag, ()):
            found = self.fields[place]
            if text := (found.get(code) if code else found.content):
                return text
        return ""

    def with_fields(self, fields: Iterable[Field]) -> "Record":
        return Record(self.leader, tuple(fields))

    def with_leader(self, leader: str) -> "Record":
        return Record(leader, self.fields)

    def adding(self, *new: Field) -> "Record":
        """Put each field after the last one whose tag is not greater, without moving the others."""
        fields = list(self.fields)
        for added in new:
            before = [place for place, (tag, _) in enumerate(fields) if tag <= added.tag]
            fields.insert(before[-1] + 1 if before else 0, added)
        return self.with_fields(fields)

    def without(self, *tags: str) -> "Record":
        return self.with_fields(kept for kept in self.fields if kept.tag not in tags)

    def replacing(self, place: int, *new: Field) -> "Record":
        """Put these fields, or none, where `fields[place]` stands."""
        return self.with_fields((*self.fields[:place], *new, *self.fields[place + 1 :]))
