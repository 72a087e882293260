"""Settling the records that an import held: accept, fix, merge or discard."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from workstation.checks.articles import nonfiling_count
from workstation.checks.finding import Finding
from workstation.checks.record import check_record
from workstation.errors import AsientoError
from workstation.intake.clearance import clearance
from workstation.intake.duplicates import find_matches, remember_distinct
from workstation.intake.inventory import inventory_findings, renumbered
from workstation.intake.merging import merged_entry, refuse_unfit
from workstation.intake.saving import Outcome
from workstation.language import M_, _
from workstation.record.copies import copies
from workstation.record.marc import Field, Record
from workstation.record.summary import language_code
from workstation.store import changes, held, records
from workstation.store.catalogue import Catalogue
from workstation.store.held import Held
from workstation.store.indexes.copies import free_inventory
from workstation.store.stored import Stored


def counterpart(catalogue: Catalogue, waiting: Held) -> Stored | None:
    """The record it clashed with, or the one that record has since been merged into."""
    return None if waiting.match is None else records.survivor(catalogue, waiting.match)


def accept(catalogue: Catalogue, held_id: int, *, renumber: bool = False) -> int:
    """Let it in as a record of its own and return its number. `renumber` frees its inventory numbers."""
    with catalogue.transaction():
        waiting = held.get(catalogue, held_id)
        record = waiting.record
        if renumber and inventory_findings(catalogue, record):
            record = with_inventory(catalogue, record)
        refuse_unfit(catalogue, record)
        other = counterpart(catalogue, waiting) if waiting.reason == "duplicate" else None
        return _admit(catalogue, waiting, record, check_record(record), "", [other.number] if other else [])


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
        record = renumbered(catalogue, record, proposed_inventory)
        as_it_came = Stored(0, 0, waiting.record, worksheet, "imported", "", "", None)
        matches = [match for match in find_matches(catalogue, record) if match.number not in distinct_from]
        checked = clearance(catalogue, record, editing=as_it_came, worksheet=worksheet)
        result = replace(checked, matches=tuple(matches))
        if not result.passed:
            return Outcome(result, None)
        number = _admit(catalogue, waiting, record, result.findings, worksheet, distinct_from)
        return Outcome(result, records.get(catalogue, number))


def _admit(
    catalogue: Catalogue,
    waiting: Held,
    record: Record,
    findings: Sequence[Finding],
    worksheet: str,
    distinct_from: Collection[int],
) -> int:
    entry = records.entry_of(record, [*waiting.repairs, *findings], worksheet)
    # It stays part of its import, so undoing that takes it out with the rest.
    (number,) = records.add(catalogue, [entry], "imported", waiting.change)
    held.settle(catalogue, waiting.id, "accepted")
    for other in distinct_from:
        remember_distinct(catalogue, number, other)
    return number


def merge_held(catalogue: Catalogue, held_id: int, survivor: Stored, merged: Record) -> int:
    """Give a record of the catalogue what the held one adds. Returns the change."""
    with catalogue.transaction():
        entry = merged_entry(catalogue, survivor, merged)
        description = M_("Merge of held record {held} into {number}", held=held_id, number=survivor.number)
        change = changes.begin(catalogue, "merge", description)
        held.settle(catalogue, held_id, "merged", change)
        records.revise(catalogue, [(survivor.number, entry)], "merged", change)
    return change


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


def waiting_ids(catalogue: Catalogue) -> list[int]:
    ids: list[int] = []
    while page := held.waiting(catalogue, 1000, len(ids)):
        ids += [waiting.id for waiting in page]
    return ids


def with_title(record: Record, title: str) -> Record:
    old = record.first("245")
    indicators = f"{int(bool(record.first('100', '110', '111', '130')))}"
    indicators += str(nonfiling_count(title, language_code(record)))
    rest = [(code, value) for code, value in old.subfields if code != "a"] if old else []
    return record.without("245").adding(Field.data("245", indicators, [("a", title), *rest]))


def with_inventory(catalogue: Catalogue, record: Record, numbers: Sequence[str] = ()) -> Record:
    """Give these numbers, or else the next free ones, to the copies whose own are taken."""
    own = {copy.inventory for copy in copies(record)}
    free = (number for number in free_inventory(catalogue) if number not in own)
    places = [finding.place for finding in inventory_findings(catalogue, record) if finding.place is not None]
    if not places:
        raise AsientoError(_("None of its inventory numbers is repeated."))
    for place, number in zip(places, numbers or free, strict=False):
        field = record.fields[place]
        code = "i" if field.tag == "952" and field.get("i") else "p"
        subfields = [(each, number if each == code else value) for each, value in field.subfields]
        record = record.replacing(place, field.with_subfields(subfields))
    return record
