"""Readers and their cards: entering, finding, suspending, and what stops one from borrowing."""

import re
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import date, timedelta

from workstation.access import log
from workstation.access.door import needs, require
from workstation.access.rights import Right
from workstation.circulation import policies
from workstation.circulation.acts import NOW, Occasion, RefusedError, Trail, acting
from workstation.circulation.calendar import iso_day, moment
from workstation.errors import AsientoError
from workstation.holdings.branches import branch_code
from workstation.language import M_, _
from workstation.record.copies import inventory_key
from workstation.record.text import fold, nfc, printable
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import readers as stored
from workstation.store.circulation.readers import READERS, Reader, count

__all__ = ["Reader", "count"]

_EMAIL = re.compile(r"[^\s@<>(),;:\"\\\[\]]+@[\w-]+(\.[\w-]+)*")
_LONGEST = 500


def is_email(text: str) -> bool:
    return bool(_EMAIL.fullmatch(text))


def holder(catalogue: Catalogue, card: str) -> Reader | None:
    """A card that was replaced is refused: whoever shows it may have found it."""
    reader = stored.with_card(catalogue, card)
    if reader and inventory_key(reader.card) != inventory_key(card):
        raise RefusedError(_("Card {card} was replaced, and is no longer good.").format(card=card))
    return reader


@needs(Right.LEND, Right.READERS)
def reader(catalogue: Catalogue, card: str) -> Reader:
    if found := holder(catalogue, card):
        return found
    raise AsientoError(_("No reader has the card '{card}'.").format(card=card))


@needs(Right.READERS)
def find(catalogue: Catalogue, text: str = "") -> list[Reader]:
    """By any card they have had, or by the beginnings of words of the name. Without a text, all."""
    by_card = stored.with_card(catalogue, text)
    by_name = stored.matching(catalogue, text) if fold(text) or not text.strip() else []
    return list(dict.fromkeys([by_card, *by_name] if by_card else by_name))


@needs(Right.LEND, Right.READERS, Right.HISTORY)
def exported[T](catalogue: Catalogue, listed: Sequence[T]) -> Sequence[T]:
    """Give this a list that names readers and is to be printed or written out, so that it is logged."""
    if catalogue.member and not catalogue.is_writable:
        words = _("Every list of readers is logged, and {path} cannot be written. Use the main catalogue.")
        raise AsientoError(words.format(path=catalogue.path))
    log.note(
        catalogue, "export", M_("A list that names readers was exported. Lines: {count}.", count=len(listed))
    )
    return listed


def usual_expiry(catalogue: Catalogue, day: str = "") -> str:
    """For a card issued on this day, or today. Empty if the library's cards do not expire."""
    issued = moment(day)
    if not (months := policies.settings(catalogue).card_months):
        return ""
    year, month = divmod(issued.year * 12 + issued.month - 1 + months, 12)
    return (date(year, month + 1, 1) + timedelta(issued.day - 2)).isoformat()


def tidied(catalogue: Catalogue, given: Reader, before: Reader) -> Reader:
    """As it would be stored, but for its category. Only a branch that changes is looked up."""
    texts = {
        name: " ".join(printable(nfc(text)).split()) for name, text in asdict(given).items() if name != "id"
    }
    new = Reader(given.id, **texts)
    if not new.card or not new.name:
        raise AsientoError(_("A reader needs a card number and a name."))
    if max(map(len, texts.values())) > _LONGEST:
        raise AsientoError(
            _("No part of a reader's entry can pass {count} characters.").format(count=_LONGEST)
        )
    if new.email and not is_email(new.email):
        raise AsientoError(_("'{text}' is not an e-mail address.").format(text=new.email))
    branch = new.branch if new.branch == before.branch else branch_code(catalogue, new.branch)
    return replace(new, branch=branch, expires=iso_day(new.expires))


def _checked(catalogue: Catalogue, given: Reader, before: Reader) -> Reader:
    new = tidied(catalogue, given, before)
    category = policies.admitted_category(catalogue, new.category or policies.GENERAL)
    if (other := stored.with_card(catalogue, new.card)) and other.id != before.id:
        raise AsientoError(
            _("Card {card} was already given to {name}.").format(card=new.card, name=other.name)
        )
    return replace(new, category=policies.GENERAL if category == policies.ANY else category)


@needs(Right.READERS)
def add_reader(catalogue: Catalogue, given: Reader, day: str = "") -> Reader:
    with catalogue.transaction():
        new = _checked(
            catalogue, replace(given, id=0, expires=given.expires or usual_expiry(catalogue, day)), Reader()
        )
        stored.issue_card(catalogue, new := READERS.add(catalogue, new))
    return new


@needs(Right.READERS)
def change_reader(catalogue: Catalogue, opened: Reader, wanted: Reader) -> Reader:
    """Only what differs from `opened` is written. A new card number stops the old card."""
    with acting(catalogue, NOW) as act:
        current = READERS.get(catalogue, opened.id)
        if not (current and current.card):
            raise AsientoError(_("No reader has the card '{card}'.").format(card=opened.card))
        edits = {name: value for name, value in asdict(wanted).items() if value != getattr(opened, name)}
        new = READERS.change(catalogue, _checked(catalogue, replace(current, **edits), current))
        if inventory_key(new.card) != inventory_key(current.card):
            stored.issue_card(catalogue, new)
            act.log("card", new.id, M_("The card was replaced."))
    return new


@needs(Right.READERS)
def suspend(catalogue: Catalogue, card: str, until: str, note: str = "", occasion: Occasion = NOW) -> Trail:
    """Without a date, the suspension is lifted. That, or an earlier end, is like waiving a fine."""
    with acting(catalogue, occasion) as act:
        who = reader(catalogue, card)
        if (
            who.suspended_until >= min(act.day, date.today().isoformat())
            and iso_day(until) < who.suspended_until
        ):
            require(catalogue, Right.OVERRULE)
        who = act.change(READERS, who, suspended_until=iso_day(until))
        words = M_("Suspended until {date}.", date=who.suspended_until) if until else M_("Suspension lifted.")
        act.log("suspension", who.id, words, note=note)
    return act.trail
