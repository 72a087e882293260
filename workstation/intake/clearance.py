"""The four checks that guard the catalogue, in their order."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from workstation.authority.validation import heading_findings
from workstation.checks.finding import Finding
from workstation.checks.record import check_record
from workstation.holdings.rules import FINDING_CODES, copy_findings
from workstation.intake.duplicates import Match, find_matches
from workstation.intake.fitness import TITLE_MISSING
from workstation.keying.rules import profile_findings
from workstation.record.marc import Field, Record
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

# The catalogue cannot hold a record with one of these, whoever made the fault.
ALWAYS_BLOCKING = (TITLE_MISSING, *FINDING_CODES.values())


@dataclass(frozen=True, slots=True)
class Clearance:
    findings: tuple[Finding, ...]
    matches: tuple[Match, ...]
    """Likely duplicates that the cataloguer has not yet ruled on, best first."""

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def passed(self) -> bool:
        return not self.errors and not self.matches


def clearance(
    catalogue: Catalogue,
    record: Record,
    *,
    editing: Stored | None = None,
    worksheet: str = "",
    distinct_from: Collection[int] = (),
    came_as: Record | None = None,
) -> Clearance:
    """Check a keyed record: syntax, copies, descriptors, then duplicates. Changes nothing.

    `came_as` is the record as it arrived from a file or another library.
    """
    number = editing.number if editing else None
    findings = record_findings(catalogue, record, number, worksheet)
    matches = find_matches(catalogue, record, number=number)
    settled = set(distinct_from)
    # What was already so before this edit is not the editor's doing, and must not block it.
    for old in filter(None, (editing.record if editing else None, came_as)):
        findings = _excusing(findings, record, record_findings(catalogue, old, number, worksheet), old)
    if editing and matches:
        settled |= {match.number for match in find_matches(catalogue, editing.record, number=number)}
    return Clearance(tuple(findings), tuple(match for match in matches if match.number not in settled))


def record_findings(
    catalogue: Catalogue, record: Record, number: int | None = None, worksheet: str = ""
) -> list[Finding]:
    return [
        *check_record(record, worksheet),
        *profile_findings(load_profile(catalogue), record, worksheet),
        *copy_findings(catalogue, record, number),
        *heading_findings(catalogue, record),
    ]


def _excusing(findings: list[Finding], record: Record, before: list[Finding], old: Record) -> list[Finding]:
    def fault(finding: Finding, within: Record) -> tuple[str, str, Field | None]:
        field = None if finding.place is None else within.fields[finding.place]
        # A coded field holds many unrelated values, so its faults are told apart by their words.
        if field is None or field.is_control:
            return finding.code, str(finding.message), None
        return finding.code, finding.tag, field

    inherited = Counter(fault(finding, old) for finding in before if finding.code not in ALWAYS_BLOCKING)
    excused = []
    for finding in findings:
        if finding.severity == "error" and inherited[fault(finding, record)] > 0:
            inherited[fault(finding, record)] -= 1
            finding = finding._replace(severity="warning")
        excused.append(finding)
    return excused
