"""What the worksheet, the tagged editor and the named positions have in common: each makes a record."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from screens.form.editor import Editor
from workstation.checks.finding import Finding
from workstation.record.marc import Record


class RecordEditor(Editor):
    def recipe(self) -> Callable[[], Record]:
        """Makes the record as it stands now. It may run later, in a thread."""
        raise NotImplementedError

    def locate(self, record: Record, finding: Finding) -> int | None:
        """The row that a finding about the recipe's record belongs to."""
        raise NotImplementedError

    def point_at(self, at: int, finding: Finding) -> None:
        self.place(at)

    def mark(self, record: Record, findings: Iterable[Finding], *, finished: bool) -> None:
        """Put each finding under its row. Until the record is finished, blank rows are not nagged."""
        found: dict[int | None, list[Finding]] = defaultdict(list)
        for finding in findings:
            found[self.locate(record, finding)].append(finding)
        for at, row in enumerate(self.rows):
            shown = tuple(found[at]) if finished or (row.settled and row.text.strip()) else ()
            if shown != row.findings:
                self.amend(at, findings=shown)
