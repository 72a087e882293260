"""Changing many records in one transaction, and undoing it."""

from collections.abc import Iterable
from dataclasses import dataclass

from workstation.errors import AsientoError
from workstation.holdings import writing
from workstation.intake.fitness import fit_entry
from workstation.language import M_, _
from workstation.parallel import chunks
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.store import changes, held, records
from workstation.store.authority import authorities
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

Rewrite = tuple[Stored, Record | None]
"""A record as it stands, and what it becomes; None deletes it."""


@dataclass(frozen=True, slots=True)
class Undone:
    restored: int
    left: tuple[int, ...]
    """Imported records that were edited since, and so were kept."""


def rewrite(catalogue: Catalogue, rewrites: Iterable[Rewrite], change: int, action: str = "changed") -> int:
    """Apply all or none, and return how many. Read the records inside the same transaction."""
    total = 0
    with catalogue.transaction():
        for chunk in chunks(((old, new) for old, new in rewrites if new != old.record), 500):
            try:
                revisions = [
                    (old.number, fit_entry(new, old.number, old.worksheet) if new else None)
                    for old, new in chunk
                ]
                writing.revise(catalogue, revisions, action, change)
            except writing.UnfitError as error:
                words = _("Nothing was changed, because of record {number}. {reason}")
                raise AsientoError(words.format(number=error.number, reason=error)) from error
            total += len(chunk)
    return total


def undo(catalogue: Catalogue, change: int, progress: Progress = unwatched) -> Undone:
    """Put back what a change altered. Later work is never overwritten.

    An import is undone except for the records edited since. Any other change is undone whole or not at all.
    """
    with catalogue.transaction():
        done = changes.get(catalogue, change)
        if done.undone_by or done.kind == "undo":
            raise AsientoError(_("Change {number} cannot be undone again.").format(number=change))
        undoing = changes.begin(catalogue, "undo", M_("Undo: {change}", change=done.description))
        left: list[int] = []

        def reversals() -> Iterable[Rewrite]:
            touched = changes.touched(catalogue, change)
            for place, (number, first, last) in enumerate(touched):
                progress(place, len(touched))
                versions = records.history(catalogue, number)
                current, before = versions[-1], versions[first - 2] if first > 1 else None
                restored = None if before is None or before.deleted else before.record
                if restored is None and current.deleted:
                    continue
                if current.record == versions[last - 1].record:
                    yield current, restored
                elif done.kind == "import":
                    left.append(number)
                else:
                    raise AsientoError(
                        _("Record {number} was changed afterwards, so nothing was undone.").format(
                            number=number
                        )
                    )

        restored = rewrite(catalogue, reversals(), undoing, "undone")
        held.undo(catalogue, change)
        authorities.undo(catalogue, change, undoing)
        changes.mark_undone(catalogue, change, undoing)
    return Undone(restored, tuple(left))
