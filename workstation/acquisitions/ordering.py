"""From a suggestion to an order, or to its cancellation."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from workstation.access.door import needs, own_branch, require_branch
from workstation.access.rights import Right
from workstation.acquisitions import discounts, funds, limits, ordered_works, parties
from workstation.acquisitions.ordered_works import AlreadyKnownError
from workstation.checks.numbers import valid_isbn
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record import summary
from workstation.store import records
from workstation.store.acquisitions import ledger, orders
from workstation.store.acquisitions.orders import UNDER_WAY, Order, deliveries_of, get, with_status
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored
from workstation.typed_dates import day_of

__all__ = ["UNDER_WAY", "AlreadyKnownError", "Order", "deliveries_of", "get", "with_status"]

WAYS = {"invoice": N_("On invoice"), "prepaid": N_("Prepaid"), "gift": N_("Gift"), "exchange": N_("Exchange")}
FREE_WAYS = ("gift", "exchange")
STATUSES = {
    "suggested": N_("Suggested"),
    "pending": N_("To approve"),
    "open": N_("On order"),
    "received": N_("Received"),
    "renewed": N_("Renewed"),
    "cancelled": N_("Cancelled"),
}
MOST_COPIES = 999


def is_late(order: Order, by: date | None = None) -> bool:
    return (order.kind, order.status) == ("firm", "open") and order.due < (by or date.today()).isoformat()


def state(order: Order) -> str:
    """Its status in a word, with what matters more than being open."""
    if order.status != "open":
        return _(STATUSES[order.status])
    if order.kind == "standing":
        return _("Standing")
    if order.kind == "subscription":
        if order.committed:
            return _("To pay")
        return _("Expired") if order.ends < date.today().isoformat() else _("Subscribed")
    return _("Late") if is_late(order) else _("On order") if order.unpaid else _("Paid ahead")


@needs()
def suggest(catalogue: Catalogue, order: Order) -> Order:
    """Note a work that someone wants. It takes no money and makes no record."""
    with catalogue.transaction():
        order = _checked(catalogue, order)
        branch = parties.branch(catalogue, order.branch).code if order.branch else own_branch(catalogue)
        require_branch(catalogue, branch)
        return orders.put(catalogue, replace(order, branch=branch, status="suggested"))


def to_change(catalogue: Catalogue, number: int) -> Order:
    """The order, if it is of a branch where the operator may work."""
    order = get(catalogue, number)
    require_branch(catalogue, order.branch)
    return order


def titles_of(catalogue: Catalogue, number: int) -> list[Order]:
    """Every title of the order that this one belongs to. Each has a number of its own."""
    return orders.titles_of(catalogue, get(catalogue, number).first)


def next_title(catalogue: Catalogue, number: int, wanted: Order | None = None) -> Order:
    """A further title for an order, on the terms of its last."""
    last = _joined(catalogue, number)[-1]
    wanted = wanted or Order()
    return replace(
        wanted, part_of=last.first, supplier=last.supplier, branch=wanted.branch or last.branch,
        way=last.way, discount=last.discount,
    )  # fmt: skip


def _joined(catalogue: Catalogue, number: int) -> list[Order]:
    titles = [title for title in titles_of(catalogue, number) if title.status != "cancelled"]
    if not any(title.kind == "firm" and title.status in UNDER_WAY for title in titles):
        words = _("Order {number} takes no more titles: only an ordinary order that is still awaited does.")
        raise AsientoError(words.format(number=number))
    return titles


@needs(Right.ORDER)
def place(
    catalogue: Catalogue, order: Order, *, new_work: bool = False, discount: int | None = None
) -> Order:
    """Commit the cost, less the discount or else the supplier's usual one, and show the work as on order.

    Further copies of a work name its `record`. Otherwise a likely match raises AlreadyKnownError, unless
    `new_work` says that the matches were seen and this is another work.
    """
    with catalogue.transaction():
        if order.record is not None:
            order = for_record(order, records.get(catalogue, order.record))
        last = _joined(catalogue, order.part_of)[-1] if order.part_of else None
        order = priced(catalogue, order, last.discount if last and discount is None else discount)
        if last and last.supplier != order.supplier:
            words = _("Order {number} goes to {supplier}, and so must all its titles.")
            raise AsientoError(words.format(number=last.first, supplier=last.supplier))
        funds.require_cover(catalogue, order.branch, order.amount)
        stored = ordered_works.show_on_order(catalogue, order, new_work)
        return commit_cost(catalogue, replace(order, record=stored.number))


def for_record(order: Order, stored: Stored) -> Order:
    author = next(iter(summary.authors(stored.record)), "")
    return replace(order, title=order.title or summary.title(stored.record), author=order.author or author)


def priced(catalogue: Catalogue, order: Order, discount: int | None) -> Order:
    """Checked, and with the discount taken off the `unit_cost` that it came with."""
    order = _checked(catalogue, order)
    branch = parties.branch(catalogue, order.branch)
    require_branch(catalogue, branch.code)
    supplier = parties.supplier(catalogue, order.supplier)
    discount = supplier.discount if discount is None else discount
    cost = discounts.net(order.unit_cost, discount)
    if order.unit_cost if order.way in FREE_WAYS else not cost:
        raise AsientoError(_("A purchase needs a unit cost; a gift or an exchange has none."))
    return replace(
        order, branch=branch.code, supplier=supplier.code, list_price=order.unit_cost, unit_cost=cost,
        discount=discount if cost else 0,
    )  # fmt: skip


def commit_cost(catalogue: Catalogue, order: Order) -> Order:
    """Store a priced order and take its money, even if it must wait for approval."""
    funds.require_cover(catalogue, order.branch, order.amount)
    others = _joined(catalogue, order.part_of) if order.part_of else []
    total = order.amount + sum(title.amount for title in others)
    on_standing_order = order.kind == "firm" and order.origin
    waits = order.amount and not on_standing_order and limits.needs_approval(catalogue, total)
    due = _due(catalogue, order, order.date)
    order = orders.put(catalogue, replace(order, due=due, status="pending" if waits else "open"))
    kind = "renewal" if order.kind == "subscription" and order.origin else "order"
    ledger.move(catalogue, order.branch, kind, "available", "committed", order.amount, order.number)
    return order


def _due(catalogue: Catalogue, order: Order, sent: str) -> str:
    if order.kind != "firm":
        return order.ends
    days = parties.delivery_days(parties.supplier(catalogue, order.supplier))
    return (day_of(sent) + timedelta(days)).isoformat()


@needs(Right.APPROVE)
def approve(catalogue: Catalogue, number: int, date: str = "") -> list[Order]:
    """Approve every title of the order that waits. The supplier's time counts from now."""
    with catalogue.transaction():
        titles = titles_of(catalogue, number)
        waiting = [title for title in titles if title.status == "pending"]
        require_branch(catalogue, *(title.branch for title in waiting))
        if not waiting:
            raise AsientoError(_("Order {number} does not await approval.").format(number=number))
        if (date := day_of(date).isoformat()) < (placed := max(title.date for title in waiting)):
            words = _("An approval cannot be dated {date}: order {number} was placed on {placed}.")
            raise AsientoError(words.format(date=date, number=number, placed=placed))
        # Those keyed on the same day, before the order passed the limit, were held back with them.
        days = {title.date for title in waiting}
        held = (t for t in titles if t in waiting or (t.outstanding and t.date in days and not t.approved))
        signed = (replace(t, status="open", approved=date, approved_by=catalogue.operator) for t in held)
        return [orders.put(catalogue, replace(t, due=_due(catalogue, t, date))) for t in signed]


