"""Checking a whole file or catalogue, and applying the fixes that are certain."""

from array import array
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.checks.finding import Finding
from workstation.checks.record import check_batch, mended
from workstation.checks.sheet import SEVERITIES
from workstation.errors import AsientoError
from workstation.formats.reading import Read
from workstation.language import M_, Message, _
from workstation.parallel import chunks, ordered_map, rare_collection
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.store import changes, records
from workstation.store.catalogue import Catalogue

if TYPE_CHECKING:
    from workstation.formats.files import Reading


UNREADABLE = "record-unreadable"
MOST_EXAMPLES = 200
_BATCH = 200


class Checked(NamedTuple):
    record: Record
    """It has no fields if it could not be read."""
    position: Message
    findings: Sequence[Finding]
    number: int | None = None
    worksheet: str = ""


Checking = Iterator[tuple[Checked, tuple[int, int]]]
"""Each record in its order, with how much of the work is done, and of how much."""


def check_file(reading: Reading) -> Checking:
    """What had to be repaired to read a record is among its findings."""
    for item, findings in _with_findings(
        reading, lambda item: item.record if isinstance(item, Read) else None
    ):
        if isinstance(item, Read):
            checked = Checked(item.record, item.position, [*item.repairs, *findings])
        else:
            checked = Checked(Record(), item.position, [Finding(UNREADABLE, "error", "", item.reason)])
        yield checked, reading.progress


def check_catalogue(
    catalogue: Catalogue, numbers: Sequence[int] | None = None, *, thorough: bool = False
) -> Checking:
    """Keyed records also meet the library's own rules and authority file; with `thorough`, all do."""
    from workstation.intake.clearance import record_findings

    chosen = array("q", records.numbers(catalogue)) if numbers is None else numbers
    results = _with_findings(
        records.several(catalogue, chosen), lambda s: None if thorough or s.worksheet else s.record
    )
    for done, (stored, findings) in enumerate(results):
        if thorough or stored.worksheet:
            findings = record_findings(catalogue, stored.record, stored.number, stored.worksheet)
        position = M_("Record {number}", number=stored.number)
        yield Checked(stored.record, position, findings, stored.number, stored.worksheet), (done, len(chosen))


def _with_findings[T](
    items: Iterable[T], record_of: Callable[[T], Record | None]
) -> Iterator[tuple[T, list[Finding]]]:
    waiting: deque[list[T]] = deque()

    def work() -> Iterator[list[Record | None]]:
        for batch in chunks(items, _BATCH):
            waiting.append(batch)
            yield list(map(record_of, batch))

    with rare_collection(), closing(ordered_map(check_batch, work())) as results:
        for found in results:
            yield from zip(waiting.popleft(), found, strict=True)


@dataclass(slots=True)
class Kind:
    """The findings that share a severity, a code and a tag."""

    severity: str
    code: str
    tag: str
    count: int = 0
    examples: list[tuple[Checked, Finding]] = field(default_factory=list)
    fixable: array[int] = field(default_factory=lambda: array("q"))
    """The records in which one of them has a fix."""

    def holds(self, finding: Finding) -> bool:
        return (finding.severity, finding.code, finding.tag) == (self.severity, self.code, self.tag)


@dataclass(slots=True)
class Survey:
    """A count of findings by kind, in memory that does not grow with the file."""

    most_examples: int = MOST_EXAMPLES
    records: int = 0
    with_findings: int = 0
    _kinds: dict[tuple[str, str, str], Kind] = field(default_factory=dict)

    def add(self, checked: Checked) -> None:
        self.records += 1
        self.with_findings += bool(checked.findings)
        for finding in checked.findings:
            key = (finding.severity, finding.code, finding.tag)
            kind = self._kinds.get(key) or self._kinds.setdefault(key, Kind(*key))
            kind.count += 1
            if len(kind.examples) < self.most_examples:
                kind.examples.append((checked, finding))
            if finding.fix is not None and checked.number and checked.number not in kind.fixable[-1:]:
                kind.fixable.append(checked.number)

    def remove(self, checked: Checked) -> None:
        """Forget a record that has changed, before it is added again."""
        self.records -= 1
        self.with_findings -= bool(checked.findings)
        for key, kind in list(self._kinds.items()):
            kind.count -= sum(map(kind.holds, checked.findings))
            kind.examples = [example for example in kind.examples if example[0].number != checked.number]
            if checked.number and checked.number in kind.fixable:
                kind.fixable.remove(checked.number)
            if kind.count <= 0:
                del self._kinds[key]

    @property
    def kinds(self) -> list[Kind]:
        """The gravest first, then the most frequent."""
        order = list(SEVERITIES)
        return sorted(
            self._kinds.values(), key=lambda kind: (order.index(kind.severity), -kind.count, kind.tag)
        )

    def count(self, severity: str) -> int:
        return sum(kind.count for kind in self._kinds.values() if kind.severity == severity)


@needs(Right.KEY)
def apply_fix(catalogue: Catalogue, number: int, checked: Record, finding: Finding) -> None:
    """Fix one finding of a record, which must still be as it was checked."""
    from workstation.intake.rewriting import rewrite

    with catalogue.transaction():
        stored = records.get(catalogue, number)
        if stored.record != checked:
            raise AsientoError(_("Record {number} has changed since it was checked.").format(number=number))
        rewrite(catalogue, [(stored, finding.fixed(checked))], _begin_fixes(catalogue, finding))


@needs(Right.CHANGE)
def apply_fixes(catalogue: Catalogue, kind: Kind, progress: Progress = unwatched) -> int:
    """Fix the findings of one kind, as one change that can be undone. Returns in how many records."""
    from workstation.intake.rewriting import Rewrite, change_records

    def rewrites(planning: Progress) -> Iterator[Rewrite]:
        for done, stored in enumerate(records.several(catalogue, kind.fixable)):
            planning(done, len(kind.fixable))
            yield stored, mended(stored.record, stored.worksheet, kind.holds)

    return change_records(catalogue, rewrites, lambda: _begin_fixes(catalogue, kind), progress).records


def _begin_fixes(catalogue: Catalogue, of: Finding | Kind) -> int:
    return changes.begin(catalogue, "global", M_("Fixes for {code} in {tag}", code=of.code, tag=of.tag))
