"""Which letters are due to readers, what they say, and the record that keeps each from going twice."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from datetime import timedelta
from typing import NamedTuple

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.circulation import accounts
from workstation.circulation.calendar import moment, shown
from workstation.errors import AsientoError
from workstation.holdings.lendable import policy_for
from workstation.language import N_, _
from workstation.listings.settings import settings_for
from workstation.record.text import fold
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import notices, readers
from workstation.store.circulation.notices import NOTICES, Told
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.documents import lending_rules
from workstation.store.documents.lending_rules import Rules, Wording

__all__ = ["Told", "Wording"]

KINDS = {"overdue": N_("Overdue"), "reservation": N_("Reservation ready"), "suspension": N_("Suspension")}
WAYS = {"print": N_("printed"), "email": N_("e-mailed"), "sending": N_("not confirmed")}
_USUAL = {
    "overdue": (
        N_("Overdue loans (notice {notice})"),
        N_("The loans below are past their date. Please bring them back as soon as you can."),
    ),
    "reservation": (
        N_("Your reservation is ready"),
        N_("What you reserved is waiting for you. We will keep it until the date shown."),
    ),
    "suspension": (N_("Your borrowing is suspended"), N_("You cannot borrow until after {date}.")),
}
BLANKS = "{name} {card} {library} {date} {notice}"
_BLANK = re.compile(r"{(\w*)}")
_LAST_SENT = 2000


class Matter(NamedTuple):
    """One thing to tell. `told` is the row that will say it was."""

    told: Told
    code: str = ""
    title: str = ""
    branch: str = ""


@dataclass(frozen=True, slots=True)
class Notice:
    """One letter: all of one kind that is due to one reader."""

    kind: str
    reader: Reader
    matters: tuple[Matter, ...]


def _matters(catalogue: Catalogue, rules: Rules, date: str) -> Iterator[tuple[Reader, Matter]]:
    today = moment(date).date()
    day = today.isoformat()

    def earlier(kind: str, subjects: list[int]) -> dict[tuple[int, str], Told]:
        return {(told.subject, told.deadline): told for told in notices.about(catalogue, kind, subjects)}

    late = accounts.loans_out(catalogue, date, only_overdue=True)
    last = earlier("overdue", [one.loan.id for one in late])
    for one in late:
        loan = one.loan
        wait = timedelta(policy_for(rules, loan.category, loan.material, loan.branch).notice_days)
        before = last.get((loan.id, loan.due))
        if not before or (before.turn < rules.settings.notices and before.day <= (today - wait).isoformat()):
            told = Told(
                0, one.reader.id, "overdue", loan.id, loan.due, before.turn + 1 if before else 1, day, ""
            )
            yield one.reader, Matter(told, one.item.code, one.item.label, loan.branch)
    ready = [one for one in accounts.reserved(catalogue, date) if one.ready and not one.lapsed]
    # A closure may move its last day, which is no reason to write again.
    known = {
        told.subject: told for told in earlier("reservation", [r.reservation.id for r in ready]).values()
    }
    for each in ready:
        held = each.reservation
        if held.id not in known:
            told = Told(0, each.reader.id, "reservation", held.id, held.last_day, 1, day, "")
            yield each.reader, Matter(told, each.item.code if each.item else "", each.title, held.branch)
    suspended = readers.suspended(catalogue, day)
    last = earlier("suspension", [reader.id for reader in suspended])
    for reader in suspended:
        if (reader.id, reader.suspended_until) not in last:
            yield (
                reader,
                Matter(Told(0, reader.id, "suspension", reader.id, reader.suspended_until, 1, day, "")),
            )


@needs(Right.READERS)
def due(catalogue: Catalogue, date: str = "") -> list[Notice]:
    gathered: dict[tuple[str, Reader], list[Matter]] = defaultdict(list)
    with catalogue.snapshot():
        for reader, matter in _matters(catalogue, lending_rules.load(catalogue), date):
            gathered[matter.told.kind, reader].append(matter)
    made = [Notice(kind, reader, tuple(matters)) for (kind, reader), matters in gathered.items()]
    return sorted(made, key=lambda notice: (notice.kind, fold(notice.reader.name)))


def record(catalogue: Catalogue, notice: Notice, way: str) -> list[Told]:
    """Nothing, if another terminal has dealt with any of it or the reader has been erased."""
    with catalogue.transaction():
        sent = notices.about(catalogue, notice.kind, [matter.told.subject for matter in notice.matters])
        taken = {(one.subject, one.deadline, one.turn) for one in sent}
        wanted = [replace(matter.told, way=way) for matter in notice.matters]
        erased = not (READERS.get(catalogue, notice.reader.id) or Reader()).card
        if erased or any((one.subject, one.deadline, one.turn) in taken for one in wanted):
            return []
        return [NOTICES.add(catalogue, one) for one in wanted]


@needs(Right.READERS)
def record_printed(catalogue: Catalogue, printed: Sequence[Notice]) -> None:
    with catalogue.transaction():
        for notice in printed:
            record(catalogue, notice, "print")


def confirm(catalogue: Catalogue, told: Sequence[Told], way: str) -> None:
    with catalogue.transaction():
        for one in told:
            NOTICES.change(catalogue, replace(one, way=way))


@needs(Right.READERS)
def make_due_again(catalogue: Catalogue, ids: Sequence[int]) -> None:
    with catalogue.transaction():
        for one in NOTICES.several(catalogue, ids).values():
            NOTICES.remove(catalogue, one)


@needs(Right.READERS)
def sent(catalogue: Catalogue) -> list[tuple[Told, Reader]]:
    """Newest first."""
    with catalogue.snapshot():
        told = notices.latest(catalogue, _LAST_SENT)
        who = READERS.several(catalogue, {one.reader for one in told})
    return [(one, who[one.reader]) for one in told]


def wording(catalogue: Catalogue, kind: str) -> Wording:
    """The library's own, or else the usual one in the language of the moment."""
    if kind not in KINDS:
        raise AsientoError(_("The letters are {kinds}.").format(kinds=", ".join(KINDS)))
    subject, text = map(_, _USUAL[kind])
    usual = Wording(kind, subject, _("Dear {name},"), text, _("Thank you."))
    return next((one for one in lending_rules.load(catalogue).wordings if one.kind == kind), usual)


@needs(Right.SETTINGS)
def keep_wording(catalogue: Catalogue, wanted: Wording) -> Wording:
    """An empty text brings the usual letter back."""
    for blank in _BLANK.finditer(" ".join(astuple(wanted))):
        if blank[0] not in BLANKS.split():
            words = _("A letter cannot fill in {blank}. It knows: {known}.")
            raise AsientoError(words.format(blank=blank[0], known=BLANKS))
    with catalogue.transaction():
        others = [one for one in lending_rules.load(catalogue).wordings if one.kind != wanted.kind]
        lending_rules.keep(catalogue, Wording, [*others, wanted] if wanted.text.strip() else others)
        return wording(catalogue, wanted.kind)


def filled(catalogue: Catalogue, notice: Notice) -> Wording:
    values = {
        "name": notice.reader.name,
        "card": notice.reader.card,
        "library": settings_for(catalogue).library,
        "date": shown(min(matter.told.deadline for matter in notice.matters)),
        "notice": str(max(matter.told.turn for matter in notice.matters)),
    }
    parts = astuple(wording(catalogue, notice.kind))
    return Wording(*(_BLANK.sub(lambda blank: values[blank[1]], part) for part in parts))
