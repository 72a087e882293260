"""Keeping loans and reservations true while records and their copies change."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from workstation.language import _
from workstation.record.copies import codes, inventory_key
from workstation.store import records, register
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans, notices, reservations, turns
from workstation.store.circulation.reservations import RESERVATIONS, Reservation
from workstation.store.register import Registered

_NOT_COMING = ("lost", "missing", "withdrawn")


def why_it_stays(catalogue: Catalogue, leaving: Sequence[Registered]) -> tuple[int, str] | None:
    """The record of a copy that may not leave the catalogue, and the reason."""
    if not (known := {one.id: one for one in leaving}):
        return None
    queued = reservations.queues(catalogue, {one.number for one in leaving})
    for copies, words in (
        (
            [one.copy_id for one in loans.open_of(catalogue, list(known))],
            _("Copy {copy} is on loan. Take it back first."),
        ),
        (
            [one.held for one in queued],
            _("Copy {copy} is set aside for a reader. Cancel the reservation first."),
        ),
        (
            [one.id for one in loans.TRANSITS.several(catalogue, list(known)).values()],
            _("Copy {copy} is in transit. Receive it first, or mark it as lost."),
        ),
    ):
        for copy in filter(None, (known.get(identity or 0) for identity in copies)):
            return copy.number, words.format(copy=copy.copy.inventory or copy.copy.barcode or f"id:{copy.id}")
    return None


def why_not_deleted(catalogue: Catalogue, numbers: Collection[int]) -> tuple[int, str] | None:
    if not numbers:
        return None
    turns.hold_titles(catalogue, numbers)
    for one in reservations.queues(catalogue, numbers):
        return one.number, _("Readers have reserved it. Cancel their reservations first.")
    return None


def readers_waiting(catalogue: Catalogue, number: int) -> int:
    """Those who have reserved a record, and for whom no copy is set aside yet."""
    return sum(not one.held for one in reservations.queues(catalogue, [number]))


def follow(catalogue: Catalogue, numbers: Collection[int]) -> None:
    """Call when these records have their new versions, and the register agrees with them."""
    if loans.lends(catalogue):
        _adopt(catalogue)
        gone = [
            known.id
            for known in register.of_records(catalogue, numbers)
            if known.gone or known.copy.status in _NOT_COMING
        ]
        for transit in loans.TRANSITS.several(catalogue, gone).values():
            loans.TRANSITS.remove(catalogue, transit)
        for one in {*reservations.queues(catalogue, numbers), *reservations.carried_from(catalogue, numbers)}:
            _carry(catalogue, one.id)


def _adopt(catalogue: Catalogue) -> None:
    """A copy that was lent on its number alone has been catalogued."""
    turns.hold_numbers(catalogue)
    waiting = {inventory_key(loan.code): loan for loan in loans.uncatalogued(catalogue)}
    for known in register.with_codes(catalogue, list(waiting)):
        loan = next((waiting[code] for code in codes(known.copy) if code in waiting), None)
        if loan and not known.gone and not loans.open_of(catalogue, [known.id]):
            del waiting[inventory_key(loan.code)]
            loans.LOANS.change(catalogue, replace(loan, copy_id=known.id))


def _carry(catalogue: Catalogue, identity: int) -> None:
    """A reservation goes with its copy; one for any copy, with its record through a merge and its undoing."""
    if not (one := RESERVATIONS.get(catalogue, identity)) or one.ended:
        return
    copies = [
        known for known in register.with_ids(catalogue, [one.held or one.wanted or 0]) if not known.gone
    ]
    kept = records.survivor(catalogue, one.placed_on)
    number = copies[0].number if copies else kept.number if kept else one.number
    moved = replace(one, number=number, wanted=one.wanted if copies else None)
    if one.held and copies and copies[0].copy.status in _NOT_COMING:
        # Its reader keeps their turn, and is told anew when another copy is ready.
        moved = replace(moved, held=None, last_day="")
        for told in notices.about(catalogue, "reservation", [one.id]):
            notices.NOTICES.remove(catalogue, told)
    for twin in reservations.queues(catalogue, [number]):
        if twin.reader == one.reader and twin.id != one.id:
            moved = _joined(catalogue, moved, twin)
    if moved != one:
        RESERVATIONS.change(catalogue, moved)


def _joined(catalogue: Catalogue, moved: Reservation, twin: Reservation) -> Reservation:
    """A reader who had reserved both records keeps the reservation that is further on."""
    today = date.today().isoformat()
    if min(moved, twin, key=lambda one: (not one.held, one.placed, one.id)) is twin:
        return replace(moved, ended=today, ending="merged")
    RESERVATIONS.change(catalogue, replace(twin, ended=today, ending="merged"))
    return moved
