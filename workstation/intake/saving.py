"""Saving, deleting and restoring one record."""

from collections.abc import Collection
from dataclasses import dataclass

from workstation.errors import AsientoError
from workstation.intake.clearance import Clearance, clearance
from workstation.intake.duplicates import remember_distinct
from workstation.intake.inventory import inventory_findings, renumbered
from workstation.language import _
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored


class ConflictError(AsientoError):
    """Somebody saved the record after it was opened here. `theirs` is what the catalogue holds now."""

    def __init__(self, theirs: Stored) -> None:
        super().__init__(
            _("{operator} changed record {number} after you opened it. Nothing was overwritten.").format(
                operator=theirs.operator, number=theirs.number
            )
        )
        self.theirs = theirs


@dataclass(frozen=True, slots=True)
class Outcome:
    review: Clearance
    """The name is public. Everywhere else a review is what a reviser does with the review sheet."""
    saved: Stored | None
    """None when an error or a likely duplicate stopped the record."""


def save(
    catalogue: Catalogue,
    record: Record,
    *,
    editing: Stored | None = None,
    worksheet: str = "",
    distinct_from: Collection[int] = (),
    proposed_inventory: str = "",
    action: str = "",
) -> Outcome:
    """Check a keyed record and commit it if it passes, under one lock so that two terminals cannot cross.

    `editing` is the version that was opened. `distinct_from` are the likely duplicates that the cataloguer
    has seen and ruled out. `proposed_inventory` is a number we proposed, which may be changed if taken.
    """
    with catalogue.transaction():
        if editing:
            require_current(catalogue, editing)
        record = renumbered(catalogue, record, proposed_inventory)
        result = clearance(
            catalogue, record, editing=editing, worksheet=worksheet, distinct_from=distinct_from
        )
        if not result.passed:
            return Outcome(result, None)
        entry = records.entry_of(record, result.findings, worksheet or (editing.worksheet if editing else ""))
        if editing is None:
            (number,) = records.add(catalogue, [entry], action or "keyed")
        else:
            number = editing.number
            if record != editing.record:
                records.revise(catalogue, [(number, entry)], action or "edited")
        for other in distinct_from:
            remember_distinct(catalogue, number, other)
        return Outcome(result, records.get(catalogue, number))


def delete(catalogue: Catalogue, stored: Stored) -> None:
    """Take a record out of the catalogue. Its versions stay, and its number is not given again."""
    with catalogue.transaction():
        require_current(catalogue, stored)
        records.revise(catalogue, [(stored.number, None)], "deleted")


def restore(catalogue: Catalogue, version: Stored) -> Stored:
    """Make an earlier version, or a deleted record, current again, as a new version."""
    if version.deleted:
        raise AsientoError(_("That version is the deletion itself. Choose the one before it."))
    with catalogue.transaction():
        if taken := inventory_findings(catalogue, version.record, version.number):
            raise AsientoError(str(taken[0].message))
        findings = records.findings(catalogue, version.number, version.version)
        entry = records.entry_of(version.record, findings, version.worksheet)
        records.revise(catalogue, [(version.number, entry)], "restored")
        return records.get(catalogue, version.number)


def require_current(catalogue: Catalogue, opened: Stored) -> None:
    latest = records.find(catalogue, opened.number) or records.history(catalogue, opened.number)[-1]
    if latest.version != opened.version:
        raise ConflictError(latest)
