"""Adding, changing and removing a record's copies."""

from collections.abc import Sequence
from dataclasses import replace

from workstation.acquisitions import parties
from workstation.errors import AsientoError
from workstation.intake.saving import Outcome, save
from workstation.language import _
from workstation.record import summary
from workstation.record.copies import ON_ORDER, STATUSES, Copy, copies, copy_field, copy_places, inventory_key
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.documents import directory
from workstation.store.indexes import copies as copy_index
from workstation.store.stored import Stored


def find_copy(catalogue: Catalogue, code: str, barcode_first: bool = False) -> tuple[Stored, int] | None:
    """The record and the position among its copies, by inventory number or else by barcode."""
    ways = [(copy_index.holder, "inventory"), (copy_index.barcode_holder, "barcode")]
    for holder, attribute in reversed(ways) if barcode_first else ways:
        if number := holder(catalogue, code):
            stored = records.get(catalogue, number)
            codes = [inventory_key(getattr(copy, attribute)) for copy in copies(stored.record)]
            return stored, codes.index(inventory_key(code))
    return None


def require_copy(catalogue: Catalogue, code: str) -> tuple[Stored, int]:
    if found := find_copy(catalogue, code):
        return found
    raise AsientoError(_("No copy has the inventory number or barcode '{code}'.").format(code=code))


def with_new_copies(catalogue: Catalogue, record: Record, new: Sequence[Copy]) -> Record:
    """A copy without an inventory number gets the next one, and without a call number the work's."""
    taken = {inventory_key(copy.inventory) for copy in new}
    free = (number for number in copy_index.free_inventory(catalogue) if number not in taken)
    for copy in new:
        complete = replace(
            _checked(catalogue, record, copy, Copy()),
            inventory=copy.inventory or next(free),
            call_number=copy.call_number or summary.call_number(record),
        )
        record = record.adding(copy_field(complete))
    return record


def add_copies(catalogue: Catalogue, number: int, new: Sequence[Copy]) -> list[Copy]:
    with catalogue.transaction():
        stored = records.get(catalogue, number)
        after = commit(catalogue, stored, with_new_copies(catalogue, stored.record, new))
        return [copy for copy in copies(after.record) if copy not in copies(stored.record)]


def change_copy(catalogue: Catalogue, stored: Stored, position: int, copy: Copy) -> Stored:
    record = stored.record
    place = copy_places(record)[position]
    with catalogue.transaction():
        copy = _checked(catalogue, record, copy, _not_on_order(record, position))
        return commit(catalogue, stored, record.replacing(place, copy_field(copy, record.fields[place])))


def remove_copy(catalogue: Catalogue, stored: Stored, position: int) -> Stored:
    _not_on_order(stored.record, position)
    return commit(catalogue, stored, stored.record.replacing(copy_places(stored.record)[position]))


def commit(catalogue: Catalogue, stored: Stored, record: Record, action: str = "") -> Stored:
    return saved(save(catalogue, record, editing=stored, action=action))


def saved(outcome: Outcome) -> Stored:
    """The record that intake let in, or its reasons as an error."""
    if outcome.saved is None:
        reasons = [str(finding.message) for finding in outcome.review.errors]
        reasons += [
            _("It seems to duplicate record {number}.").format(number=m.number)
            for m in outcome.review.matches
        ]
        raise AsientoError(" ".join(reasons))
    return outcome.saved


def _not_on_order(record: Record, position: int) -> Copy:
    copy = copies(record)[position]
    if copy.status == ON_ORDER and not copy.inventory:
        raise AsientoError(_("That line stands for an open order. Receive or cancel the order instead."))
    return copy


def _checked(catalogue: Catalogue, record: Record, copy: Copy, before: Copy) -> Copy:
    """Only what changes is checked: an imported copy may have another library's branch or status."""
    if copy.status == "available":
        copy = replace(copy, status="")
    if copy.status != before.status and copy.status not in STATUSES:
        choices = ", ".join(status or "available" for status in STATUSES)
        raise AsientoError(
            _("The status is one of {choices}, not '{value}'.").format(choices=choices, value=copy.status)
        )
    if copy.branch and copy.branch != before.branch and directory.branches(catalogue):
        copy = replace(copy, branch=parties.branch(catalogue, copy.branch).code)
    barcode = inventory_key(copy.barcode)
    if barcode and barcode != inventory_key(before.barcode):
        own = {inventory_key(other.barcode) for other in copies(record)}
        if barcode in own or copy_index.barcode_holder(catalogue, barcode):
            raise AsientoError(
                _("Barcode {barcode} is already on another copy.").format(barcode=copy.barcode)
            )
    return copy
