"""Saving, deleting and restoring one record."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.checks.finding import Finding
from workstation.checks.record import check_record
from workstation.errors import AsientoError
from workstation.holdings import carrying, writing
from workstation.holdings.awaited import open_orders
from workstation.holdings.branches import at_own_branch
from workstation.holdings.numbers import renumbered
from workstation.intake.clearance import Clearance, clearance
from workstation.intake.duplicates import remember_distinct
from workstation.language import _
from workstation.record import summary
from workstation.record.control import amended
from workstation.record.marc import Record
from workstation.settings.profile import load_profile
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.database import carried_out
from workstation.store.serials import subscriptions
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


class RestoredError(ConflictError):
    """The version that was opened went with a restore. Its number may be another record's, or nobody's."""

    def __str__(self) -> str:
        restored = _("A backup was restored after you opened record {number}. Nothing was overwritten.")
        return restored.format(number=self.theirs.number)


@dataclass(frozen=True, slots=True)
class Outcome:
    review: Clearance
    """The name is public. Everywhere else a review is what a reviser does with the review sheet."""
    saved: Stored | None
    """None when an error or a likely duplicate stopped the record."""


@needs(Right.KEY, in_transaction=True)
@carried_out()
def save(
    catalogue: Catalogue,
    record: Record,
    *,
    editing: Stored | None = None,
    worksheet: str = "",
    distinct_from: Collection[int] = (),
    proposed_inventory: str = "",
    action: str = "",
    came_as: Record | None = None,
) -> Outcome:
    """Check a keyed record and commit it if it passes, under one lock so that two terminals cannot cross.

    `editing` is the version that was opened. `distinct_from` are the likely duplicates that the cataloguer
    has seen and ruled out. `proposed_inventory` is a number we proposed, which may be changed if taken.
    """
    if editing:
        require_current(catalogue, editing)
    record = renumbered(catalogue, record, proposed_inventory)
    record = at_own_branch(catalogue, record, editing.record if editing else None)
    result = clearance(
        catalogue,
        record,
        editing=editing,
        worksheet=worksheet,
        distinct_from=distinct_from,
        came_as=came_as,
    )
    if not result.passed:
        return Outcome(result, None)
    findings = result.findings
    if editing:
        checked, record = record, amended(editing.record, record, load_profile(catalogue).agency)
        findings = _moved(findings, checked, record)
    entry = records.entry_of(record, findings, worksheet or (editing.worksheet if editing else ""))
    if editing is None:
        (number,) = writing.add(catalogue, [entry], action or "keyed")
    else:
        number = editing.number
        if record != editing.record:
            writing.revise(catalogue, [(number, entry)], action or "edited")
    for other in distinct_from:
        remember_distinct(catalogue, number, other)
    return Outcome(result, records.get(catalogue, number))


def _moved(findings: tuple[Finding, ...], checked: Record, stored: Record) -> tuple[Finding, ...]:
    """A 005 or an 040 that was added pushes the fields after it down."""
    added = [place for place, field in enumerate(stored.fields) if checked.first(field.tag) is None]
    places = [place for place in range(len(stored.fields)) if place not in added]
    return tuple(one if one.place is None else one._replace(place=places[one.place]) for one in findings)


def deletion_question(catalogue: Catalogue, stored: Stored) -> str:
    """What to ask before deleting it."""
    question = _("Delete record {number}, “{title}”, with its copies? History can restore it.")
    question = question.format(number=stored.number, title=summary.title(stored.record))
    if subscriptions.of_record(catalogue, stored.number):
        taken = _("It has a subscription, whose issues and claims are out of sight until it is restored.")
        question = f"{taken} {question}"
    awaited = [f"{o.number} ({o.branch} ×{o.outstanding})" for o in open_orders(catalogue, stored.number)]
    warning = _("It has open orders, which deleting it does not cancel: {orders}.")
    return f"{warning.format(orders=', '.join(awaited))} {question}" if awaited else question


@needs(Right.DELETE)
def delete(catalogue: Catalogue, stored: Stored) -> None:
    """Take a record out of the catalogue. Its versions stay, and its number is not given again."""
    with catalogue.transaction():
        require_current(catalogue, stored)
        writing.revise(catalogue, [(stored.number, None)], "deleted")


@needs(Right.KEY)
def restore(catalogue: Catalogue, version: Stored) -> Stored:
    """Bring back an earlier description, or a deleted record, as a new version. Copies and orders stay."""
    if version.deleted:
        raise AsientoError(_("That version is the deletion itself. Choose the one before it."))
    with catalogue.transaction():
        record = carrying.restored(catalogue, version)
        findings = records.findings(catalogue, version.number, version.version)
        if record != version.record:
            findings = check_record(record, version.worksheet)
        entry = records.entry_of(record, findings, version.worksheet)
        writing.revise(catalogue, [(version.number, entry)], "restored")
        return records.get(catalogue, version.number)


def require_current(catalogue: Catalogue, opened: Stored) -> None:
    if records.find(catalogue, opened.number) != opened:
        versions = records.history(catalogue, opened.number)
        if opened not in versions:
            raise RestoredError(versions[-1] if versions else replace(opened, record=Record()))
        if versions[-1] != opened:
            raise ConflictError(versions[-1])
