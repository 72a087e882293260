"""Two people edited one record: putting the changes of the second on the version of the first."""

from collections import Counter
from itertools import zip_longest
from typing import NamedTuple

from workstation.profile.definitions import field_definition
from workstation.record.marc import Field, Record


class Reconciled(NamedTuple):
    record: Record
    contested: tuple[str, ...]
    """Tags that both changed. Mine stands there, beside theirs if the field can be repeated."""


def reconciled(opened: Record, mine: Record, theirs: Record) -> Reconciled:
    """Their version with my changes to the one that we both opened."""
    removed = list((Counter(opened.fields) - Counter(mine.fields)).elements())
    added = list((Counter(mine.fields) - Counter(opened.fields)).elements())
    result = theirs.with_leader(_by_position(opened.leader, mine.leader, theirs.leader)[0])
    contested = []
    for new in added:
        old = next((field for field in removed if field.tag == new.tag), None)
        if old:
            removed.remove(old)
        rival = result.first(new.tag)
        definition = field_definition(new.tag)
        if new in result.fields:
            continue
        if old in result.fields:
            result = result.replacing(result.fields.index(old), new)
        elif rival and definition and not definition.repeatable:
            clash = new.tag != "005"
            if old and new.tag == "008":
                content, clash = _by_position(old.content, new.content, rival.content)
                new = Field("008", content)
            result = result.replacing(result.fields.index(rival), new)
            contested += [new.tag] if clash else []
        else:
            result = result.adding(new)
            contested += [new.tag] if old else []
    for old in removed:
        if old in result.fields:
            result = result.replacing(result.fields.index(old))
    return Reconciled(result, tuple(sorted(set(contested))))


def _by_position(opened: str, mine: str, theirs: str) -> tuple[str, bool]:
    """The merged codes, and whether we both changed one position differently."""
    columns = list(zip_longest(opened, mine, theirs, fillvalue=" "))
    merged = "".join(their if my == was else my for was, my, their in columns)
    return merged, any(len(set(column)) == 3 for column in columns)
