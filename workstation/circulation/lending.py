"""Lending and renewing. The reader is tested, then the copy, then their cell of the policy table."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from workstation.access.door import needs, require
from workstation.access.rights import Right
from workstation.circulation import queues, readers
from workstation.circulation.accounts import blocks, is_overdue
from workstation.circulation.acts import NOW, Act, Occasion, RefusedError, Trail, attending
from workstation.circulation.calendar import iso_day, moment, shown, stamp
from workstation.circulation.items import Item, class_of, handled, on_loan
from workstation.circulation.queues import Routed
from workstation.holdings.copies import Registered
from workstation.holdings.lendable import INSTITUTIONS, is_wanted, policy_for
from workstation.language import M_, Message, _
from workstation.record.copies import ON_ORDER, STATUSES
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans, notices
from workstation.store.circulation.loans import LOANS, TRANSITS, Loan
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.circulation.reservations import RESERVATIONS
from workstation.store.database import carried_out

_RESERVED = M_("It is reserved for another reader.")


class StillOutError(RefusedError):
    """The copy must be taken back first."""

    def __init__(self, loan: Loan, reader: Reader) -> None:
        self.to_another = loan.reader != reader.id
        own = _("This reader has it already, until {date}.")
        words = _("It is on loan to another reader, until {date}.") if self.to_another else own
        super().__init__(words.format(date=shown(loan.due)))


@dataclass(frozen=True, slots=True)
class Loaned:
    loan: Loan
    item: Item
    reader: Reader
    trail: Trail
    freed: Routed | None = None
    """Another copy of the title, which was waiting for this reader."""


@needs(Right.LEND, in_transaction=True)
@carried_out(by_rows=True)
def lend(
    catalogue: Catalogue,
    card: str,
    code: str,
    occasion: Occasion = NOW,
    *,
    due: str = "",
    room: bool = False,
    uncatalogued: bool = False,
) -> Loaned:
    """`room` is for use on the premises, today; `due` replaces the policy's date, and is recorded."""
    with attending(catalogue, occasion) as act:
        (item, last), reader = handled(act, code), readers.reader(catalogue, card)
        if act.day > date.today().isoformat():
            # A loan dated in the future falls due later too.
            require(catalogue, Right.OVERRULE)
        out = loans.open_to(catalogue, reader.id)
        for reason in blocks(catalogue, act.rules.settings, reader, out, act.moment, more=True):
            act.object(reason, reader.id, item.code)
        _require_in(act, item, last, reader)
        freed = None
        if item.known:
            freed = _take(act, item, item.known, reader)
        elif not uncatalogued:
            act.object(
                M_("No copy has the inventory number or barcode '{code}'.", code=item.code),
                reader.id,
                item.code,
            )
        material, home = (item.known.copy.material, item.known.copy.branch) if item.known else ("", "")
        branch = act.branch or home
        policy = policy_for(act.rules, reader.category, material, branch)
        if not (policy.days or policy.hours or room):
            act.object(M_("The policy does not lend this material to this category."), reader.id, item.code)
        if room or policy.hours:
            kind, until = "room", _hours_later(act.moment, policy.hours) if policy.hours else act.day
        else:
            kind = reader.category if reader.category in INSTITUTIONS else "home"
            until = _days_later(act, branch, act.moment.date(), policy.days or 1)
        if due:
            until = _chosen(act, due, branch, reader.id, item.code, by_hour=kind == "room")
        terms = kind, reader.category, material, branch, class_of(item.call_number), act.day, until
        loan = act.add(LOANS, Loan(0, item.id, item.code, reader.id, *terms))
    return Loaned(loan, item, reader, act.trail, freed)


def _require_in(act: Act, item: Item, last: Loan | None, reader: Reader) -> None:
    """What nobody can overrule."""
    if not item.code:
        raise RefusedError(_("A copy needs a number."))
    if last and not last.ended:
        raise StillOutError(last, reader)
    if last and last.ended and act.day < last.ended:
        raise RefusedError(_("Its last loan ended on {date}, which is later.").format(date=last.ended))
    if item.known and item.known.copy.status == ON_ORDER:
        raise RefusedError(_status(ON_ORDER))


def _status(status: str) -> Message:
    return M_("Its status is: {status}.", status=Message(STATUSES[status]) if status in STATUSES else status)


