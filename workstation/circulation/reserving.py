"""Placing and cancelling reservations, and clearing the pickup shelf."""

from dataclasses import dataclass

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.circulation import queues, readers
from workstation.circulation.accounts import bars
from workstation.circulation.acts import NOW, Act, Occasion, RefusedError, Trail, acting, attending
from workstation.circulation.items import item_named
from workstation.circulation.queues import Routed
from workstation.errors import AsientoError
from workstation.holdings.branches import branch_code
from workstation.holdings.copies import copies_of
from workstation.holdings.lendable import may_take
from workstation.language import M_, _
from workstation.record import summary
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans, reservations, turns
from workstation.store.circulation.readers import Reader
from workstation.store.circulation.reservations import RESERVATIONS, Reservation
from workstation.store.database import carried_out


@dataclass(frozen=True, slots=True)
class Placed:
    reservation: Reservation
    title: str
    position: int
    trail: Trail


def _reader_and_title(act: Act, card: str, number: int) -> tuple[Reader, int, str]:
    """Both are locked. The number of a merged record leads to the one that was kept."""
    catalogue, is_possible = act.catalogue, 0 < number < 2**31
    # Before anything is read of it.
    is_held = is_possible and turns.hold_titles(catalogue, [number])
    reader = readers.reader(catalogue, card)
    if not is_possible:
        raise AsientoError(_("There is no record {number}.").format(number=number))
    stored = records.survivor(catalogue, number) or records.get(catalogue, number)
    if not is_held:
        # It was merged, or has just had a new version.
        act.take_write_lock()
        turns.hold_titles(catalogue, [stored.number])
    return reader, stored.number, summary.title(stored.record)


@needs(Right.LEND, in_transaction=True)
@carried_out(by_rows=True)
def reserve(
    catalogue: Catalogue,
    card: str,
    number: int,
    occasion: Occasion = NOW,
    *,
    copy: str = "",
    pickup: str = "",
) -> Placed:
    """Any copy of a record, or only this `copy`. It is collected at `pickup`, or at the reader's branch."""
    with attending(catalogue, occasion) as act:
        reader, number, title = _reader_and_title(act, card, number)
        for reason in bars(reader, act.day):
            act.object(reason, reader.id, copy)
        copies, wanted = copies_of(catalogue, number), item_named(catalogue, copy).id if copy else None
        if copy and not (copies := [known for known in copies if known.id == wanted]):
            raise RefusedError(_("Record {number} has no copy '{code}'.").format(number=number, code=copy))
        if any(one.reader == reader.id for one in reservations.queues(catalogue, [number])):
            raise RefusedError(M_("This reader has reserved that title already."))
        if any(loan.reader == reader.id for loan in loans.open_of(catalogue, [k.id for k in copies])):
            raise RefusedError(M_("This reader has it on loan."))
        coming = [known for known in copies if known.copy.status not in ("lost", "withdrawn")]
        if copies and not any(may_take(act.rules, reader, known) for known in coming):
            raise RefusedError(M_("No copy of it can be lent to this reader."))
        branch = branch_code(catalogue, pickup) or reader.branch or act.branch
        placed = act.add(RESERVATIONS, Reservation(0, reader.id, number, number, wanted, branch, act.day))
        position = reservations.queues(catalogue, [number]).index(placed) + 1
    return Placed(placed, title, position, act.trail)


@needs(Right.LEND, in_transaction=True)
@carried_out(by_rows=True)
def cancel(
    catalogue: Catalogue, card: str, number: int, occasion: Occasion = NOW
) -> tuple[Routed | None, Trail]:
    """Also says where the copy goes that was waiting for it."""
    with attending(catalogue, occasion) as act:
        reader, number, _title = _reader_and_title(act, card, number)
        for one in act.queue(number):
            if one.reader == reader.id:
                return queues.release(act, one, "cancelled"), act.trail
        raise RefusedError(M_("This reader has not reserved record {number}.", number=number))


@needs(Right.LEND, in_transaction=True)
def clear_shelf(catalogue: Catalogue, occasion: Occasion = NOW) -> list[Routed]:
    """End the reservations that were not collected in time, at this branch or at all."""
    with acting(catalogue, occasion) as act:
        lapsed = [
            one
            for one in reservations.every_open(catalogue)
            if "" < one.last_day < act.day and (not act.branch or one.branch in ("", act.branch))
        ]
        return [routed for one in lapsed if (routed := queues.release(act, one, "lapsed"))]
