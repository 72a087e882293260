"""Loans and reservations as a person reads them, and all that stands between one reader and the library."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache

from workstation import money
from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.circulation import policies, readers
from workstation.circulation.calendar import Calendar, moment, stamp
from workstation.circulation.items import Item, items_for, items_of
from workstation.holdings.lendable import free_copies
from workstation.language import M_, Message
from workstation.record import summary
from workstation.store import records, register
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import ledger, loans, reservations
from workstation.store.circulation.loans import Loan, Transit
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.circulation.reservations import Reservation
from workstation.store.database import gathered
from workstation.store.documents import lending_rules
from workstation.store.documents.lending_rules import Settings


@dataclass(frozen=True, slots=True)
class Lent:
    loan: Loan
    item: Item
    reader: Reader
    overdue: bool
    days_late: int


@dataclass(frozen=True, slots=True)
class Reserved:
    reservation: Reservation
    reader: Reader
    title: str
    position: int
    item: Item | None
    """The copy set aside for it, or else one on the shelf that could be."""
    lapsed: bool

    @property
    def ready(self) -> bool:
        return bool(self.reservation.last_day)


@dataclass(frozen=True, slots=True)
class Account:
    reader: Reader
    loans: list[Lent]
    reservations: list[Reserved]
    owes: int
    blocks: list[Message]


def is_overdue(loan: Loan, when: datetime) -> bool:
    return not loan.ended and loan.due < stamp(when)[: len(loan.due)]


def bars(reader: Reader, day: str) -> Iterator[Message]:
    """What stops a reader from reserving too."""
    if reader.expires and reader.expires < day:
        yield M_("The card expired on {date}.", date=reader.expires)
    if reader.suspended_until >= day:
        yield M_("Suspended until {date}.", date=reader.suspended_until)


def blocks(
    catalogue: Catalogue, settings: Settings, reader: Reader, out: Sequence[Loan], when: datetime, more: bool
) -> Iterator[Message]:
    """What stops a reader from renewing, or from borrowing `more`."""
    yield from bars(reader, when.date().isoformat())
    if settings.most_owed is not None and (owes := ledger.owed(catalogue, reader.id)) > settings.most_owed:
        yield M_(
            "Owes {amount}; the limit is {limit}.",
            amount=money.shown(owes),
            limit=money.shown(settings.most_owed),
        )
    if more and reader.category not in policies.INSTITUTIONS:
        if settings.overdue_blocks and any(is_overdue(loan, when) for loan in out):
            yield M_("Has a loan overdue.")
        if len(out) >= settings.ceiling:
            yield M_("Has reached the limit of loans ({count}).", count=settings.ceiling)


def described(
    catalogue: Catalogue, these: Sequence[Loan], when: datetime, items: dict[int | None, Item] | None = None
) -> list[Lent]:
    rules = lending_rules.load(catalogue)
    items = items or items_of(catalogue, (loan.copy_id for loan in these))
    who = READERS.several(catalogue, {loan.reader for loan in these})

    @cache
    def late(branch: str, due: str) -> int:
        return Calendar(rules, branch).days_late(due, when.date())

    return [
        Lent(
            loan,
            items.get(loan.copy_id) or Item(loan.code),
            who.get(loan.reader) or Reader(),
            is_overdue(loan, when),
            0 if loan.ended else late(loan.branch, loan.due),
        )
        for loan in these
    ]


def _queued(catalogue: Catalogue, queues: Sequence[Reservation], day: str) -> list[Reserved]:
    numbers = {one.number for one in queues}
    titles = {stored.number: summary.title(stored.record) for stored in records.several(catalogue, numbers)}
    who = READERS.several(catalogue, {one.reader for one in queues})
    free = {number: [known.id for known in free_copies(catalogue, number)] for number in numbers}
    items = items_of(
        catalogue, [*(one.held for one in queues), *(copy for some in free.values() for copy in some)]
    )
    found, positions = [], dict.fromkeys(numbers, 0)
    for one in queues:
        positions[one.number] += 1
        copy = one.held or next((copy for copy in free[one.number] if one.wanted in (None, copy)), None)
        free[one.number] = [other for other in free[one.number] if other != copy]
        title, lapsed = titles.get(one.number, "—"), "" < one.last_day < day
        found.append(Reserved(one, who[one.reader], title, positions[one.number], items.get(copy), lapsed))
    return found


@needs(Right.LEND, Right.READERS, in_transaction=True)
@gathered
def account(catalogue: Catalogue, card: str, date: str = "") -> Account:
    when = moment(date)
    with catalogue.snapshot():
        # By the card, so that a server is asked for these along with the reader.
        out, copies = loans.open_on_card(catalogue, card), register.lent_on_card(catalogue, card)
        reader = readers.reader(catalogue, card)
        wanted = {one.number for one in reservations.ever_of(catalogue, reader.id) if not one.ended}
        queued = _queued(catalogue, reservations.queues(catalogue, wanted), when.date().isoformat())
        return Account(
            reader,
            described(catalogue, out, when, items_for(catalogue, copies)),
            [one for one in queued if one.reader.id == reader.id],
            ledger.owed(catalogue, reader.id),
            list(blocks(catalogue, policies.settings(catalogue), reader, out, when, more=True)),
        )


@needs(Right.LEND, Right.READERS)
def loans_out(catalogue: Catalogue, date: str = "", *, only_overdue: bool = False) -> list[Lent]:
    when = moment(date)
    with catalogue.snapshot():
        these = loans.overdue(catalogue, stamp(when)) if only_overdue else loans.every_open(catalogue)
        return described(catalogue, these, when)


@needs(Right.HISTORY)
def history(catalogue: Catalogue, card: str) -> list[Lent]:
    """Newest first, as far as it is not anonymous yet."""
    with catalogue.snapshot():
        return described(
            catalogue, loans.ever_to(catalogue, readers.reader(catalogue, card).id)[::-1], moment("")
        )


@needs(Right.LEND, Right.READERS)
def reserved(catalogue: Catalogue, date: str = "") -> list[Reserved]:
    """Those that need a hand come first: to clear from the pickup shelf, to fetch, waiting there."""
    with catalogue.snapshot():
        every = _queued(catalogue, reservations.every_open(catalogue), moment(date).date().isoformat())
    return sorted(every, key=lambda one: (not one.lapsed, not one.item, bool(one.reservation.held)))


def in_transit(catalogue: Catalogue) -> list[tuple[Transit, Item]]:
    with catalogue.snapshot():
        travelling = loans.travelling(catalogue)
        items = items_of(catalogue, (one.id for one in travelling))
    return [(one, items[one.id]) for one in travelling]


def totals(catalogue: Catalogue) -> tuple[int, int, int]:
    """Readers, loans out, and those of them that are overdue."""
    return readers.count(catalogue), *loans.counts(catalogue, stamp(moment("")))
