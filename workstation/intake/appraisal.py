"""What an import brought in: how full its records are, and their findings by kind."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from workstation.checks.finding import Finding
from workstation.language import Message, _, format_count, ngettext
from workstation.record import summary
from workstation.record.copies import copy_places
from workstation.record.headings import AUTHOR_TAGS, SERIES_TAGS, SUBJECT_TAGS
from workstation.record.marc import Record

PARTS = ("author", "year", "descriptor", "copy")
MARGIN = 17
"""The width of the count and the tag, before the text of a kind's line."""
_MOST_LISTED = 6
# What a reader searches by or is shown first. A fault elsewhere, or in mere coding, is a cataloguer's matter.
_READ_TAGS = {
    *AUTHOR_TAGS,
    *SUBJECT_TAGS,
    *SERIES_TAGS,
    "020",
    "022",
    "130",
    "245",
    "246",
    "260",
    "264",
    "856",
}
_ALWAYS_FELT = (
    "character-invalid",
    "bytes-undefined",
    "inventory-marked",
    "version-uncertain",
    "date-disagrees",
    "language-disagrees",
)
_NEVER_FELT = (
    "indicator-",
    "linkage-",
    "code-",
    "subfield-order",
    "subfield-repeated",
    "subfield-obsolete",
    "subfield-unusual",
    "tag-obsolete",
)


class Traits(NamedTuple):
    """What the appraisal needs to know of one record."""

    faults: Sequence[Finding]
    parts: tuple[bool, ...]


def traits_of(record: Record, findings: Sequence[Finding]) -> Traits:
    present = (
        record.first(*AUTHOR_TAGS),
        summary.year(record),
        record.first(*SUBJECT_TAGS),
        copy_places(record),
    )
    return Traits([finding for finding in findings if finding.severity != "note"], tuple(map(bool, present)))


@dataclass(slots=True)
class Kind:
    """The faults that share a code and a tag, with the first of them."""

    example: Finding
    position: Message
    records: int = 0
    fixable: int = 0

    @property
    def affects_readers(self) -> bool:
        code, tag = self.example.code, self.example.tag
        return code in _ALWAYS_FELT or ((tag in _READ_TAGS or not tag) and not code.startswith(_NEVER_FELT))

    def line(self) -> str:
        fixed = _("(certain fix)") if self.fixable == self.records else ""
        if 0 < self.fixable < self.records:
            fixed = _("(certain fix for {count})").format(count=format_count(self.fixable))
        return (
            f"{format_count(self.records):>10}  {self.example.tag:3}  {self.example.message} {fixed}".rstrip()
        )


@dataclass(slots=True)
class Appraisal:
    """Of the records that were accepted."""

    records: int = 0
    affecting_readers: int = 0
    fixable: int = 0
    having: Counter[str] = field(default_factory=Counter)
    _kinds: dict[tuple[str, str], Kind] = field(default_factory=dict)

    def add(self, traits: Traits, position: Message) -> None:
        self.records += 1
        for part, present in zip(PARTS, traits.parts, strict=True):
            self.having[part] += present
        if not traits.faults:
            return
        fixable = {(fault.code, fault.tag) for fault in traits.faults if fault.fix is not None}
        firsts = {(fault.code, fault.tag): fault for fault in reversed(traits.faults)}
        for key, fault in firsts.items():
            kind = self._kinds.setdefault(key, Kind(fault, position))
            kind.records += 1
            kind.fixable += key in fixable
        self.fixable += bool(fixable)
        self.affecting_readers += any(self._kinds[key].affects_readers for key in firsts)

    @property
    def kinds(self) -> list[Kind]:
        """Those that a reader would notice first, then the most frequent."""
        return sorted(self._kinds.values(), key=lambda kind: (not kind.affects_readers, -kind.records))

    def fullness(self) -> str:
        return _("With an author {author}, a year {year}, a descriptor {descriptor}, a copy {copy}.").format(
            **{part: _share(self.having[part], self.records) for part in PARTS}
        )

    def lines(self, most: int | None = _MOST_LISTED) -> list[str]:
        """For each kind: how many records, the tag, and the first as an example."""
        if not self.records:
            return []
        felt = ngettext(
            "A reader may notice something in {count} record:",
            "A reader may notice something in {count} records:",
            self.affecting_readers,
        ).format(count=format_count(self.affecting_readers))
        lines = [self.fullness()]
        columns = f" {_('Records'):>9}       {_('For example')}"
        for heading, wanted in ((felt, True), (_("Faults of MARC coding, which readers do not see:"), False)):
            if kinds := [kind for kind in self.kinds if kind.affects_readers == wanted]:
                lines += [heading, columns, *(kind.line() for kind in kinds[:most])]
            if most and (more := len(kinds) - most) > 0:
                rest = ngettext("and {count} rarer kind", "and {count} rarer kinds", more)
                lines.append(" " * MARGIN + rest.format(count=more))
        return lines

    def as_json(self) -> dict[str, Any]:
        return {
            "with": {part: self.having[part] for part in PARTS},
            "fixable": self.fixable,
            "findings": [
                {
                    "code": kind.example.code,
                    "tag": kind.example.tag,
                    "severity": kind.example.severity,
                    "records": kind.records,
                    "fixable": kind.fixable,
                    "affects_readers": kind.affects_readers,
                    "example": str(kind.example.message),
                    "position": str(kind.position),
                }
                for kind in self.kinds
            ],
        }


def _share(count: int, total: int) -> str:
    """100% means all, and 0% none."""
    return f"{min(max(round(100 * count / total), int(count > 0)), 100 - (count < total))}%"
