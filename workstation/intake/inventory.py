"""An inventory number belongs to one copy."""

from collections.abc import Collection

from workstation.checks.finding import Finding
from workstation.language import M_, Message
from workstation.record.copies import copy_of, copy_places, inventory_key
from workstation.record.marc import Record
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import copies


def repeated_within(inventory: str) -> Message:
    return M_("Inventory number {inventory} is on two copies of this record.", inventory=inventory)


def already_taken(inventory: str, holder: int) -> Message:
    return M_(
        "Inventory number {inventory} already belongs to record {number}.", inventory=inventory, number=holder
    )


def inventory_findings(
    catalogue: Catalogue, record: Record, number: int | None = None, releasing: Collection[int] = ()
) -> list[Finding]:
    """Inventory numbers used twice. Records in `releasing` give theirs up in the same transaction."""
    findings = []
    seen = set()
    for place in copy_places(record):
        field = record.fields[place]
        inventory = copy_of(field).inventory
        if not (key := inventory_key(inventory)):
            continue
        holder = copies.holder(catalogue, inventory)
        message = None
        if key in seen:
            message = repeated_within(inventory)
        elif holder is not None and holder != number and holder not in releasing:
            message = already_taken(inventory, holder)
        if message:
            findings.append(Finding("inventory-repeated", "error", field.tag, message, place, "p"))
        seen.add(key)
    return findings


def renumbered(catalogue: Catalogue, record: Record, proposed: str) -> Record:
    """Give the next free number to a copy whose proposed one another terminal took meanwhile."""
    if not proposed or copies.holder(catalogue, proposed) is None:
        return record
    for place, field in enumerate(record.fields):
        if field.tag == "852" and field.get("p") == proposed:
            own = {inventory_key(other.get("p")) for other in record.all("852")}
            free = next(number for number in copies.free_inventory(catalogue) if number not in own)
            subfields = [(code, free if code == "p" else value) for code, value in field.subfields]
            return record.replacing(place, field.with_subfields(subfields))
    return record
