"""Finding a copy by its code; adding, changing and removing copies."""

from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace

from workstation.access.door import needs, own_branch
from workstation.access.rights import Right
from workstation.checks.finding import Finding
from workstation.checks.record import check_record
from workstation.errors import AsientoError
from workstation.holdings import writing
from workstation.holdings.awaited import is_marker, open_orders
from workstation.holdings.branches import branch_code
from workstation.holdings.identity import Place
from workstation.holdings.numbers import codes_in, free_inventory
from workstation.holdings.whereabouts import whereabouts
from workstation.keying.rules import profile_findings
from workstation.language import _
from workstation.record import summary
from workstation.record.copies import (
    Copy,
    codes,
    copy_field,
    copy_of,
    copy_places,
    inventory_key,
    usual_material,
)
from workstation.record.marc import Record
from workstation.settings.profile import load_profile
from workstation.store import records, register
from workstation.store.catalogue import Catalogue
from workstation.store.register import Registered
from workstation.store.stored import Stored

__all__ = ["Registered"]

_BY_IDENTITY = "id:"


def copies_of(catalogue: Catalogue, number: int) -> list[Registered]:
    """In the record's order."""
    records.get(catalogue, number)
    return [known for known in register.of_records(catalogue, [number]) if not known.gone]


def find_copies(catalogue: Catalogue, code: str, *, scanned: bool = False) -> list[Registered]:
    """The copy with this inventory number or barcode, else with this number in Koha's $i, or `id:N`.

    There are several only where a code is repeated. A `scanned` code is a barcode before anything else.
    """
    if not (key := inventory_key(code)):
        return []
    found = [known for known in register.with_codes(catalogue, [key]) if not known.gone]
    for part in ("barcode", "inventory") if scanned else ("inventory", "barcode"):
        if named := [known for known in found if inventory_key(getattr(known.copy, part)) == key]:
            return named
    if not found and key.startswith(_BY_IDENTITY) and (digits := key.removeprefix(_BY_IDENTITY)).isdecimal():
        return [known for known in register.with_ids(catalogue, [int(digits[:18])]) if not known.gone]
    return found


def code_of(known: Registered) -> str:
    """What names it alone, even if its barcode is repeated."""
    inventory = known.copy.inventory
    return inventory if inventory and "," not in inventory else f"{_BY_IDENTITY}{known.id}"


def require_copy(catalogue: Catalogue, code: str) -> Registered:
    found = find_copies(catalogue, code)
    if not found:
        raise AsientoError(_("No copy has the inventory number or barcode '{code}'.").format(code=code))
    if len(found) > 1:
        words = _("{copy} (record {number})")
        names = ", ".join(words.format(copy=code_of(known), number=known.number) for known in found[:10])
        raise AsientoError(
            _("'{code}' is on {count} copies. Name one of them: {names}.").format(
                code=code, count=len(found), names=names
            )
        )
    return found[0]


def chosen_copies(
    catalogue: Catalogue, named: Sequence[str], since: str, among: Container[int]
) -> dict[int, list[Copy]]:
    """By record: the copies named by their codes, then those received since a day and still held."""
    found = [require_copy(catalogue, code) for code in named]
    if any(is_marker(known.copy) for known in found):
        raise AsientoError(_("A copy that is on order has no label until it is received."))
    if since:
        found += [
            known for known in register.received_since(catalogue, since) if whereabouts(known.copy).held
        ]
    chosen: dict[int, list[Copy]] = {}
    for known in dict.fromkeys(found):
        if known.number in among:
            chosen.setdefault(known.number, []).append(known.copy)
    return chosen


def particulars(catalogue: Catalogue, known: Registered) -> str:
    """What the register knows of a copy beyond its line in the record."""
    entry = load_profile(catalogue).lookup("materials").find(known.copy.material)
    parts = (
        _("Record {number}").format(number=known.number),
        str(entry.name) if entry and entry.name else known.copy.material,
        known.received and _("received {date}").format(date=known.received),
        _("order {number}").format(number=known.order) if known.order else "",
    )
    return " · ".join(filter(None, parts))


def with_new_copies(catalogue: Catalogue, record: Record, new: Sequence[Copy]) -> Record:
    """By default a copy gets the next inventory number, the work's call number and the operator's branch."""
    free = free_inventory(catalogue, codes_in(record).union(*map(codes, new)))
    mark = summary.call_number(record)
    complete = (
        replace(
            copy,
            inventory=copy.inventory.strip() or next(free),
            call_number=copy.call_number or mark,
            branch=copy.branch or own_branch(catalogue),
        )
        for copy in new
    )
    return record.adding(*(copy_field(_tidied(catalogue, copy, Copy())) for copy in complete))


