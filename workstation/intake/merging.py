"""Making one record of two, as a change that can be undone."""

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.holdings import writing
from workstation.intake.fitness import fit_entry
from workstation.intake.saving import require_current
from workstation.language import M_, _
from workstation.matching.particulars import particulars
from workstation.matching.scoring import against_merging
from workstation.record.marc import Record
from workstation.store import changes, distinct
from workstation.store.catalogue import Catalogue
from workstation.store.records import Entry
from workstation.store.stored import Stored


def warning(survivor: Record, other: Record) -> str:
    """What to say before two records that look unrelated are merged; nothing for likely duplicates."""
    reasons = ", ".join(map(str, against_merging(particulars(survivor), particulars(other))))
    return reasons and _("These do not look like the same publication: {reasons}.").format(reasons=reasons)


@needs(Right.DELETE)
def merge(catalogue: Catalogue, survivor: Stored, other: Stored, merged: Record) -> int:
    """Make `merged` the survivor's next version and take the other out. Returns the change."""
    if survivor.number == other.number:
        raise AsientoError(_("A record cannot be merged with itself."))
    with catalogue.transaction():
        require_current(catalogue, other)
        entry = merged_entry(catalogue, survivor, merged)
        description = M_("Merge of record {other} into {number}", other=other.number, number=survivor.number)
        change = changes.begin(catalogue, "merge", description)
        # The survivor gets a version even if it gains nothing: that is how the other's number leads to it.
        writing.revise(catalogue, [(survivor.number, entry), (other.number, None)], "merged", change)
        for third in distinct.from_record(catalogue, other.number) - {survivor.number}:
            distinct.remember(catalogue, survivor.number, third)
    return change


def merged_entry(catalogue: Catalogue, survivor: Stored, merged: Record) -> Entry:
    """The survivor's next version, refused if it changed meanwhile or the result cannot stand."""
    require_current(catalogue, survivor)
    if merged == survivor.record:
        merged = survivor.record  # Only that one knows the bytes it came in.
    return fit_entry(merged, survivor.number, survivor.worksheet)
