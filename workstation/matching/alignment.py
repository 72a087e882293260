"""Two records laid side by side, each field opposite its counterpart."""

from typing import NamedTuple

from rapidfuzz.distance import Indel

from workstation.record.marc import Field, Record
from workstation.record.text import fold

LEADER = "LDR"

_SAME_PLACE = {"110": "100", "111": "100", "130": "100", "264": "260"}
_ALIKE = 0.6
# Comparing every field with every other is left to groups small enough for it to be instant.
_MOST_COMPARED = 2500


class Row(NamedTuple):
    left: Field | None
    right: Field | None

    @property
    def tag(self) -> str:
        field = self.left or self.right
        assert field
        return field.tag

    @property
    def same(self) -> bool:
        if self.left and self.right and self.tag == LEADER:
            return _coded(self.left.content) == _coded(self.right.content)
        return self.left == self.right


def align(left: Record, right: Record) -> list[Row]:
    """The leaders, then the left record's fields in their order, with the right one's own among them."""
    groups: dict[str, tuple[list[int], list[int]]] = {}
    for side, record in enumerate((left, right)):
        for place, field in enumerate(record.fields):
            groups.setdefault(_group(field.tag), ([], []))[side].append(place)
    partners: dict[int, int] = {}
    for ours, theirs in groups.values():
        partners |= _paired({p: left.fields[p] for p in ours}, {p: right.fields[p] for p in theirs})
    rows = [Row(f, right.fields[partners[p]] if p in partners else None) for p, f in enumerate(left.fields)]
    taken = set(partners.values())
    for place, field in enumerate(right.fields):
        if place not in taken:
            after = next((n + 1 for n in reversed(range(len(rows))) if rows[n].tag <= field.tag), 0)
            rows.insert(after, Row(None, field))
    return [Row(Field(LEADER, left.leader), Field(LEADER, right.leader)), *rows]


def written(field: Field) -> str:
    return f"{LEADER} {field.content}" if field.tag == LEADER else str(field)


def wording(field: Field) -> str:
    """What a field says, without its punctuation, links and codes."""
    if field.is_control:
        return field.content
    return fold(" ".join(value for code, value in field.subfields if not code.isdigit()))


def _coded(leader: str) -> str:
    """The lengths and the encoding vary with the file a record came in."""
    return leader[5:9] + leader[17:20]


def _group(tag: str) -> str:
    return _SAME_PLACE.get(tag, tag)


def _paired(ours: dict[int, Field], theirs: dict[int, Field]) -> dict[int, int]:
    if len(ours) == len(theirs) == 1:
        return dict(zip(ours, theirs, strict=True))
    free: dict[Field, list[int]] = {}
    for place, field in theirs.items():
        free.setdefault(field, []).append(place)
    partners = {place: free[field].pop(0) for place, field in ours.items() if free.get(field)}
    left = {place: wording(field) for place, field in ours.items() if place not in partners}
    right = {place: wording(field) for field, places in free.items() for place in places}
    if len(left) * len(right) <= _MOST_COMPARED:
        scored = [(-Indel.normalized_similarity(left[a], right[b]), a, b) for a in left for b in right]
        for unlikeness, a, b in sorted(scored):
            if -unlikeness >= _ALIKE and a not in partners and b not in partners.values():
                partners[a] = b
    return partners
