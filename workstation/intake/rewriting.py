"""Changing many records as one change, undoing it, and finishing one that was interrupted."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from workstation.errors import AsientoError
from workstation.holdings.carrying import copy_fields, description, with_copies_of
from workstation.intake import batches
from workstation.intake.batches import Done, Rewrite, rebased, rewrite
from workstation.language import M_, _
from workstation.progress import Progress, unwatched
from workstation.store import changes, held, plans, records
from workstation.store.authority import authorities
from workstation.store.catalogue import Catalogue
from workstation.store.plans import Plan

__all__ = ["Done", "Rewrite", "rewrite"]

_UNDONE = "undone"


@dataclass(frozen=True, slots=True)
class Undone:
    restored: int
    left: tuple[int, ...]
    """Records that were edited since, and so were kept."""


class EditedSinceError(AsientoError):
    """An undoing was refused, and would go ahead with `around_edits`."""


def change_records(
    catalogue: Catalogue,
    rewrites: Callable[[Progress], Iterable[Rewrite]],
    begin: Callable[[], int],
    progress: Progress = unwatched,
    action: str = "changed",
) -> Done:
    """`begin` logs the change and returns it. If `progress` raises, what was written is taken back."""
    started = batches.start(catalogue, rewrites(lambda done, of: progress(done, 3 * of)), begin, action)
    if isinstance(started, Done):
        return started
    try:
        return _finish(catalogue, started, lambda done, of: progress(of + 2 * done, 3 * of))
    except AsientoError:
        raise
    except BaseException:
        # An undoing cannot be taken back, and later work on headings may forbid it.
        if action != _UNDONE and started.change:
            try:
                _undo(catalogue, started.change, unwatched, around_edits=True, cancelled=started)
            except AsientoError:
                return _finish(catalogue, started, unwatched)
            raise
        return _finish(catalogue, started, unwatched)


def _finish(catalogue: Catalogue, plan: Plan, progress: Progress) -> Done:
    try:
        return batches.finish(catalogue, plan, progress)
    except AsientoError as error:
        with suppress(AsientoError):
            plans.abandon(catalogue, plan)
        words = _(
            "{reason} Change {number} is half done. It will be finished when the catalogue is next opened."
        )
        raise AsientoError(words.format(reason=error, number=plan.change)) from error


def finish_abandoned(catalogue: Catalogue, progress: Progress = unwatched) -> list[str]:
    """Finish the changes whose process died, and return what to tell a person."""
    told = []
    while not catalogue.read_only and plans.abandoned(catalogue):
        with catalogue.transaction():
            taken = [plans.keep(catalogue, plan) for plan in plans.abandoned(catalogue)[:1]]
        for plan in taken:
            if plan.change is None:
                plans.end(catalogue, plan)
                continue
            done = _finish(catalogue, plan, progress)
            words = _("Change {number} ({change}) had been interrupted, and is now finished. {done}")
            what = changes.get(catalogue, plan.change).description
            told.append(words.format(number=plan.change, change=what, done=done))
    return told


def undo(
    catalogue: Catalogue, change: int, progress: Progress = unwatched, *, around_edits: bool = False
) -> Undone:
    """Put back what a change altered. Later work is never overwritten.

    An import is undone except for the records edited since. Any other change is undone whole or not at all;
    work on copies, and edits made while it was under way, do not stand in its way. With `around_edits` no
    edit does: it is kept, and a record is left only if the same field was changed.
    """
    finish_abandoned(catalogue)
    if plans.is_under_way(catalogue, change):
        raise AsientoError(
            _("Change {number} is still under way. Undo it when it ends.").format(number=change)
        )
    return _undo(catalogue, change, progress, around_edits)


def _undo(
    catalogue: Catalogue, change: int, progress: Progress, around_edits: bool, cancelled: Plan | None = None
) -> Undone:
    def undoable() -> changes.Change:
        done = changes.get(catalogue, change)
        if done.undone_by or done.kind == "undo":
            raise AsientoError(_("Change {number} cannot be undone again.").format(number=change))
        return done

    def begin() -> int:
        undoing = changes.begin(catalogue, "undo", M_("Undo: {change}", change=undoable().description))
        held.undo(catalogue, change)
        authorities.undo(catalogue, change, undoing)
        changes.mark_undone(catalogue, change, undoing)
        if cancelled:
            plans.keep(catalogue, cancelled._replace(change=None))
        return undoing

    kind, left = undoable().kind, list[int]()

    def reversals(planning: Progress) -> Iterator[Rewrite]:
        touched = changes.touched(catalogue, change)
        meanwhile = set() if kind == "import" else changes.written_meanwhile(catalogue, change)
        for place, (number, first, last) in enumerate(touched):
            planning(place, len(touched))
            versions = records.history(catalogue, number)
            current, after = versions[-1], versions[last - 1].record
            before = versions[first - 2].record if first > 1 and not versions[first - 2].deleted else None
            if before is None and current.deleted:
                continue
            if current.record == after:
                yield current, before
            elif (
                kind != "import"
                and before
                and description(current.record) == description(after)
                and (copy_fields(before) == copy_fields(after))
            ):
                yield current, with_copies_of(current.record, before)
            elif around_edits or (number, current.version) in meanwhile:
                if found := rebased(after, before, current):
                    yield found
                else:
                    left.append(number)
            elif kind == "import":
                left.append(number)
            else:
                words = _("Record {number} was changed afterwards, so nothing was undone.")
                raise EditedSinceError(words.format(number=number))

    done = change_records(catalogue, reversals, begin, progress, _UNDONE)
    if cancelled:
        plans.end(catalogue, cancelled._replace(change=None))
    return Undone(done.records, (*left, *done.left))
