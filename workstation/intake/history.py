"""The versions of a record and the undoing of changes, in words."""

from typing import NamedTuple

from workstation.errors import AsientoError
from workstation.intake.batches import named
from workstation.intake.rewriting import Undone
from workstation.language import N_, _, format_count, ngettext
from workstation.matching.alignment import Row, align
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.changes import Change, recent
from workstation.store.records import deleted
from workstation.store.stored import Stored

__all__ = ["Change", "deleted", "recent"]

_ACTIONS = {
    "keyed": N_("keyed"), "imported": N_("imported"), "ordered": N_("ordered"), "edited": N_("edited"),
    "replaced": N_("replaced"), "merged": N_("merged"), "changed": N_("changed"),
    "restored": N_("restored"), "deleted": N_("deleted"), "undone": N_("undone"),
    "corrected": N_("corrected"),
}  # fmt: skip


class Revision(NamedTuple):
    version: Stored
    before: Record
    """Without fields if the record was new, or was out of the catalogue."""

    @property
    def action(self) -> str:
        if self.version.deleted and self.version.action == "merged":
            return _("merged away")
        return _(_ACTIONS.get(self.version.action, self.version.action))

    def differences(self) -> list[Row]:
        """Nothing for a record that came in or went out whole."""
        if self.version.deleted or not self.before.fields:
            return []
        return [row for row in align(self.before, self.version.record) if not row.same]


def revisions(catalogue: Catalogue, number: int) -> list[Revision]:
    """Oldest first."""
    versions = records.history(catalogue, number)
    if not versions:
        raise AsientoError(_("There is no record {number}.").format(number=number))
    before = [Record(), *(version.record for version in versions[:-1])]
    return [Revision(*pair) for pair in zip(versions, before, strict=True)]


def restorable(catalogue: Catalogue, version: Stored) -> Stored:
    """What choosing a version brings back: for a deletion, the version before it."""
    versions = records.history(catalogue, version.number)
    if version.deleted:
        return versions[version.version - 2]
    if version == versions[-1]:
        raise AsientoError(_("That is the current version."))
    return version


def moment(at: str) -> str:
    """To the minute, in the time of the place where the work was done."""
    return at[:16].replace("T", " ")


def change_cells(done: Change) -> tuple[str, ...]:
    """Its number, when, who, how many records, and what."""
    what = f"[{_('undone')}] {done.description}" if done.undone_by else str(done.description)
    return str(done.id), moment(done.at), done.operator, format_count(done.records), what


def restored_report(version: Stored) -> str:
    report = _("Record {number} is back as it was in version {version}.")
    return report.format(number=version.number, version=version.version)


def undone_report(change: int, undone: Undone) -> str:
    report = _("Change {number} is undone.").format(number=change)
    if undone.left:
        kept = ngettext(
            "{count} record was changed afterwards and is kept: {numbers}",
            "{count} records were changed afterwards and are kept: {numbers}",
            len(undone.left),
        )
        report += " " + kept.format(count=format_count(len(undone.left)), numbers=named(undone.left))
    return report
