"""The record of a work that is ordered: finding it, or making a brief one."""

from dataclasses import dataclass

from workstation.errors import AsientoError
from workstation.holdings import writing
from workstation.holdings.awaited import marker, open_orders, without_marker
from workstation.holdings.copies import commit
from workstation.holdings.whereabouts import whereabouts
from workstation.intake import saving
from workstation.intake.duplicates import find_matches
from workstation.keying.records import make_record
from workstation.language import _
from workstation.record import summary
from workstation.record.copies import Copy, copies
from workstation.record.marc import Record
from workstation.record.names import inverted, is_body
from workstation.settings.profile import load_profile
from workstation.store import records
from workstation.store.acquisitions import orders
from workstation.store.acquisitions.orders import Order
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored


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


def _brief_record(catalogue: Catalogue, order: Order) -> Record:
    profile = load_profile(catalogue)
    author = (
        {"bodies": [order.author]} if is_body(order.author) else {"authors": [str(inverted(order.author))]}
    )
    values = {"title": [order.title], **author, "isbn": [order.isbn], "year": [order.year]}
    if order.origin and profile.worksheet("book").has("series"):
        values["series"] = [orders.get(catalogue, order.origin).title]
    return make_record(profile, profile.worksheet("book"), values)


def _enter(catalogue: Catalogue, record: Record) -> Stored:
    seen = [match.number for match in find_matches(catalogue, record)]
    outcome = saving.save(catalogue, record, distinct_from=seen, action="ordered")
    if outcome.saved is None:
        raise AsientoError(" ".join(str(finding.message) for finding in outcome.review.errors))
    return outcome.saved


def show_on_order(catalogue: Catalogue, order: Order, new_work: bool) -> Stored:
    """On the record that the order names, or on a brief one."""
    if order.record is not None:
        stored = records.get(catalogue, order.record)
        commit(catalogue, stored, stored.record.adding(marker(order.branch)), "ordered")
        return stored
    brief = _brief_record(catalogue, order).adding(marker(order.branch))
    if not new_work and (works := known_works(catalogue, brief)):
        raise AlreadyKnownError(works)
    return _enter(catalogue, brief)


def withdraw(catalogue: Catalogue, order: Order) -> None:
    """A brief record that nothing else needs goes with its order."""
    if stored := records.survivor(catalogue, order.record or 0):
        record = without_marker(stored.record, order.branch)
        others = any(other.number != order.number for other in open_orders(catalogue, stored.number))
        if is_brief(catalogue, stored.number) and not copies(record) and not others:
            # Not `saving.delete`: cancelling needs no right to delete the record that the order made.
            writing.revise(catalogue, [(stored.number, None)], "deleted")
        else:
            commit(catalogue, stored, record, "ordered")
