"""Changing many records as one change, undoing it, and finishing one that was interrupted."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial

from workstation.access.door import needs, require
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.holdings.awaited import as_orders_stand, awaited_records
from workstation.holdings.carrying import copy_fields, description, with_copies_of
from workstation.intake import batches, turns
from workstation.intake.batches import Done, Rewrite, rebased, rewrite
from workstation.intake.turns import Steps, Turns, no_steps
from workstation.language import M_, Message, _
from workstation.progress import Progress, unwatched
from workstation.store import changes, held, plans, records
from workstation.store.authority.reversals import Reversal
from workstation.store.catalogue import Catalogue
from workstation.store.changes import OvertakenError
from workstation.store.plans import Plan

__all__ = ["Done", "Rewrite", "rewrite"]

_UNDONE = "undone"
# Undoing an import deletes its records.
_TO_UNDO = {
    "import": Right.DELETE,
    "merge": Right.DELETE,
    "heading": Right.AUTHORITIES,
    "discard": Right.IMPORT,
}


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
    headings: Steps = no_steps,
) -> Done:
    """`begin` logs the change and returns it; `headings` is its work on the authority file.

    If either that or `progress` raises, what was written is taken back.
    """
    work = Turns(catalogue, headings)
    planned = rewrites(lambda done, of: progress(done, 3 * of))
    started = batches.start(catalogue, planned, lambda: work.begin(begin()), action)
    change = started.change or 0
    try:
        work.finish()
    except OvertakenError:
        raise
    except BaseException:
        with _left_for_later(catalogue, change):
            if action == _UNDONE:
                work.resume(change)
            else:
                _undo(catalogue, change, unwatched, around_edits=True, around_headings=True)
        if action != _UNDONE:
            raise
    if isinstance(started, Done):
        return started
    try:
        return _finish(catalogue, started, lambda done, of: progress(of + 2 * done, 3 * of))
    except AsientoError:
        raise
    except BaseException:
        # An undoing cannot be taken back, and later work on headings may forbid it.
        if action != _UNDONE:
            try:
                _undo(catalogue, change, unwatched, around_edits=True)
            except AsientoError:
                return _finish(catalogue, started, unwatched)
            raise
        return _finish(catalogue, started, unwatched)


@contextmanager
def _left_for_later(catalogue: Catalogue, change: int) -> Iterator[None]:
    try:
        yield
    except OvertakenError:
        raise
    except AsientoError as error:
        with suppress(AsientoError):
            plans.abandon(catalogue, change)
        words = _("{reason} Change {number} is half done. Opening the catalogue will finish or undo it.")
        raise AsientoError(words.format(reason=error, number=change)) from error


def _finish(catalogue: Catalogue, plan: Plan, progress: Progress) -> Done:
    with _left_for_later(catalogue, plan.change or 0):
        return batches.finish(catalogue, plan, progress)


def change_headings(catalogue: Catalogue, description: Message, steps: Steps) -> Done:
    """A change to the authority file alone."""
    begin = partial(changes.begin, catalogue, "heading", description)
    return change_records(catalogue, lambda _planning: (), begin, headings=steps)


def finish_abandoned(catalogue: Catalogue, progress: Progress = unwatched) -> list[str]:
    """Finish or take back the changes whose process died, and return what to tell a person."""
    told = []
    while not catalogue.read_only and plans.abandoned(catalogue):
        with catalogue.transaction():
            found = plans.abandoned(catalogue)
            taken = [plans.keep(catalogue, plan) for plan in found if plan.change == found[0].change]
        for plan in taken:
            if plan.change is None:
                plans.end(catalogue, plan)
        if taken and (change := taken[0].change):
            with _left_for_later(catalogue, change):
                told.append(_see_through(catalogue, change, progress))
    return told


def _see_through(catalogue: Catalogue, change: int, progress: Progress) -> str:
    """What remained to do in the authority file is known only of an undoing."""
    logged, done = changes.get(catalogue, change), ""
    for plan in sorted(plans.of_change(catalogue, change), key=lambda plan: plan.action != turns.ACTION):
        if plan.action != turns.ACTION:
            done = str(batches.finish(catalogue, plan, progress))
        elif logged.kind == "undo":
            Turns(catalogue, Reversal(catalogue, changes.undone_by(catalogue, change)).steps).resume(change)
        else:
            _undo(catalogue, change, progress, around_edits=True, around_headings=True)
            words = _("Change {number} ({change}) had been interrupted, and is now undone. Do it again.")
            return words.format(number=change, change=logged.description)
    words = _("Change {number} ({change}) had been interrupted, and is now finished. {done}")
    return words.format(number=change, change=logged.description, done=done).strip()


@needs(Right.CHANGE, Right.DELETE, Right.AUTHORITIES, Right.IMPORT)
def undo(
    catalogue: Catalogue, change: int, progress: Progress = unwatched, *, around_edits: bool = False
) -> Undone:
    """Put back what a change altered. Later work is never overwritten.

    An import is undone except for the records edited or ordered since. Any other change is undone whole or
    not at all; work on copies, and edits made while it was under way, do not stand in its way. With
    `around_edits` no edit does: it is kept, and a record is left only if the same field was changed.
    """
    require(catalogue, _TO_UNDO.get(changes.get(catalogue, change).kind, Right.CHANGE))
    finish_abandoned(catalogue)
    if plans.of_change(catalogue, change):
        raise AsientoError(
            _("Change {number} is still under way. Undo it when it ends.").format(number=change)
        )
    return _undo(catalogue, change, progress, around_edits)


def _undo(
    catalogue: Catalogue, change: int, progress: Progress, around_edits: bool, around_headings: bool = False
) -> Undone:
    def undoable() -> changes.Change:
        done = changes.get(catalogue, change)
        if done.undone_by or done.kind == "undo":
            raise AsientoError(_("Change {number} cannot be undone again.").format(number=change))
        return done

    def begin() -> int:
        undoing = changes.begin(catalogue, "undo", M_("Undo: {change}", change=undoable().description))
        held.undo(catalogue, change)
        changes.mark_undone(catalogue, change, undoing)
        for plan in cancelled:
            plans.keep(catalogue, plan)
        return undoing

    kind, left = undoable().kind, list[int]()
    cancelled = [plan._replace(change=None) for plan in plans.of_change(catalogue, change)]
    touched, headings = changes.touched(catalogue, change), Reversal(catalogue, change)

    def reversals(planning: Progress) -> Iterator[Rewrite]:
        meanwhile = set() if kind == "import" else changes.written_meanwhile(catalogue, change)
        awaited = awaited_records(catalogue)
        for place, (number, first, last) in enumerate(touched):
            planning(place, len(touched))
            versions = records.history(catalogue, number)
            current, after = versions[-1], versions[last - 1].record
            before = versions[first - 2].record if first > 1 and not versions[first - 2].deleted else None
            if before is None and current.deleted:
                continue
            if before is None and number in awaited:
                left.append(number)
            elif current.record == after:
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

    def rewrites(planning: Progress) -> Iterator[Rewrite]:
        parting = {number for number, _first, _last in touched} if kind == "merge" else ()
        for current, earlier in reversals(planning):
            yield current, earlier and as_orders_stand(catalogue, current, earlier, parting)
        if not around_headings and (obstacle := headings.obstacle()):
            words = _("The heading {heading} was changed afterwards, so nothing was undone.")
            raise AsientoError(words.format(heading=obstacle.text))

    done = change_records(catalogue, rewrites, begin, progress, _UNDONE, headings.steps)
    for plan in cancelled:
        plans.end(catalogue, plan)
    return Undone(done.records, (*left, *done.left))
