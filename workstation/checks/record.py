"""Checking a record: one pass that reports every fault and needs no catalogue."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from workstation.checks.agreement import agreement_findings
from workstation.checks.field import field_findings
from workstation.checks.finding import Finding
from workstation.checks.fixed import control_findings
from workstation.checks.occurrence import occurrence_findings
from workstation.language import M_
from workstation.record import summary
from workstation.record.marc import BOOK_LEADER, Field, Record

# Leader/06 of authority, holdings, classification and community information records.
_OTHER_FORMATS = ("z", "u", "v", "x", "y", "w", "q")
_MOST_REMEMBERED = 8000


def check_record(record: Record, worksheet: str = "") -> list[Finding]:
    """The leader's findings, then each field's, then those of the record as a whole."""
    leader = record.leader
    findings = control_findings("LDR", leader, leader)
    if leader[6:7] in _OTHER_FORMATS and record.first("245") is None:
        message = M_(
            "This is not a bibliographic record (leader/06 is {found}), and it has no title.", found=leader[6]
        )
        return [Finding("title-missing", "error", "LDR", message, offset=6)]
    remembered = _remembered(leader[18:19])
    if len(remembered) > _MOST_REMEMBERED:
        remembered.clear()
    for place, field in enumerate(record.fields):
        found = remembered.get(field)
        if found is None:
            found = field_findings(leader, field)
            # What an 008 means depends on the rest of the leader.
            if field.tag != "008":
                remembered[field] = found
        if found:
            findings += [finding._replace(place=place) for finding in found]
    findings += occurrence_findings(record, worksheet)
    title = record.first("245")
    if title and not title.get("a")[:1].isalnum() and not summary.title(record):
        message = M_("The record has no title.")
        findings.append(Finding("title-missing", "error", "245", message, record.fields.index(title), "a"))
    return findings + agreement_findings(record)


def check_batch(batch: Sequence[Record | None]) -> list[list[Finding]]:
    """A worker's share. It is here so that a worker has little to import."""
    return [check_record(record) if record else [] for record in batch]


def check_field(field: Field, leader: str = BOOK_LEADER) -> list[Finding]:
    """For checking while a field is typed. The findings have no place."""
    return list(field_findings(leader, field))


def mended(record: Record, worksheet: str = "", wanted: Callable[[Finding], bool] = bool) -> Record:
    """The record with every certain fix applied, or those of the findings that are wanted."""
    seen = set()
    while record not in seen:
        seen.add(record)
        fixable = (
            found for found in check_record(record, worksheet) if found.fix is not None and wanted(found)
        )
        if first := next(fixable, None):
            record = first.fixed(record)
    return record


@lru_cache(maxsize=8)
def _remembered(_punctuation: str) -> dict[Field, Sequence[Finding]]:
    """Most fields of a large file recur, so their findings are kept, for each value of leader/18."""
    return {}
