"""Which fields of two records make the merged one."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from workstation.matching.alignment import LEADER, Row, align, wording
from workstation.matching.names import authorship
from workstation.matching.particulars import Particulars, particulars
from workstation.record.copies import Copy, copies, copy_of, copy_places, inventory_key
from workstation.record.heading_keys import as_spelt
from workstation.record.headings import AUTHOR_TAGS, SUBJECT_TAGS
from workstation.record.marc import Field, Record
from workstation.record.text import words

Side = Literal["left", "right", "both", "neither"]

# A record has one of each, so the two versions are alternatives.
_SINGLE = frozenset(
    {"010", "040", "042", "044", "045", "066", "100", "110", "111", "130", "240", "243", "245"}
)
# These add a way of finding the record, so both records' are worth having.
_FINDING = frozenset({"020", "022", "024", "027", "035", "088", "246", "856"})
_FINDING_BLOCKS = ("6", "7")


@dataclass(frozen=True, slots=True)
class MergePlan:
    """The left record survives."""

    rows: tuple[Row, ...]
    sides: tuple[Side, ...]
    copy_rows: frozenset[int]
    """Copies always follow the survivor, so these rows offer no choice."""

    def options(self, place: int) -> tuple[Side, ...]:
        row = self.rows[place]
        if place in self.copy_rows:
            return (self.sides[place],)
        if not (row.left and row.right):
            return ("left" if row.left else "right", "neither")
        if row.tag in (LEADER, "008", "245"):
            return ("left", "right")
        if row.tag in _SINGLE or row.left.is_control:
            return ("left", "right", "neither")
        return ("left", "right", "both", "neither")

    def choosing(self, place: int, side: Side) -> MergePlan:
        """The plan with this choice, if the row allows it."""
        if side not in self.options(place):
            return self
        return replace(self, sides=(*self.sides[:place], side, *self.sides[place + 1 :]))

    def taking(self, tags: Collection[str]) -> MergePlan:
        """With the right record's fields, in place of the left one's, under each of these tags."""
        plan = self
        for place, row in enumerate(self.rows):
            if row.tag in tags or (row.right and row.right.tag in tags):
                plan = plan.choosing(place, "right" if row.right else "neither")
        return plan

    def record(self) -> Record:
        leader, *fields = (
            field
            for row, side in zip(self.rows, self.sides, strict=True)
            for field, own in zip(row, ("left", "right"), strict=True)
            if field and side in (own, "both")
        )
        return Record(leader.content, tuple(fields))


def propose(survivor: Record, other: Record, *, arriving: bool = False) -> MergePlan:
    """Keep the survivor's fields and add what only the other has.

    A record that is `arriving` from a file may list copies that the survivor has already.
    """
    rows = align(survivor, other)
    copy_fields = {record.fields[place] for record in (survivor, other) for place in copy_places(record)}
    copy_rows = frozenset(place for place, row in enumerate(rows) if copy_fields.intersection(row))
    described = {row.tag for row in rows if row.left} | {
        row.right.tag for row in rows if row.left and row.right
    }
    said = set(map(_gist, survivor.fields))
    named = particulars(survivor)
    own_copies = {_identity(copy) for copy in copies(survivor) if copy.inventory or arriving}

    def side(place: int, left: Field | None, right: Field | None) -> Side:
        if right is None:
            return "left"
        if place in copy_rows:
            wanted = _identity(copy_of(right)) not in own_copies
        elif _gist(right) in said or _is_named(right, named):
            wanted = False
        elif right.tag in _FINDING or right.tag.startswith(_FINDING_BLOCKS):
            wanted = right.tag != "773" or "773" not in described
        elif right.tag.startswith("1"):
            wanted = survivor.first("100", "110", "111", "130") is None
        else:
            wanted = left is None and (right.tag not in described or right.tag.startswith("5"))
        if left is None:
            return "right" if wanted else "neither"
        return "both" if wanted else "left"

    return MergePlan(tuple(rows), tuple(side(place, *row) for place, row in enumerate(rows)), copy_rows)


def _gist(field: Field) -> tuple[str, str]:
    """Equal for fields that say the same, under whatever tag of their block and with whatever trimmings."""
    if field.tag in _FINDING and (main := field.get("u" if field.tag == "856" else "a")):
        return field.tag, "".join(words(main))
    if field.tag in SUBJECT_TAGS:
        # Peña is not dropped for Pena, nor C++ for C.
        return "6", as_spelt(" ".join(value for code, value in field.subfields if not code.isdigit()))
    return field.tag[0], wording(field)


def _is_named(field: Field, survivor: Particulars) -> bool:
    """Whether it is an author that the survivor has already, in some form."""
    if field.tag not in AUTHOR_TAGS or field.get("t"):
        return False
    found = authorship(particulars(Record(fields=(field,))), survivor)
    return found is not None and found.shared == 1


def _identity(copy: Copy) -> str | Copy:
    return inventory_key(copy.inventory) or copy
