"""Taking a journal: the terms of a subscription, and its order."""

from dataclasses import replace
from datetime import date

from workstation.access.door import needs, own_branch, require_branch
from workstation.access.rights import Right
from workstation.acquisitions import subscriptions as orders
from workstation.acquisitions.subscriptions import Order, suppliers
from workstation.errors import AsientoError
from workstation.holdings.branches import branch_code, branches
from workstation.language import _
from workstation.money import cents, shown
from workstation.numbering.designation import Designation
from workstation.numbering.fields import Run
from workstation.record import summary
from workstation.record.copies import Copy, copies
from workstation.record.text import printable
from workstation.serials.check_in import change_pattern, to_change
from workstation.serials.imported import run_to_take, take
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.serials import holdings, issues, subscriptions
from workstation.store.serials.subscriptions import Subscription, get

__all__ = ["Order", "Subscription", "get", "suppliers"]

_MOST_DAYS = 999


def proposal(catalogue: Catalogue, record: int) -> Subscription:
    """The terms to offer: where its record says that it stands."""
    described = records.get(catalogue, record).record
    run, shelved = run_to_take(catalogue, record) or Run(), next(iter(copies(described)), Copy())
    known = [branch.code for branch in branches(catalogue)]
    branch = run.branch or own_branch(catalogue) or shelved.branch
    mark = run.call_number or summary.call_number(described)
    return Subscription(0, record, branch if branch in known or not known else known[0], mark)


def _checked(catalogue: Catalogue, wanted: Subscription, before: Subscription) -> Subscription:
    if not all(
        0 <= days <= _MOST_DAYS for days in (wanted.tolerance, wanted.first_claim, wanted.next_claims - 1)
    ):
        raise AsientoError(_("The days of a claim go up to 999, and there is at least one between letters."))
    binding = wanted.binding.strip()
    if binding not in ("", "volume", "year") and not (
        binding.isdecimal() and len(binding) < 4 and int(binding)
    ):
        raise AsientoError(_("Issues are bound by volume, by year, or by a count of them."))
    readers = filter(None, (" ".join(name.split()) for name in printable(wanted.routing).split(";")))
    branch = (
        before.branch if wanted.branch == before.branch else branch_code(catalogue, wanted.branch.strip())
    )
    require_branch(catalogue, branch)
    return replace(
        wanted,
        branch=branch,
        call_number=printable(wanted.call_number).strip(),
        supplier=wanted.supplier and orders.supplier(catalogue, wanted.supplier).code,
        routing="; ".join(readers),
        binding=binding,
    )


@needs(Right.SERIALS)
def subscribe(
    catalogue: Catalogue, wanted: Subscription, first: Designation | None, cost: str = ""
) -> Subscription:
    """Without a `first` issue, it goes on from the 853 and 863 of its record. A `cost` places its order."""
    with catalogue.transaction():
        records.get(catalogue, wanted.record)
        run = None if first else run_to_take(catalogue, wanted.record)
        if not (first or run):
            raise AsientoError(
                _("Its record has no holdings that tell which issue comes next. Give the issue in hand.")
            )
        new = subscriptions.put(catalogue, _checked(catalogue, replace(wanted, number=0), Subscription()))
        if run:
            take(catalogue, new, run)
        elif first:
            change_pattern(catalogue, new.number, first)
        if cost.strip():
            order(catalogue, new.number, cost)
        return get(catalogue, new.number)


@needs(Right.SERIALS)
def amend(catalogue: Catalogue, wanted: Subscription) -> Subscription:
    with catalogue.transaction():
        now = to_change(catalogue, wanted.number)
        kept = replace(
            wanted, order_number=now.order_number, ended=now.ended, taken=now.taken, holdings=now.holdings
        )
        saved = subscriptions.put(catalogue, _checked(catalogue, kept, now))
        if (saved.branch, saved.call_number) != (now.branch, now.call_number):
            holdings.refresh(catalogue, saved.number)
        return saved


def latest_order(catalogue: Catalogue, subscription: Subscription) -> Order | None:
    return orders.latest(catalogue, subscription.order_number) if subscription.order_number else None


