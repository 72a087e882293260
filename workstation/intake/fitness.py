"""Making a record ready to store without a cataloguer: faults are noted, and only a missing title stops it.

The rule on titles is the check that a keyed record meets. The rules on copies are those of `holdings`.
"""

from collections.abc import Sequence

from workstation.checks.finding import Finding
from workstation.checks.record import check_record
from workstation.holdings.writing import UnfitError
from workstation.language import M_
from workstation.record.marc import Record
from workstation.store.records import Entry, entry_of

TITLE_MISSING = "title-missing"
NO_TITLE = M_("It has no title.")


def has_title(findings: Sequence[Finding]) -> bool:
    return all(finding.code != TITLE_MISSING for finding in findings)


def refuse_untitled(record: Record, number: int | None) -> list[Finding]:
    """Returns its findings."""
    if not has_title(findings := check_record(record)):
        raise UnfitError(number, NO_TITLE)
    return findings


def fit_entry(
    record: Record, number: int | None, worksheet: str = "", repairs: Sequence[Finding] = ()
) -> Entry:
    return entry_of(record, [*repairs, *refuse_untitled(record, number)], worksheet)
