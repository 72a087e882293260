"""Mending the copies of a record that was held because of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from workstation.errors import AsientoError
from workstation.holdings.numbers import codes_in, free_inventory
from workstation.holdings.rules import Claims
from workstation.language import N_, _
from workstation.record.copies import copies, copy_field, copy_of, copy_places, inventory_key
from workstation.record.marc import Record
from workstation.store.catalogue import Catalogue

_NOT_AT_FAULT = {
    "inventory": N_("None of its inventory numbers is repeated."),
    "barcode": N_("None of its barcodes is repeated."),
    "status": N_("None of its copies has an unknown status."),
}


def mended_copies(
    catalogue: Catalogue,
    record: Record,
    given: Mapping[str, Sequence[str]] | None = None,
    *,
    freeing: bool = False,
) -> Record:
    """Put the values `given` for each part, in their order, where that part is at fault.

    With `freeing`, a repeated inventory number becomes the next free one and a repeated barcode is dropped.
    """
    faults = Claims(catalogue).faults(copies(record), None)
    values = {part: iter(listed) for part, listed in (given or {}).items() if listed}
    for part in sorted(values.keys() - {fault.part for fault in faults}):
        raise AsientoError(_(_NOT_AT_FAULT[part]))
    if freeing:
        values |= {"inventory": free_inventory(catalogue, codes_in(record)), "barcode": iter(str, None)}
    places = copy_places(record)
    for fault in faults:
        if (value := next(values.get(fault.part, iter(())), None)) is not None:
            field = record.fields[places[fault.position]]
            copy = copy_of(field)
            if fault.part == "inventory" and inventory_key(copy.barcode) == inventory_key(copy.inventory):
                copy = replace(copy, barcode="")
            mended = copy_field(replace(copy, **{str(fault.part): value}), field)
            record = record.replacing(places[fault.position], mended)
    return record
