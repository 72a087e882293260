"""A file being written, and what it could not hold."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import IO

from workstation.formats.decoding import marc8
from workstation.formats.decoding.encodings import MARC8, UTF8, encoding_title
from workstation.language import M_, Message, _, format_count, ngettext
from workstation.record import summary
from workstation.record.marc import SUBFIELD_MARK, Field, Record
from workstation.store.stored import Stored

_MOST_LISTED = 200


@dataclass(slots=True)
class Written:
    """What an export did."""

    records: int = 0
    left_out: int = 0
    altered: int = 0
    losses: list[Message] = field(default_factory=list)
    """The first records that were left out or altered, each with the reason."""
    notes: dict[Message, None] = field(default_factory=dict)
    uncarried: Counter[str] = field(default_factory=Counter)
    """Tags for which the format has no place."""

    @property
    def whole(self) -> bool:
        return not self.left_out and not self.altered

    def report(self) -> list[str]:
        written = ngettext("{count} record written.", "{count} records written.", self.records)
        lines = [written.format(count=format_count(self.records))]
        if not self.whole:
            lines.append(
                _("Left out: {left_out}. Altered: {altered}. A TinyDB dump holds everything.").format(
                    left_out=format_count(self.left_out), altered=format_count(self.altered)
                )
            )
        lines += map(str, [*self.losses, *self.notes])
        if self.uncarried:
            lines.append(
                _("This format has no place for fields {tags}. The MARC formats keep them.").format(
                    tags=", ".join(sorted(self.uncarried))
                )
            )
        return lines


class Output:
    def __init__(self, stream: IO[bytes], encoding: str) -> None:
        self.stream = stream
        self.encoding = encoding
        self.written = Written()
        self.number = 0
        """Of the record in hand: its number in the catalogue, or else its place in the file."""
        self._record = Record()
        self._reasons: set[Message] = set()

    def each(self, items: Iterable[Record | Stored]) -> Iterator[Record]:
        for ordinal, item in enumerate(items, 1):
            self.number, self._record = (
                (item.number, item.record) if isinstance(item, Stored) else (ordinal, item)
            )
            self._reasons.clear()
            self.written.records += 1
            yield self._record

    def leave_out(self, reason: Message) -> None:
        self.written.records -= 1
        self.written.left_out += 1
        self.written.altered -= bool(self._reasons)
        self._list(M_("Left out. {reason}", reason=reason))

    def alter(self, reason: Message) -> None:
        self.written.altered += not self._reasons
        if reason not in self._reasons:
            self._reasons.add(reason)
            self._list(reason)

    def note(self, note: Message) -> None:
        self.written.notes[note] = None

    def _list(self, reason: Message) -> None:
        if len(self.written.losses) < _MOST_LISTED:
            title = summary.title(self._record)[:40]
            self.written.losses.append(
                M_("Record {number} ({title}): {reason}", number=self.number, title=title, reason=reason)
            )

    def write(self, text: str) -> None:
        self.stream.write(self.encode(text))

    def encode(self, text: str) -> bytes:
        if self.encoding == UTF8:
            return text.encode(UTF8, "replace")
        if self.encoding == MARC8:
            data, lacking = marc8.encode(text)
            if lacking:
                self.note(M_("Characters that MARC-8 lacks were written as references such as &#x2603;."))
            return data
        text = unicodedata.normalize("NFC", text)
        try:
            return text.encode(self.encoding)
        except UnicodeEncodeError:
            lacking = "".join(c for c in dict.fromkeys(text) if not c.encode(self.encoding, "ignore"))
            shown = ", ".join(f"{c} (U+{ord(c):04X})" for c in lacking[:5])
            self.alter(M_("{name} lacks {characters}.", name=encoding_title(self.encoding), characters=shown))
            return text.translate({ord(c): self._nearest(c) for c in lacking}).encode(self.encoding)

    def _nearest(self, character: str) -> str:
        plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
        return plain if plain.isalnum() or unicodedata.combining(character) else "?"

    def subfields(self, field: Field) -> list[tuple[str, str]]:
        """For formats that have only indicators and subfields, and no place for what lies between them."""
        stray = field.content.partition(SUBFIELD_MARK)[0][2:]
        if not stray:
            return field.subfields
        self.alter(M_("Field {tag} has text outside any subfield. It was written as $a.", tag=field.tag))
        return [("a", stray), *field.subfields]


def is_unstructured(field: Field) -> bool:
    """A control field, or a local one like Aleph's FMT that has neither indicators nor subfields."""
    return field.is_control or not (field.tag.isdigit() or SUBFIELD_MARK in field.content)
