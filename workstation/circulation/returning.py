"""How a loan ends: the copy comes back, is lost, or is written off; and the sanction for being late."""

from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.circulation import privacy, queues
from workstation.circulation.accounts import is_overdue
from workstation.circulation.acts import NOW, Act, Occasion, RefusedError, Trail, acting, attending
from workstation.circulation.items import Item, handled, not_on_loan, on_loan
from workstation.circulation.queues import Routed
from workstation.holdings.lendable import policy_for
from workstation.language import M_, _
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import notices, reservations
from workstation.store.circulation.loans import LOANS, TRANSITS, Loan
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.circulation.reservations import RESERVATIONS
from workstation.store.database import carried_out


@dataclass(frozen=True, slots=True)
class Sanction:
    days_late: int = 0
    fine: int = 0
    suspended_until: str = ""


@dataclass(frozen=True, slots=True)
class Returned:
    routed: Routed
    trail: Trail
    reader: Reader | None = None
    """None if it was not on loan: it arrived from another branch, was fetched for a reader, or was found."""
    sanction: Sanction = Sanction()
    found: bool = False


def _end(act: Act, loan: Loan, item: Item, ending: str, sanctioned: bool = True) -> tuple[Reader, Sanction]:
    act.change(LOANS, loan, ended=act.day, ending=ending)
    reader = READERS.get(act.catalogue, loan.reader) or Reader()
    late = act.calendar(loan.branch).days_late(loan.due, act.moment.date())
    # A return that is given a day and no time is not taken to be hours late.
    timed = not 0 < len(act.occasion.date.strip()) <= len(act.day)
    if "T" in loan.due and is_overdue(loan, act.moment) and (timed or loan.due[:10] < act.day):
        late = max(late, 1)
    if not (late and sanctioned):
        return reader, Sanction(late)
    policy, until = policy_for(act.rules, loan.category, loan.material, loan.branch), ""
    words = M_("Open days late: {count}.", count=late)
    act.post(reader.id, "fine", late * policy.fine, words, item.code)
    if policy.suspension:
        start = max(act.day, reader.suspended_until) if act.rules.settings.suspensions_add else act.day
        days = timedelta(ceil(round(late * policy.suspension, 6)))
        end = date.fromisoformat(start) + min(days, date(8999, 12, 31) - date.fromisoformat(start))
        until = max(end.isoformat(), reader.suspended_until)
        reader = act.change(READERS, reader, suspended_until=until)
    return reader, Sanction(late, late * policy.fine, until)


@needs(Right.LEND, in_transaction=True)
@carried_out(by_rows=True)
def take_back(catalogue: Catalogue, code: str, occasion: Occasion = NOW) -> Returned:
    """Also for a copy that arrives from another branch, is fetched for a reservation, or turns up."""
    with attending(catalogue, occasion) as act:
        item, last = handled(act, code)
        reader, sanction = None, Sanction()
        if last and not last.ended:
            reader, sanction = _end(act, on_loan(act, code)[1], item, "returned")
        status = item.known.copy.status if item.known else ""
        bound = status == "at the binder" and reader is not None
        if item.known and (status in ("lost", "missing") or bound):
            item = Item(item.code, act.set_status(item.known, ""), item.title, item.call_number)
        routed = queues.route(act, item, act.branch)
        if not (act.trail.changes or act.trail.statuses):
            raise not_on_loan(item)
        privacy.forget_old(act)
    return Returned(routed, act.trail, reader, sanction, found=status in ("lost", "missing"))


def _gone(act: Act, item: Item) -> None:
    if item.known:
        act.set_status(item.known, "lost")
        if transit := TRANSITS.get(act.catalogue, item.id):
            act.remove(TRANSITS, transit)
        for one in reservations.queues(act.catalogue, [item.known.number]):
            if one.wanted == item.id:
                act.change(RESERVATIONS, one, wanted=None)


@needs(Right.LEND, in_transaction=True)
def declare_lost(catalogue: Catalogue, code: str, charge: int = 0, occasion: Occasion = NOW) -> Returned:
    """The reader has lost it: the days late so far are sanctioned, and `charge` is added to their debt."""
    if charge < 0:
        raise RefusedError(_("The amount must be more than zero."))
    with acting(catalogue, occasion) as act:
        item, loan = on_loan(act, code)
        reader, sanction = _end(act, loan, item, "lost")
        if charge:
            act.post(reader.id, "charge", charge, M_("The copy was lost."), item.code)
        else:
            act.log("lost", reader.id, M_("The copy was lost."), item.code)
        _gone(act, item)
    return Returned(Routed(item), act.trail, reader, sanction)


@needs(Right.LEND, in_transaction=True)
def write_off(catalogue: Catalogue, code: str, occasion: Occasion = NOW) -> Returned:
    """The library gives up on it, after the last notice. Nothing is charged."""
    with acting(catalogue, occasion) as act:
        item, loan = on_loan(act, code)
        sent = sum(told.deadline == loan.due for told in notices.about(catalogue, "overdue", [loan.id]))
        if sent < (needed := act.rules.settings.notices):
            reason = M_("It has had {count} of its {needed} overdue notices.", count=sent, needed=needed)
            act.object(reason, loan.reader, item.code)
        reader, sanction = _end(act, loan, item, "written off", sanctioned=False)
        act.log("lost", reader.id, M_("The loan was written off."), item.code)
        _gone(act, item)
    return Returned(Routed(item), act.trail, reader, sanction)
