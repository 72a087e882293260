"""Copying the records of a list of ISBNs. They come in as one import, which can be undone."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from workstation.access.door import needs, own_branch
from workstation.access.rights import Right
from workstation.checks.numbers import isbn13
from workstation.errors import AsientoError
from workstation.formats.mapping.values import isbn_fields
from workstation.formats.outgoing import ISBN_LIST
from workstation.formats.reading import Read
from workstation.formats.tables.sheets import read_rows
from workstation.holdings.branches import branch_code
from workstation.holdings.numbers import free_inventory
from workstation.intake.importing import Tally, import_records
from workstation.language import M_, N_, _, format_count
from workstation.progress import Progress, unwatched
from workstation.record import summary
from workstation.record.copies import Copy, copy_field
from workstation.record.marc import Record
from workstation.remote.searching import adopted, by_isbn, has_isbn
from workstation.remote.servers import Server, require
from workstation.search.selection import select
from workstation.store import records
from workstation.store.catalogue import Catalogue

Outcome = Literal["found", "known", "repeated", "missing", "unanswered", "invalid"]

OUTCOMES: dict[Outcome, str] = {
    "found": N_("Found"),
    "known": N_("Already in the catalogue"),
    "repeated": N_("Repeated in the list"),
    "missing": N_("No server has it"),
    "unanswered": N_("Not found, and a server failed"),
    "invalid": N_("Not a valid ISBN"),
}
_MOST_FAILURES = 3
"""In a row, after which a server is not asked again: each may cost its whole time-out."""


@dataclass(frozen=True, slots=True)
class Line:
    isbn: str
    outcome: Outcome
    detail: str = ""
    record: Record | None = None


@dataclass(frozen=True, slots=True)
class Report:
    lines: list[Line]
    tally: Tally

    @property
    def whole(self) -> bool:
        return not self.tally.held and all(
            line.outcome in ("found", "known", "repeated") for line in self.lines
        )

    def __str__(self) -> str:
        said = _(
            "Of {count} ISBNs, {accepted} came in as new records and {held} wait among the held records."
        )
        counts = {"count": len(self.lines), "accepted": self.tally.accepted, "held": self.tally.held}
        return said.format(**{name: format_count(count) for name, count in counts.items()})


def read_isbns(path: Path) -> list[str]:
    """One from each row of a text file or a spreadsheet. A row without one gives its text."""
    listed: list[str] = []
    for _number, cells in read_rows(path):
        found = [field.get("a") for cell in cells for field in isbn_fields(cell, []) if field.get("a")]
        text = " ".join(" ".join(cells).split())
        # Rows above the first ISBN are headings, unless they look like a number gone wrong.
        if found or listed or sum(map(str.isdigit, text)) > 8:
            listed.append(found[0] if found else text)
    if not any(map(isbn13, listed)):
        raise AsientoError(_("{path} has no ISBN.").format(path=path))
    return listed


@needs(Right.IMPORT)
def copy_list(
    catalogue: Catalogue,
    isbns: Sequence[str],
    servers: Sequence[Server] = (),
    *,
    branch: str | None = "",
    dry_run: bool = False,
    progress: Progress = unwatched,
) -> Report:
    """Ask these servers, or the chosen ones. Each record gets one copy in `branch`; none if that is None."""
    branch = None if branch is None else branch_code(catalogue, branch) or own_branch(catalogue)
    asked, lines = list(servers or require(catalogue)), list[Line]()
    for line in _looked_up(catalogue, isbns, asked, lambda *_servers: progress(len(lines), len(isbns))):
        lines.append(line)
    numbers, reads = free_inventory(catalogue), []
    for line in lines:
        if record := line.record:
            if branch is not None:
                copy = Copy(next(numbers), branch, summary.call_number(record))
                record = record.adding(copy_field(copy))
            reads.append(Read(record, M_("ISBN {isbn}", isbn=line.isbn)))
    return Report(lines, import_records(catalogue, reads, source=ISBN_LIST, dry_run=dry_run))


def _looked_up(
    catalogue: Catalogue, isbns: Iterable[str], servers: list[Server], waiting: Progress
) -> Iterator[Line]:
    seen: set[str] = set()
    failures: Counter[Server] = Counter()
    given_up: list[str] = []
    for typed in isbns:
        if not (isbn := isbn13(typed)):
            yield Line(typed, "invalid")
        elif isbn in seen:
            yield Line(isbn, "repeated")
        elif known := [
            s
            for s in records.several(catalogue, select(catalogue, f"isbn = {isbn}"))
            if has_isbn(s.record, isbn)
        ]:
            yield Line(isbn, "known", f"{known[0].number} · {summary.title(known[0].record)}")
        else:
            offers, failed = by_isbn(servers, isbn, waiting)
            failures = Counter({answer.server: failures[answer.server] + 1 for answer in failed})
            reasons = given_up + [answer.failure for answer in failed]
            for answer in failed:
                if failures[answer.server] >= _MOST_FAILURES:
                    servers.remove(answer.server)
                    given_up.append(answer.failure)
            if offers:
                record = adopted(offers[0].record, Record())
                yield Line(isbn, "found", f"{summary.title(record)} · {offers[0].server.name}", record)
            else:
                yield Line(isbn, "unanswered" if reasons else "missing", " ".join(reasons))
        seen.add(isbn)
