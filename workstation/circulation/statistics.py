"""Loans by period, category, branch and class number; the most lent and the never lent."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from workstation import money
from workstation.circulation import fines, policies
from workstation.circulation.tables import LOAN_KINDS
from workstation.errors import AsientoError
from workstation.holdings.branches import branch_code
from workstation.language import N_, _, format_count
from workstation.listings.model import Bar, Block, Cells, Column, Heading, Listing, Paragraph, Table, Total
from workstation.listings.selection import iso_date, steps
from workstation.record import summary
from workstation.record.filing import shelf_key
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import ledger, tallies

GROUPS = {
    "month": N_("Month"), "category": N_("Category"), "branch": N_("Branch"), "class": N_("Class number"),
    "material": N_("Material"), "kind": N_("Kind of loan"), "day": N_("Day"), "year": N_("Year"),
}  # fmt: skip
USUAL = ("month", "category", "branch", "class", "material", "kind")


@dataclass(frozen=True, slots=True)
class Period:
    """Its ends are days, months or years, both included; an empty one is open."""

    first: str = ""
    last: str = ""
    branch: str = ""

    def bounds(self, catalogue: Catalogue) -> tuple[str, str, str]:
        last = iso_date(self.last)
        return iso_date(self.first), last + "9999-12-31"[len(last) :], branch_code(catalogue, self.branch)

    def __str__(self) -> str:
        span = f"{self.first or '…'} – {self.last or '…'}" * bool(self.first or self.last)
        return " · ".join(filter(None, (span, self.branch)))


def counts(catalogue: Catalogue, group: str, period: Period) -> list[tuple[str, int, int]]:
    """Each value with its loans and their renewals."""
    if group not in GROUPS:
        raise AsientoError(_("Loans are counted by {groups}.").format(groups=", ".join(GROUPS)))
    return tallies.by(catalogue, group, *period.bounds(catalogue))


def most_lent(catalogue: Catalogue, period: Period, limit: int = 50) -> list[tuple[int, str, int]]:
    """Record, title and loans."""
    loans = dict(tallies.most_lent(catalogue, *period.bounds(catalogue), limit))
    return [(s.number, summary.title(s.record), loans[s.number]) for s in records.several(catalogue, loans)]


def never_lent(catalogue: Catalogue, period: Period) -> list[int]:
    return tallies.never_lent(catalogue, *period.bounds(catalogue))


def loans_listing(catalogue: Catalogue, period: Period, groups: Sequence[str] = USUAL) -> Listing:
    def table(group: str, counted: list[tuple[str, int, int]]) -> Table:
        names = {
            "category": {value: policies.category_name(value) for value, *_counts in counted},
            "material": policies.materials(catalogue),
            "kind": {kind: _(name) for kind, name in LOAN_KINDS.items()},
        }.get(group, {})
        most = max(loans for _value, loans, _renewals in counted)
        rows: list[Cells | Total] = [
            [names.get(value, value) or "—", format_count(loans), format_count(renewals), Bar(loans / most)]
            for value, loans, renewals in counted
        ]
        rows.append(
            Total([_("Total"), *(format_count(sum(int(row[at]) for row in counted)) for at in (1, 2)), ""])
        )
        return Table(
            [
                Column(""),
                Column(_("Loans"), "right"),
                Column(_("Renewals"), "right"),
                Column(""),
            ],
            rows,
        )

    def blocks() -> Iterator[Block]:
        for group in groups:
            if not (counted := counts(catalogue, group, period)):
                yield Paragraph(_("Nothing was lent in this period."))
                break
            yield from (Heading(_(GROUPS[group])), table(group, counted))
        if not period.branch and (sums := ledger.by_kind(catalogue, *period.bounds(catalogue)[:2])):
            yield Heading(_("Fines"))
            rows = [[_(fines.KINDS[kind]), money.shown(abs(amount))] for kind, amount in sorted(sums)]
            yield Table([Column(_("Movement")), Column(_("Amount"), "right")], rows)

    return Listing(_("Loan statistics"), blocks(), str(period))


def most_lent_listing(catalogue: Catalogue, period: Period, limit: int = 50) -> Listing:
    rows = [
        [format_count(loans), title, str(number)]
        for number, title, loans in most_lent(catalogue, period, limit)
    ]
    table = Table([Column(_("Loans"), "right"), Column(_("Title")), Column(_("Record"), "right")], rows)
    return Listing(
        _("Most lent"), [table if rows else Paragraph(_("Nothing was lent in this period."))], str(period)
    )


def never_lent_listing(catalogue: Catalogue, period: Period) -> Listing:
    """In shelf order, to take to the shelves for weeding."""

    def blocks() -> Iterator[Block]:
        numbers, rows = never_lent(catalogue, period), []
        for done, stored in enumerate(records.several(catalogue, numbers)):
            yield from steps(done, len(numbers))
            rows.append(
                [summary.call_number(stored.record), summary.title(stored.record), str(stored.number)]
            )
        rows.sort(key=lambda row: shelf_key(row[0]))
        columns = [Column(_("Call number")), Column(_("Title")), Column(_("Record"), "right")]
        yield Table(columns, rows) if rows else Paragraph(_("There are none."))

    return Listing(_("Never lent"), blocks(), str(period))