@needs(Right.ORDER)
def cancel(catalogue: Catalogue, number: int) -> Order:
    """Free what is still committed. What was paid ahead stays spent."""
    with catalogue.transaction():
        order = to_change(catalogue, number)
        require_status(order, "suggested", *UNDER_WAY)
        ledger.move(
            catalogue, order.branch, "cancellation", "committed", "available", order.committed, number
        )
        if order.kind == "firm" and order.status in UNDER_WAY:
            ordered_works.withdraw(catalogue, order)
        return orders.put(catalogue, replace(order, status="cancelled"))


@needs(Right.ORDER)
def cancel_several(catalogue: Catalogue, numbers: Sequence[int]) -> list[Order]:
    """Those of them that are not over."""
    with catalogue.transaction():
        live = [n for n in numbers if get(catalogue, n).status in ("suggested", *UNDER_WAY)]
        return [cancel(catalogue, number) for number in live or numbers]


def is_renewed(catalogue: Catalogue, order: Order) -> bool:
    later = (
        orders.arising_from(catalogue, order.origin or order.number) if order.kind == "subscription" else []
    )
    return any(period.number > order.number for period in later)


def put_period(catalogue: Catalogue, order: Order) -> Order:
    """A subscription's period is over once it is both paid and renewed."""
    over = not order.committed and is_renewed(catalogue, order)
    return orders.put(catalogue, replace(order, status="renewed") if over else order)


def require_status(order: Order, *allowed: str) -> None:
    if order.status == "pending" and "pending" not in allowed:
        raise AsientoError(_("Order {number} must be approved first.").format(number=order.first))
    if order.status not in allowed:
        raise AsientoError(
            _("Order {number} does not allow that. Its status is: {status}.").format(
                number=order.number, status=_(STATUSES[order.status])
            )
        )


def _checked(catalogue: Catalogue, order: Order) -> Order:
    if order.number:
        require_status(to_change(catalogue, order.number), "suggested")
    if not order.title.strip():
        raise AsientoError(_("An order needs a title."))
    if order.way not in WAYS:
        raise AsientoError(
            _("The way of acquiring is one of {choices}, not '{value}'.").format(
                choices=", ".join(WAYS), value=order.way
            )
        )
    if not 1 <= order.copies <= MOST_COPIES:
        raise AsientoError(_("An order is for 1 to {most} copies.").format(most=MOST_COPIES))
    if not 1 <= order.volumes <= MOST_COPIES:
        raise AsientoError(_("A standing order expects 1 to {most} volumes a year.").format(most=MOST_COPIES))
    if order.unit_cost < 0:
        raise AsientoError(_("A cost cannot be negative."))
    if order.isbn and not valid_isbn(order.isbn):
        raise AsientoError(_("{isbn} is not a valid ISBN. Check its digits.").format(isbn=order.isbn))
    return replace(order, date=day_of(order.date).isoformat())
