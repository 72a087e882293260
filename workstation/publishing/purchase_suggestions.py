"""Answering what readers ask the library to buy: with an order, or by declining."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from workstation.access.door import may, needs
from workstation.access.rights import Right
from workstation.acquisitions import ordering
from workstation.acquisitions.ordering import Order
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.listings.model import Column, Rows
from workstation.record.text import printable
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import purchase_suggestions as stored
from workstation.store.circulation.purchase_suggestions import SUGGESTIONS, PurchaseSuggestion
from workstation.store.circulation.readers import READERS

__all__ = ["PurchaseSuggestion"]

STATUSES = {"waiting": N_("Not answered yet"), "accepted": N_("Taken up"), "declined": N_("Declined")}


@dataclass(frozen=True, slots=True)
class Suggested:
    suggestion: PurchaseSuggestion
    by: str
    """Empty if it is anonymous, or for staff who may not see readers' data."""


@needs(Right.ORDER)
def suggested(catalogue: Catalogue, answered_too: bool = False) -> list[Suggested]:
    found = stored.listed(catalogue, answered_too)
    who = READERS.several(catalogue, {one.reader for one in found}) if may(catalogue, Right.READERS) else {}
    return [Suggested(one, who[one.reader].name if one.reader in who else "") for one in found]


def count_waiting(catalogue: Catalogue) -> int:
    return len(stored.listed(catalogue, answered_too=False))


def as_order(suggestion: PurchaseSuggestion) -> Order:
    """Without the reader's name or note, since an order is never made anonymous."""
    return Order(title=suggestion.title, author=suggestion.author, isbn=suggestion.isbn)


def _waiting(catalogue: Catalogue, number: int) -> PurchaseSuggestion:
    found = SUGGESTIONS.get(catalogue, number) if 0 < number < 2**31 else None
    if found is None:
        raise AsientoError(_("There is no reader's suggestion {number}.").format(number=number))
    if found.answered:
        raise AsientoError(_("Suggestion {number} has been answered already.").format(number=number))
    return found


@needs(Right.ORDER)
def accept(catalogue: Catalogue, number: int, placed: Order | None = None) -> Order:
    """Without an order `placed` for it, it joins the library's own suggestions, among the orders."""
    with catalogue.transaction():
        found, today = _waiting(catalogue, number), date.today().isoformat()
        order = placed or ordering.suggest(catalogue, as_order(found))
        SUGGESTIONS.change(
            catalogue, replace(found, status="accepted", answered=today, order_number=order.number)
        )
    return order


@needs(Right.ORDER)
def decline(catalogue: Catalogue, number: int, reason: str = "") -> None:
    """The reader sees the reason."""
    with catalogue.transaction():
        found, today = _waiting(catalogue, number), date.today().isoformat()
        SUGGESTIONS.change(
            catalogue, replace(found, status="declined", answered=today, answer=printable(reason).strip())
        )


def table(these: Iterable[Suggested]) -> Rows:
    titles = _("Date"), _("Title"), _("Author"), _("Reader"), _("Status")
    pairs = ((one.suggestion, one.by) for one in these)
    rows = [[str(s.id), s.made, s.title, s.author, by, _(STATUSES[s.status])] for s, by in pairs]
    return [Column(_("No."), "right"), *map(Column, titles)], rows
