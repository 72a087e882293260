"""Writing a change to many records in batches, so that no save waits for more than one of them.

The whole change is worked out and stored as a plan first, without the lock; a refusal, a cancellation or a
crash until then changes nothing. From the moment it is logged, any process can finish it from the plan.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain, islice

from workstation.errors import AsientoError
from workstation.holdings import writing
from workstation.holdings.writing import Revision, UnfitError
from workstation.intake.fitness import fit_entry, refuse_untitled
from workstation.intake.reconciling import reconciled
from workstation.language import _, format_count, ngettext
from workstation.parallel import chunks
from workstation.progress import Progress, unwatched
from workstation.record.authority import Authority
from workstation.record.control import amended, marked_like
from workstation.record.copies import copies
from workstation.record.marc import Record
from workstation.settings.profile import load_profile
from workstation.store import changes, plans, records
from workstation.store.catalogue import Catalogue
from workstation.store.plans import Plan, Step
from workstation.store.stored import Stored

Rewrite = tuple[Stored, Record | None]
"""A record as it stands, and what it becomes; None deletes it."""

BATCH = 100
"""Records to a transaction."""
_MOST_NAMED = 10


@dataclass(frozen=True, slots=True)
class Done:
    change: int
    records: int
    authority: Authority | None = None
    left: tuple[int, ...] = ()
    """Records in which somebody changed the same thing while the work went on. Their version stands."""

    def __str__(self) -> str:
        line = ngettext("{count} record changed.", "{count} records changed.", self.records)
        said = [line.format(count=format_count(self.records))]
        if self.left:
            kept = _("Left as somebody saved them meanwhile: {count} ({numbers}).")
            said.append(kept.format(count=format_count(len(self.left)), numbers=named(self.left)))
        return " ".join(said)


def named(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers[:_MOST_NAMED])) + "…" * (len(numbers) > _MOST_NAMED)


@contextmanager
def _whole_or_nothing() -> Iterator[None]:
    try:
        yield
    except UnfitError as error:
        words = _("Nothing was changed, because of record {number}. {reason}")
        raise AsientoError(words.format(number=error.number, reason=error)) from error


def _revision(catalogue: Catalogue, old: Stored, new: Record | None, action: str) -> Revision:
    if new and action != "undone":
        new = amended(old.record, new, load_profile(catalogue).agency)
    return old.number, fit_entry(new, old.number, old.worksheet) if new else None


def rewrite(catalogue: Catalogue, rewrites: Iterable[Rewrite], change: int, action: str = "changed") -> int:
    """Change a few records, all or none, and return how many. Read them inside the same transaction."""
    with _whole_or_nothing():
        revisions = [_revision(catalogue, old, new, action) for old, new in rewrites if new != old.record]
        writing.revise(catalogue, revisions, action, change)
    return len(revisions)


def rebased(base: Record, wanted: Record | None, current: Stored) -> Rewrite | None:
    """What was wanted of `base`, applied to a later version. None if that changed the same thing."""
    if current.record == base:
        return current, wanted
    if wanted is None or current.deleted or not base.fields:
        return None
    merged = reconciled(base, marked_like(base, wanted), current.record)
    return None if merged.contested else (current, merged.record)


def _as_things_stand(
    catalogue: Catalogue, number: int, version: int, wanted: Record | None
) -> Rewrite | None:
    if (current := records.find(catalogue, number)) and current.version == version:
        return current, wanted
    versions = records.history(catalogue, number)
    return rebased(versions[version - 1].record, wanted, versions[-1])


def start(
    catalogue: Catalogue, rewrites: Iterable[Rewrite], begin: Callable[[], int], action: str
) -> Done | Plan:
    """Work the change out, then call `begin`, which logs it and writes whatever else belongs to it.

    A change of one batch is done there and then. A longer one is left for `finish`.
    """
    batches = chunks(((old, new) for old, new in rewrites if new != old.record), BATCH)
    first = list(islice(batches, 2))
    if len(first) < 2:
        with catalogue.transaction(), _whole_or_nothing():
            change, current = begin(), []
            for old, new in chain(*first):
                if not (found := _as_things_stand(catalogue, old.number, old.version, new)):
                    raise UnfitError(old.number, _("Somebody changed it meanwhile."))
                current.append(found)
            return Done(change, rewrite(catalogue, current, change, action))
    plan, steps = plans.keep(catalogue, Plan(0, None, action)), 0
    try:
        for batch in chain(first, batches):
            _refuse_unfit(catalogue, batch, action)
            plans.add(catalogue, plan, batch)
            steps += len(batch)
        with catalogue.transaction():
            if plans.remaining(catalogue, plan) != steps:
                raise AsientoError(_("The work stood still for too long. Nothing was changed; do it again."))
            return plans.keep(catalogue, plan._replace(change=begin()))
    except BaseException:
        with suppress(AsientoError):
            plans.drop_unless_begun(catalogue, plan)
        raise


def _refuse_unfit(catalogue: Catalogue, batch: Sequence[Rewrite], action: str) -> None:
    with _whole_or_nothing():
        for old, new in batch:
            if new:
                refuse_untitled(new, old.number)
        if any(not new or copies(new) != copies(old.record) for old, new in batch):
            revisions = [_revision(catalogue, old, new, action) for old, new in batch]
            writing.refuse_faults(catalogue, revisions, action)
            writing.refuse_losses(catalogue, revisions, action)


def finish(catalogue: Catalogue, plan: Plan, progress: Progress = unwatched) -> Done:
    assert plan.change
    total, done, left = plans.remaining(catalogue, plan), 0, list[int]()
    while steps := plans.next_steps(catalogue, plan, BATCH):
        progress(done + len(left), total)
        # Checking and indexing take longest, and are done while others can write.
        ready = {step.id: _prepared(catalogue, step, plan.action) for step in steps}
        with catalogue.transaction():
            steps = [step for step in plans.next_steps(catalogue, plan, BATCH) if step.id in ready]
            revisions = {}
            for step in steps:
                seen, revision = ready[step.id]
                if seen != records.latest_version(catalogue, step.number):
                    _seen, revision = _prepared(catalogue, step, plan.action)
                if revision:
                    revisions[step.number] = revision
            _write_the_fit(catalogue, plan, revisions)
            if steps:
                plans.strike_off(catalogue, plan, steps[-1])
        done += len(revisions)
        left += [step.number for step in steps if step.number not in revisions]
        catalogue.give_way()
    changes.require(catalogue, plan.change)
    plans.end(catalogue, plan)
    return Done(plan.change, done, left=tuple(left))


def _prepared(catalogue: Catalogue, step: Step, action: str) -> tuple[int, Revision | None]:
    """The record's latest version, and the revision for it if there can be one."""
    seen = records.latest_version(catalogue, step.number)
    with suppress(UnfitError):
        if found := _as_things_stand(catalogue, *step[1:]):
            return seen, _revision(catalogue, *found, action)
    return seen, None


def _write_the_fit(catalogue: Catalogue, plan: Plan, revisions: dict[int, Revision]) -> None:
    """Takes out those that later work has made unfit. `revise` refuses before it writes anything."""
    while True:
        try:
            return writing.revise(catalogue, list(revisions.values()), plan.action, plan.change)
        except UnfitError as error:
            del revisions[error.number or 0]
