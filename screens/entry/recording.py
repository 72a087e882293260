"""What the worksheet, the tagged editor and the named positions have in common: each makes a record."""

from collections.abc import Callable, Sequence

from screens.form.editor import Editor
from workstation.checks.finding import Finding
from workstation.record.marc import Record

Locator = Callable[[Record, Finding], int | None]
Placed = Sequence[tuple[int | None, Finding]]
"""Findings, each with its row if the editor has one for it."""


def placed(locate: Locator, record: Record, findings: Sequence[Finding]) -> Placed:
    return [(locate(record, finding), finding) for finding in findings]


class RecordEditor(Editor):
    """`recipe` and `locator` take the rows as they stand, and leave the slow work for a thread."""

    def recipe(self) -> Callable[[], Record]:
        raise NotImplementedError

    def locator(self) -> Locator:
        """Gives the row that a finding about the recipe's record belongs to."""
        raise NotImplementedError

    def worded(self, finding: Finding) -> Finding:
        """The finding as it is told in this editor."""
        return finding

    def point_at(self, at: int, finding: Finding) -> None:
        self.place(at)

    def mark(self, findings: Placed, *, finished: bool) -> None:
        """Put each finding under its row. Until the record is finished, blank rows are not nagged."""
        found: dict[int | None, tuple[Finding, ...]] = {}
        for place, finding in findings:
            found[place] = (*found.get(place, ()), finding)
        for at, row in enumerate(self.rows):
            shown = found.get(at, ()) if finished or (row.settled and row.text.strip()) else ()
            if shown != row.findings:
                self.amend(at, findings=shown)
