"""Making the register from the versions of a format-1 catalogue, which had none."""

from collections import defaultdict
from collections.abc import Iterator

from workstation.language import _, format_count
from workstation.record.copies import ON_ORDER, codes, inventory_key, registered_copies, serial_of
from workstation.record.marc import FIELD_END, Record
from workstation.store import register
from workstation.store.acquisitions import orders
from workstation.store.database import Database
from workstation.store.register import Registered

_MOST_NAMED = 10


def register_copies(catalogue: Database) -> Iterator[str]:
    """A copy was received when it first stood in a version, or on the date of the delivery that added it."""
    delivered: dict[tuple[int | None, str], list[tuple[str, int]]] = defaultdict(list)
    for delivery, order in sorted(orders.deliveries_between(catalogue, "", ""), key=lambda d: -d[0].number):
        delivered[order.record, order.branch] += [(delivery.date, order.number)] * delivery.copies
    arrivals: dict[tuple[int, str], tuple[str, int | None]] = {}
    for number, action, at, marc, current in catalogue.stream(
        "SELECT versions.number, action, at, marc, current FROM versions"
        " LEFT JOIN records ON records.number = versions.number AND current = id"
        " WHERE strpos(marc, ?) > 0 OR strpos(marc, ?) > 0 ORDER BY id",
        (f"{FIELD_END}852", f"{FIELD_END}952"),
    ):
        rows = []
        for position, copy in enumerate(listed := registered_copies(Record.unpack(marc))):
            arrival: tuple[str, int | None] = ("", None)
            if copy.status != ON_ORDER:
                # A code is followed through merges; a copy without one, only within its record.
                keys = [(0, code) for code in codes(copy)] or [(number, "")]
                pending = delivered[number, copy.branch] if action == "ordered" else []
                known = next((arrivals[key] for key in keys if key in arrivals), None)
                arrival = known or (pending.pop() if pending else (copy.acquired or at[:10], None))
                arrivals.update(dict.fromkeys(keys, arrival))
            rows.append(Registered(0, number, position, *arrival, copy=copy))
        register.put(catalogue, rows if current else [])
        register.use_numbers(catalogue, (serial_of(copy.inventory) for copy in listed))
    if repeated := register.repeated_codes(catalogue):
        holders = [known.copy for known in register.with_codes(catalogue, repeated[:_MOST_NAMED])]
        written = {inventory_key(code): code for copy in holders for code in (copy.inventory, copy.barcode)}
        named = [written[key] for key in repeated[:_MOST_NAMED]]
        yield _(
            "Barcodes that are on more than one copy: {count} ({codes}). All were kept. "
            "To settle them, see 'asiento copy faults' or Acquisitions, Copies to settle."
        ).format(count=format_count(len(repeated)), codes=", ".join(named))
