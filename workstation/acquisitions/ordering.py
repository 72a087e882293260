"""From a suggestion to an order, or to its cancellation."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from workstation.acquisitions import funds, parties
from workstation.checks.numbers import valid_isbn
from workstation.errors import AsientoError
from workstation.holdings.awaited import marker, open_orders, without_marker
from workstation.holdings.copies import commit
from workstation.holdings.whereabouts import whereabouts
from workstation.intake import saving
from workstation.intake.duplicates import find_matches
from workstation.keying.records import make_record
from workstation.language import N_, _
from workstation.record import summary
from workstation.record.copies import Copy, copies
from workstation.record.marc import Record
from workstation.record.names import inverted, is_body
from workstation.settings.profile import load_profile
from workstation.store import records
from workstation.store.acquisitions import ledger, orders
from workstation.store.acquisitions.orders import Order, deliveries_of, get, with_status
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

__all__ = ["Order", "deliveries_of", "get", "with_status"]

WAYS = {"invoice": N_("On invoice"), "prepaid": N_("Prepaid"), "gift": N_("Gift"), "exchange": N_("Exchange")}
FREE_WAYS = ("gift", "exchange")
STATUSES = {
    "suggested": N_("Suggested"),
    "open": N_("On order"),
    "received": N_("Received"),
    "cancelled": N_("Cancelled"),
}
MOST_COPIES = 999


@dataclass(frozen=True, slots=True)
class KnownWork:
    """A record that may be the work being ordered, with what any branch holds or awaits."""

    stored: Stored
    held: tuple[Copy, ...]
    open_orders: tuple[Order, ...]

    def __str__(self) -> str:
        record = self.stored.record
        about = ". ".join(
            filter(
                None, [*summary.authors(record)[:1], summary.title(record), str(summary.year(record) or "")]
            )
        )
        held = ", ".join(f"{copy.branch} {copy.inventory}".strip() for copy in self.held) or "–"
        awaited = ", ".join(f"#{o.number} {o.branch} ×{o.outstanding}" for o in self.open_orders) or "–"
        return _("Record {number}: {about}\n  Copies held: {held}. Open orders: {awaited}.").format(
            number=self.stored.number, about=about, held=held, awaited=awaited
        )


class AlreadyKnownError(AsientoError):
    """The work seems to be held or on order. Nothing was placed; someone must say which it is."""

    def __init__(self, works: list[KnownWork]) -> None:
        super().__init__("\n".join([_("The library seems to hold or await this work."), *map(str, works)]))
        self.works = works


def day(text: str) -> date:
    """An ISO date; today if there is none."""
    try:
        if (parsed := date.fromisoformat(text) if text else date.today()).year < 9000:
            return parsed
    except ValueError:
        pass
    raise AsientoError(_("'{text}' is not a date. Write it as year-month-day: 2026-03-31.").format(text=text))


def is_late(order: Order) -> bool:
    return order.status == "open" and order.due < date.today().isoformat()


def suggest(catalogue: Catalogue, order: Order) -> Order:
    """Note a work that someone wants. It takes no money and makes no record."""
    with catalogue.transaction():
        order = _checked(catalogue, order)
        branch = parties.branch(catalogue, order.branch).code if order.branch else ""
        return orders.put(catalogue, replace(order, branch=branch, status="suggested"))


def place(catalogue: Catalogue, order: Order, *, new_work: bool = False) -> Order:
    """Commit the cost and show the work as on order.

    Further copies of a work name its `record`. Otherwise a likely match raises AlreadyKnownError, unless
    `new_work` says that the matches were seen and this is another work.
    """
    with catalogue.transaction():
        stored = None if order.record is None else records.get(catalogue, order.record)
        if stored:
            author = next(iter(summary.authors(stored.record)), "")
            order = replace(
                order, title=order.title or summary.title(stored.record), author=order.author or author
            )
        order = _checked(catalogue, order)
        if (order.way in FREE_WAYS) == bool(order.unit_cost):
            raise AsientoError(_("A purchase needs a unit cost; a gift or an exchange has none."))
        branch = parties.branch(catalogue, order.branch).code
        supplier = parties.supplier(catalogue, order.supplier)
        cost = order.unit_cost * order.copies
        funds.require_cover(catalogue, branch, cost)

        if stored:
            commit(catalogue, stored, stored.record.adding(marker(branch)), "ordered")
        else:
            brief = _brief_record(catalogue, order).adding(marker(branch))
            if not new_work and (works := known_works(catalogue, brief)):
                raise AlreadyKnownError(works)
            stored = _enter(catalogue, brief)
        due = day(order.date) + timedelta(parties.delivery_days(supplier))
        order = orders.put(
            catalogue,
            replace(
                order,
                branch=branch,
                supplier=supplier.code,
                due=due.isoformat(),
                status="open",
                record=stored.number,
            ),
        )
        ledger.move(catalogue, branch, "order", "available", "committed", cost, order.number)
        return order


def cancel(catalogue: Catalogue, number: int) -> Order:
    """Free what is still committed. A brief record that nothing else needs goes with the order."""
    with catalogue.transaction():
        order = get(catalogue, number)
        require_status(order, "suggested", "open")
        freed = order.outstanding * order.unit_cost
        ledger.move(catalogue, order.branch, "cancellation", "committed", "available", freed, number)
        if order.status == "open" and (stored := records.survivor(catalogue, order.record or 0)):
            record = without_marker(stored.record, order.branch)
            if is_brief(catalogue, stored.number) and not copies(record):
                saving.delete(catalogue, stored)
            else:
                commit(catalogue, stored, record, "ordered")
        return orders.put(catalogue, replace(order, status="cancelled"))


def known_works(catalogue: Catalogue, record: Record) -> list[KnownWork]:
    """Every order makes a record, so the duplicate check finds open orders too."""
    works = []
    for stored in records.several(catalogue, [match.number for match in find_matches(catalogue, record)]):
        held = tuple(copy for copy in copies(stored.record) if whereabouts(copy).held)
        works.append(KnownWork(stored, held, tuple(open_orders(catalogue, stored.number))))
    return works


def record_of(catalogue: Catalogue, order: Order) -> Stored:
    """The order's record, wherever a merge took it; made again if somebody deleted it."""
    return records.survivor(catalogue, order.record or 0) or _enter(
        catalogue, _brief_record(catalogue, order)
    )