@needs(Right.COPIES)
def add_copies(catalogue: Catalogue, number: int, new: Sequence[Copy]) -> list[Registered]:
    with catalogue.transaction():
        stored = records.get(catalogue, number)
        return commit(catalogue, stored, with_new_copies(catalogue, stored.record, new))


def note_delivery(catalogue: Catalogue, added: Sequence[Registered], order: int, day: str) -> None:
    register.put(catalogue, [replace(known, order=order, received=day) for known in added])


@needs(Right.COPIES)
def change_copy(catalogue: Catalogue, opened: Registered, copy: Copy) -> Registered:
    """It stays the same copy whatever is changed, even both of its codes."""

    def changed(record: Record, place: int) -> Record:
        field, wanted = record.fields[place], _tidied(catalogue, copy, opened.copy)
        stated = copy_of(field)
        if wanted.material == usual_material(record) and not stated.material:
            wanted = replace(wanted, material="")
        wanted = replace(wanted, other_number=stated.other_number)
        if not (new := copy_field(wanted, field)).subfields:
            raise AsientoError(_("Nothing would be left of this copy. Remove it instead."))
        return record.replacing(place, new)

    with catalogue.transaction():
        _alter(catalogue, opened, changed, stays=True)
        return register.with_ids(catalogue, [opened.id])[0]


@needs(Right.COPIES)
def remove_copy(catalogue: Catalogue, opened: Registered) -> None:
    with catalogue.transaction():
        _alter(catalogue, opened, lambda record, place: record.replacing(place), stays=False)


def _alter(
    catalogue: Catalogue, opened: Registered, alter: Callable[[Record, int], Record], *, stays: bool
) -> None:
    (known,) = register.with_ids(catalogue, [opened.id])
    if known.gone or known.copy != opened.copy:
        raise AsientoError(_("Somebody changed this copy after you opened it. Nothing was overwritten."))
    if is_marker(known.copy) and any(
        order.branch == known.copy.branch for order in open_orders(catalogue, known.number)
    ):
        raise AsientoError(_("That line stands for an open order. Receive or cancel the order instead."))
    stored = records.get(catalogue, known.number)
    # Copies without codes cannot be told apart afterwards, so each is named by its place.
    identities = [each.id for each in copies_of(catalogue, known.number) if stays or each.id != known.id]
    pinned = {(known.number, position): identity for position, identity in enumerate(identities)}
    commit(catalogue, stored, alter(stored.record, copy_places(stored.record)[known.position]), pinned=pinned)


def commit(
    catalogue: Catalogue,
    stored: Stored,
    record: Record,
    action: str = "edited",
    pinned: Mapping[Place, int] | None = None,
) -> list[Registered]:
    """Store a version that differs only in its copies, and return those that are new.

    Read `stored` in the same transaction. The library's own rules hold; older faults stop nothing.
    """

    def found_in(checked: Record) -> list[Finding]:
        own = profile_findings(load_profile(catalogue), checked, stored.worksheet)
        return [*check_record(checked, stored.worksheet), *own]

    def errors(findings: list[Finding]) -> Counter[str]:
        return Counter(str(finding.message) for finding in findings if finding.severity == "error")

    if record == stored.record:
        return []
    findings = found_in(record)
    if errors(findings) and (made := errors(findings) - errors(found_in(stored.record))):
        raise AsientoError(" ".join(made))
    before = {known.id for known in copies_of(catalogue, stored.number)}
    entry = records.entry_of(record, findings, stored.worksheet)
    writing.revise(catalogue, [(stored.number, entry)], action, pinned=pinned)
    return [known for known in copies_of(catalogue, stored.number) if known.id not in before]


def _tidied(catalogue: Catalogue, copy: Copy, before: Copy) -> Copy:
    """Only a branch that changes is looked up: an imported copy may have another library's."""
    branch = copy.branch if copy.branch == before.branch else branch_code(catalogue, copy.branch)
    # A kind of material may be one of the library's own, such as those that came from Koha.
    entry = load_profile(catalogue).lookup("materials").find(copy.material) if copy.material else None
    material = entry.values[0] if entry and copy.material != before.material else copy.material.strip()
    return replace(
        copy, branch=branch, material=material, status="" if copy.status == "available" else copy.status
    )
