"""What every copy must meet, however it comes in: its codes name it alone, and its status is a known one.

Inventory numbers and barcodes are one set of codes. A command takes either, and a copy without a barcode has
its inventory number printed as one, so a barcode equal to another copy's number would lend the wrong book.
A fault that a copy already has in the catalogue stops nothing; `verify` reports it.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from workstation.checks.finding import Finding
from workstation.language import M_, Message
from workstation.record.copies import STATUSES, Copy, codes, copies, copy_places, inventory_key
from workstation.record.marc import Record
from workstation.store import register
from workstation.store.catalogue import Catalogue

Part = Literal["inventory", "barcode", "status"]

FINDING_CODES = {"inventory": "inventory-repeated", "barcode": "barcode-repeated", "status": "status-unknown"}


class Fault(NamedTuple):
    position: int
    """Among the record's copies."""
    part: Part
    message: Message
    holder: int | None = None
    """The other record that has the code."""


class Claims:
    """The codes that the records of one batch take before any of them is written.

    The records in `releasing` are written in the same batch, so their copies may pass from one to another.
    """

    def __init__(self, catalogue: Catalogue, releasing: Collection[int] = ()) -> None:
        self._catalogue = catalogue
        self._releasing = releasing
        self._taken: dict[str, list[int]] = defaultdict(list)
        self._holders: dict[str, list[int]] = {}
        """For each code, the record of each copy that has it now."""

    def look_up(self, listed: Iterable[Copy]) -> None:
        """Asking for a whole batch first saves a query for each record."""
        wanted: dict[str, list[int]] = {
            code: [] for copy in listed for code in codes(copy) if code not in self._holders
        }
        for known in register.with_codes(self._catalogue, list(wanted)):
            for code in () if known.gone else wanted.keys() & codes(known.copy):
                wanted[code].append(known.number)
        self._holders |= wanted

    def faults(self, listed: Sequence[Copy], number: int | None) -> list[Fault]:
        return sorted([*self._repeated(listed, number), *self._unknown(listed, number)], key=lambda f: f[:2])

    def take(self, listed: Sequence[Copy], number: int) -> None:
        for copy in listed:
            for code in codes(copy):
                self._taken[code].append(number)

    def _repeated(self, listed: Sequence[Copy], number: int | None) -> Iterator[Fault]:
        self.look_up(listed)
        seen: dict[str, int] = {}
        for position, copy in enumerate(listed):
            for code in codes(copy):
                earlier, holders = seen.get(code, 0), self._holders[code]
                seen[code] = earlier + 1
                if earlier or holders or code in self._taken:
                    elsewhere = [n for n in holders if n != number and n not in self._releasing]
                    in_batch = [n for n in self._taken.get(code, ()) if n != number and n not in elsewhere]
                    holder = next(iter(elsewhere + in_batch), None)
                    if earlier + len(in_batch) >= len(holders) - len(elsewhere) and (holder or earlier):
                        yield repetition(position, copy, code, holder)

    def _unknown(self, listed: Sequence[Copy], number: int | None) -> Iterator[Fault]:
        if odd := [(position, copy) for position, copy in enumerate(listed) if copy.status not in STATUSES]:
            before = register.of_records(self._catalogue, {*self._releasing, number or 0})
            had = Counter(known.copy.status for known in before if not known.gone)
            for position, copy in odd:
                had[copy.status] -= 1
                if had[copy.status] < 0:
                    yield Fault(position, "status", unknown_status(copy.status))


def repetition(position: int, copy: Copy, code: str, holder: int | None) -> Fault:
    """Without a `holder`, the code is on another copy of the same record."""
    if inventory_key(copy.inventory) == code:
        message = M_(
            "Inventory number {inventory} is on two copies of this record.", inventory=copy.inventory
        )
        if holder:
            message = M_(
                "Inventory number {inventory} already belongs to record {number}.",
                inventory=copy.inventory,
                number=holder,
            )
        return Fault(position, "inventory", message, holder)
    message = M_("Barcode {barcode} is already on another copy of this record.", barcode=copy.barcode)
    if holder:
        message = M_(
            "Barcode {barcode} is already on another copy, of record {number}.",
            barcode=copy.barcode,
            number=holder,
        )
    return Fault(position, "barcode", message, holder)


def unknown_status(status: str) -> Message:
    choices = ", ".join(known or "available" for known in STATUSES)
    return M_("The status is one of {choices}, not '{value}'.", choices=choices, value=status)


def copy_findings(catalogue: Catalogue, record: Record, number: int | None = None) -> list[Finding]:
    """The faults of its copies, as an editor shows them."""
    places, findings = copy_places(record), []
    for position, part, message, _holder in Claims(catalogue).faults(copies(record), number):
        tag = record.fields[places[position]].tag
        subfield = "p" if part == "inventory" or tag == "952" else "x"
        findings.append(Finding(FINDING_CODES[part], "error", tag, message, places[position], subfield))
    return findings