def is_brief(catalogue: Catalogue, number: int) -> bool:
    """Made by an order and not catalogued since."""
    return all(version.action == "ordered" for version in records.history(catalogue, number))


def require_status(order: Order, *allowed: str) -> None:
    if order.status not in allowed:
        raise AsientoError(
            _("Order {number} does not allow that. Its status is: {status}.").format(
                number=order.number, status=_(STATUSES[order.status])
            )
        )


def _checked(catalogue: Catalogue, order: Order) -> Order:
    if order.number:
        require_status(get(catalogue, order.number), "suggested")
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
    if order.unit_cost < 0:
        raise AsientoError(_("A cost cannot be negative."))
    if order.isbn and not valid_isbn(order.isbn):
        raise AsientoError(_("{isbn} is not a valid ISBN. Check its digits.").format(isbn=order.isbn))
    return replace(order, date=day(order.date).isoformat())


def _brief_record(catalogue: Catalogue, order: Order) -> Record:
    profile = load_profile(catalogue)
    author = (
        {"bodies": [order.author]} if is_body(order.author) else {"authors": [str(inverted(order.author))]}
    )
    values = {"title": [order.title], **author, "isbn": [order.isbn], "year": [order.year]}
    return make_record(profile, profile.worksheet("book"), values)


def _enter(catalogue: Catalogue, record: Record) -> Stored:
    seen = [match.number for match in find_matches(catalogue, record)]
    outcome = saving.save(catalogue, record, distinct_from=seen, action="ordered")
    if outcome.saved is None:
        raise AsientoError(" ".join(str(finding.message) for finding in outcome.review.errors))
    return outcome.saved
