"""Putting authority records back as they were before a change, one at a time."""

from collections.abc import Iterator
from itertools import pairwise

from workstation.record.authority import Authority
from workstation.record.marc import Record
from workstation.store.authority import authorities, authority_forms
from workstation.store.database import Database


def _written(catalogue: Database, change: int) -> dict[int, list[int]]:
    """The rows of the log for each record that it wrote. Records and rows are in order from the last."""
    written: dict[int, list[int]] = {}
    query = "SELECT authority, id FROM authority_log WHERE change = ? ORDER BY id DESC"
    for number, row in catalogue.stream(query, (change,)):
        written.setdefault(number, []).append(row)
    return written


class Reversal:
    def __init__(self, catalogue: Database, change: int) -> None:
        self._catalogue = catalogue
        self._written = _written(catalogue, change)

    def obstacle(self) -> Authority | None:
        """A heading on which later work would be lost, or would be left on file twice."""
        return next(filter(None, (self._examine(number)[1] for number in self._written)), None)

    def steps(self, undoing: int) -> Iterator[None]:
        """An obstacle is left as it stands, and so is a record that is back already."""
        for number in self._written:
            before, obstacle = self._examine(number)
            if not obstacle and before:
                authorities.put(self._catalogue, before, undoing)
            elif not obstacle and authorities.find(self._catalogue, number):
                authorities.delete(self._catalogue, number, undoing)
            yield

    def _examine(self, number: int) -> tuple[Authority | None, Authority | None]:
        """What the record was before the change, and the obstacle to its being so again."""
        query = "SELECT before, after FROM listed(?) /* then */ JOIN authority_log ON id = value ORDER BY id"
        states = [
            [Authority(Record.unpack(marc), number) if marc else None for marc in row]
            for row in self._catalogue.rows(query, (self._written[number],))
        ]
        before, after = states[0][0], states[-1][1]
        states.append([authorities.find(self._catalogue, number)])
        for earlier, later in pairwise(states):
            if earlier[1] != later[0]:
                return before, later[0] or earlier[1]
        if before and (after is None or after.text != before.text):
            twin = authority_forms.twin(self._catalogue, before)
            if twin and twin.authority not in self._written:
                return before, before
        return before, None
