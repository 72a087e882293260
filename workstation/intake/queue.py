"""Settling the records that an import held: accept, fix, merge or discard."""

from collections.abc import Collection, Iterator, Sequence

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.checks.articles import nonfiling_count
from workstation.holdings import writing
from workstation.holdings.carrying import with_copies_of
from workstation.holdings.mending import mended_copies
from workstation.holdings.numbers import renumbered
from workstation.intake.clearance import clearance
from workstation.intake.duplicates import remember_distinct
from workstation.intake.fitness import fit_entry
from workstation.intake.merging import merged_entry
from workstation.intake.saving import Outcome, save
from workstation.language import M_, N_
from workstation.record.marc import Field, Record
from workstation.record.summary import language_code
from workstation.store import changes, held, records
from workstation.store.catalogue import Catalogue
from workstation.store.held import Held, count, get, waiting
from workstation.store.records import Entry
from workstation.store.stored import Stored

__all__ = ["Held", "count", "get", "waiting"]

REASONS = {
    "title": N_("no title"), "inventory": N_("inventory"), "barcode": N_("barcode"), "status": N_("status"),
    "duplicate": N_("duplicate"), "edited": N_("edited"),
}  # fmt: skip


def counterpart(catalogue: Catalogue, waiting: Held) -> Stored | None:
    """The record it clashed with, or the one that record has since been merged into."""
    return None if waiting.match is None else records.survivor(catalogue, waiting.match)


def _corrected_by(catalogue: Catalogue, waiting: Held) -> Stored | None:
    return counterpart(catalogue, waiting) if waiting.reason == "edited" else None


@needs(Right.IMPORT)
def accept(catalogue: Catalogue, held_id: int, *, renumber: bool = False) -> int:
    """Let it in as a record of its own and return its number. `renumber` frees its repeated codes.

    A held correction takes the place of its record's description instead.
    """
    with catalogue.transaction():
        waiting = held.get(catalogue, held_id)
        if target := _corrected_by(catalogue, waiting):
            merge_held(catalogue, held_id, target, with_copies_of(target.record, waiting.record))
            return target.number
        record = mended_copies(catalogue, waiting.record, freeing=renumber)
        entry = fit_entry(record, None, "", waiting.repairs)
        other = counterpart(catalogue, waiting) if waiting.reason == "duplicate" else None
        return _admit(catalogue, waiting, entry, [other.number] if other else [])


@needs(Right.IMPORT)
def save_fixed(
    catalogue: Catalogue,
    held_id: int,
    record: Record,
    *,
    worksheet: str = "",
    distinct_from: Collection[int] = (),
    proposed_inventory: str = "",
) -> Outcome:
    """Let in a mended version if it passes. The faults it came with do not block it; new ones do."""
    with catalogue.transaction():
        waiting = held.get(catalogue, held_id)
        if target := _corrected_by(catalogue, waiting):
            record = with_copies_of(target.record, record)
            if (outcome := save(catalogue, record, editing=target, distinct_from=distinct_from)).saved:
                held.settle(catalogue, held_id, "merged")
            return outcome
        record = renumbered(catalogue, record, proposed_inventory)
        result = clearance(
            catalogue, record, worksheet=worksheet, distinct_from=distinct_from, came_as=waiting.record
        )
        if not result.passed:
            return Outcome(result, None)
        entry = records.entry_of(record, [*waiting.repairs, *result.findings], worksheet)
        number = _admit(catalogue, waiting, entry, distinct_from)
        return Outcome(result, records.get(catalogue, number))


@needs(Right.IMPORT)
def fix(
    catalogue: Catalogue,
    held_id: int,
    title: str = "",
    distinct_from: Collection[int] = (),
    **given: Sequence[str],
) -> Outcome:
    """`save_fixed` with a title, and with values for the parts of its copies that are at fault."""
    with catalogue.transaction():
        record = held.get(catalogue, held_id).record
        record = mended_copies(
            catalogue, with_title(record, title.strip()) if title.strip() else record, given
        )
        ruled_out = [records.get(catalogue, number).number for number in distinct_from]
        return save_fixed(catalogue, held_id, record, distinct_from=ruled_out)


def _admit(catalogue: Catalogue, waiting: Held, entry: Entry, distinct_from: Collection[int]) -> int:
    # It stays part of its import, so undoing that takes it out with the rest.
    (number,) = writing.add(catalogue, [entry], "imported", waiting.change)
    held.settle(catalogue, waiting.id, "accepted")
    for other in distinct_from:
        remember_distinct(catalogue, number, other)
    return number


@needs(Right.IMPORT)
def merge_held(catalogue: Catalogue, held_id: int, survivor: Stored, merged: Record) -> int:
    """Give a record of the catalogue what the held one adds. Returns the change."""
    with catalogue.transaction():
        entry = merged_entry(catalogue, survivor, merged)
        description = M_("Merge of held record {held} into {number}", held=held_id, number=survivor.number)
        change = changes.begin(catalogue, "merge", description)
        held.settle(catalogue, held_id, "merged", change)
        writing.revise(catalogue, [(survivor.number, entry)], "merged", change)
    return change


@needs(Right.IMPORT)
def discard(catalogue: Catalogue, held_ids: Sequence[int]) -> int:
    """Take records off the queue, all or none. Returns the change, whose undoing brings them back."""
    description = M_("Discarding of {count} held records", count=len(held_ids))
    if len(held_ids) == 1:
        description = M_("Discarding of held record {held}", held=held_ids[0])
    with catalogue.transaction():
        change = changes.begin(catalogue, "discard", description)
        for held_id in held_ids:
            held.settle(catalogue, held_id, "discarded", change)
    return change


def every(catalogue: Catalogue) -> Iterator[Held]:
    """Oldest first, as the queue stands at one moment."""
    with catalogue.snapshot():
        for offset in range(0, held.count(catalogue), 1000):
            yield from held.waiting(catalogue, 1000, offset)


def waiting_ids(catalogue: Catalogue) -> list[int]:
    return [each.id for each in every(catalogue)]


def with_title(record: Record, title: str) -> Record:
    old = record.first("245")
    indicators = f"{int(bool(record.first('100', '110', '111', '130')))}"
    indicators += str(nonfiling_count(title, language_code(record)))
    rest = [(code, value) for code, value in old.subfields if code != "a"] if old else []
    return record.without("245").adding(Field.data("245", indicators, [("a", title), *rest]))