def _take(act: Act, item: Item, known: Registered, reader: Reader) -> Routed | None:
    """Take the copy from its shelf, its journey or its queue."""
    catalogue, status = act.catalogue, known.copy.status
    if status and not (reader.category == "bindery" and status in ("damaged", "in process", "at the binder")):
        act.object(_status(status), reader.id, item.code)
        if status in ("lost", "missing"):
            act.set_status(known, "")
    held = queues.held_for(act, known)
    is_anothers = held is not None and held.reader != reader.id
    has_lapsed = held is not None and is_anothers and "" < held.last_day < act.day
    # A table is read before it is changed, here and below: a read that follows a write costs a round trip.
    if (has_lapsed or not held) and is_wanted(catalogue, act.rules, known, reader):
        act.object(_RESERVED, reader.id, item.code)
    if held and has_lapsed:
        queues.end(act, held, "lapsed")
    elif held and is_anothers:
        act.object(_RESERVED, reader.id, item.code)
        act.change(RESERVATIONS, held, held=None, last_day="")
        # Its reader is to be told anew when another copy is ready.
        for told in notices.about(catalogue, "reservation", [held.id]):
            act.remove(notices.NOTICES, told)
    transit = TRANSITS.get(catalogue, known.id)
    freed = _collect(act, known, reader)
    if transit:
        act.remove(TRANSITS, transit)
    return freed


def _collect(act: Act, known: Registered, reader: Reader) -> Routed | None:
    """End the reader's own reservation, if this copy serves it."""
    for own in act.queue(known.number):
        if own.reader == reader.id and own.wanted in (None, known.id):
            if own.held != known.id:
                return queues.release(act, own, "collected")
            queues.end(act, own, "collected")
    return None


def _days_later(act: Act, branch: str, start: date, days: int) -> str:
    return act.calendar(branch).next_open(min(start, date(9000, 1, 1)) + timedelta(days)).isoformat()


def _hours_later(start: datetime, hours: int) -> str:
    """Hours that really pass, even as the clocks change; and never past that day."""
    end = datetime.fromtimestamp(start.timestamp() + hours * 3600)
    return stamp(min(end, datetime.combine(start, time(23, 59))))


def _chosen(act: Act, due: str, branch: str, reader: int | None, code: str, by_hour: bool) -> str:
    require(act.catalogue, Right.OVERRULE)
    if iso_day(due) < act.day:
        raise RefusedError(_("The due date cannot be before {date}.").format(date=act.day))
    chosen = moment(due)
    until = stamp(chosen) if by_hour and ":" in due else _days_later(act, branch, chosen.date(), 0)
    act.log("date", reader, M_("Due date set to {date}.", date=shown(until)), code)
    return until


@needs(Right.LEND, in_transaction=True)
@carried_out(by_rows=True)
def renew(catalogue: Catalogue, code: str, occasion: Occasion = NOW, *, card: str = "") -> Loaned:
    """The new period counts from the old due date. With a `card`, only that reader's loan is renewed."""
    with attending(catalogue, occasion) as act:
        item, loan = on_loan(act, code)
        reader = READERS.get(catalogue, loan.reader) or Reader()
        if card and readers.reader(catalogue, card).id != reader.id:
            raise RefusedError(_("This reader does not have it."))
        policy = policy_for(act.rules, reader.category, loan.material, loan.branch)
        reasons = list(blocks(catalogue, act.rules.settings, reader, (), act.moment, more=False))
        if item.known and is_wanted(act.catalogue, act.rules, item.known, reader):
            reasons.append(_RESERVED)
        if is_overdue(loan, act.moment):
            reasons.append(M_("It is overdue since {date}.", date=shown(loan.due)))
        if loan.renewals >= policy.renewals or not (policy.days or policy.hours):
            reasons.append(M_("It has no renewals left (it has had {count}).", count=loan.renewals))
        for reason in reasons:
            act.object(reason, reader.id, item.code)
        start = max(moment(loan.due), act.moment)
        if loan.kind == "room":
            until = _hours_later(start, policy.hours) if policy.hours and "T" in loan.due else act.day
        else:
            until = _days_later(act, loan.branch, start.date(), policy.days or 1)
        if until <= loan.due:
            raise RefusedError(_("It is for use on the premises, and cannot be kept longer."))
        loan = act.change(LOANS, loan, due=until, renewals=loan.renewals + 1)
    return Loaned(loan, item, reader, act.trail)


@needs(Right.LEND, in_transaction=True)
@carried_out(by_rows=True)
def change_due(catalogue: Catalogue, code: str, due: str, occasion: Occasion = NOW) -> Loaned:
    """It uses up no renewal, and is recorded."""
    with attending(catalogue, occasion) as act:
        item, loan = on_loan(act, code)
        until = _chosen(act, due, loan.branch, loan.reader, item.code, by_hour=loan.kind == "room")
        loan = act.change(LOANS, loan, due=until)
        return Loaned(loan, item, READERS.get(catalogue, loan.reader) or Reader(), act.trail)