def order_words(catalogue: Catalogue, subscription: Subscription) -> str:
    """Its latest period, and any warning about the fund."""
    if not (latest := latest_order(catalogue, subscription)):
        return ""
    words = _("Order {number}, {starts} to {ends}: {amount}, {state}.").format(
        number=latest.number, starts=latest.starts, ends=latest.ends, amount=shown(latest.amount),
        state=orders.state(latest),
    )  # fmt: skip
    return " ".join([words, *orders.notices(catalogue, latest)])


@needs(Right.ORDER)
def order(catalogue: Catalogue, number: int, cost: str = "", starts: str = "") -> Subscription:
    """Renew it on the same terms, or at a new cost. One with no order running gets its first."""
    amount = cents(cost) if cost.strip() else None
    with catalogue.transaction():
        now = to_change(catalogue, number)
        if (latest := latest_order(catalogue, now)) and latest.status != "cancelled":
            if (
                latest.origin
                and latest.unit_cost
                and latest.unpaid
                and latest.starts > date.today().isoformat()
            ):
                words = _("It is already renewed until {ends}, by order {number}, which is still to be paid.")
                raise AsientoError(words.format(ends=latest.ends, number=latest.number))
            orders.renew(catalogue, latest.number, unit_cost=amount, supplier=now.supplier, branch=now.branch)
            return now
        if not now.supplier:
            raise AsientoError(_("The subscription names no supplier."))
        if amount is None:
            raise AsientoError(_("Say what a year costs; 0 for a gift."))
        placed = orders.subscribe(
            catalogue, now.record, supplier=now.supplier, branch=now.branch, unit_cost=amount, starts=starts,
            way="invoice" if amount else "gift",
        )  # fmt: skip
        return subscriptions.put(catalogue, replace(now, order_number=placed.number))


@needs(Right.ORDER)
def pay(catalogue: Catalogue, number: int, invoice: str, cost: str = "", day: str = "") -> Subscription:
    now = to_change(catalogue, number)
    if not now.order_number:
        raise AsientoError(_("The subscription has no order yet."))
    orders.pay(catalogue, now.order_number, invoice, cents(cost) if cost.strip() else None, day)
    return now


def to_renew(catalogue: Catalogue, by: str = "") -> list[tuple[Subscription, Order]]:
    ending = {one.number for one in orders.ending(catalogue, by)}
    running = ((one, latest_order(catalogue, one)) for one in subscriptions.every(catalogue) if not one.ended)
    return sorted(((one, o) for one, o in running if o and o.number in ending), key=lambda pair: pair[1].ends)


@needs(Right.SERIALS)
def end(catalogue: Catalogue, number: int, day: date) -> Subscription:
    """Expect nothing after this day, and free what is not paid of its order. The holdings stay."""
    with catalogue.transaction():
        now = to_change(catalogue, number)
        if (latest := latest_order(catalogue, now)) and latest.status in ("open", "pending"):
            orders.cancel(catalogue, latest.number)
        for issue in issues.of(catalogue, number)[1:]:
            if issue.state == issues.AWAITED and issue.due > day.isoformat():
                issues.remove(catalogue, issue)
        return subscriptions.put(catalogue, replace(now, ended=day.isoformat()))


@needs(Right.SERIALS)
def go_on(catalogue: Catalogue, number: int, first: Designation, kind: str = issues.REGULAR) -> None:
    """Change its pattern, or take it up again, from this issue."""
    with catalogue.transaction():
        change_pattern(catalogue, number, first, kind)
        if kind == issues.REGULAR:
            subscriptions.put(catalogue, replace(get(catalogue, number), ended=""))


@needs(Right.SERIALS)
def remove(catalogue: Catalogue, number: int) -> None:
    """For one entered by mistake."""
    with catalogue.transaction():
        if any(issue.state == issues.RECEIVED for issue in issues.of(catalogue, number)):
            raise AsientoError(_("Issues of it are held. End it instead, and they stay in the holdings."))
        end(catalogue, number, date.today())
        subscriptions.remove(catalogue, number)
