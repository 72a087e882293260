"""What readers do for themselves on the web. Each function takes a session's token, never a card.

So it reaches that reader's loans and reservations alone, under the desk's rules, with nothing overruled.
"""

from datetime import date

from workstation.access.door import open_to_anyone
from workstation.checks.numbers import valid_isbn
from workstation.circulation import accounts, lending, policies, reserving
from workstation.circulation.accounts import Account
from workstation.circulation.acts import RefusedError
from workstation.circulation.pins import briefly, session_reader
from workstation.holdings.copies import Registered, copies_of
from workstation.holdings.whereabouts import whereabouts
from workstation.language import N_, Message, _
from workstation.record.text import fold, printable
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans, purchase_suggestions, reservations
from workstation.store.circulation.purchase_suggestions import SUGGESTIONS, PurchaseSuggestion
from workstation.store.documents import directory

LONGEST_TEXT = 300
_MOST_WAITING = 10
_TO_THE_READER = {
    "Owes {amount}; the limit is {limit}.": N_("You owe more than the limit of {limit}."),
    "Has a loan overdue.": N_("You have a loan overdue."),
    "Has reached the limit of loans ({count}).": N_("You have reached the limit of loans ({count})."),
    "Suspended until {date}.": N_("You are suspended until {date}."),
    "This reader has it on loan.": N_("You have it on loan."),
    "This reader has reserved that title already.": N_("You have reserved it already."),
    "No copy of it can be lent to this reader.": N_("No copy of it can be lent to you."),
}


def to_the_reader(reason: Message | str) -> str:
    """The desk's rules speak of a reader. This says the same to one."""
    if isinstance(reason, Message):
        reason = reason._replace(template=_TO_THE_READER.get(reason.template, reason.template))
    return str(reason)


@open_to_anyone
def own_account(catalogue: Catalogue, token: str) -> Account:
    return accounts.account(catalogue, session_reader(catalogue, token).card)


@open_to_anyone
def renew_own(catalogue: Catalogue, token: str, loan: int) -> None:
    with briefly(catalogue):
        reader = session_reader(catalogue, token)
        own = next((one for one in loans.open_to(catalogue, reader.id) if one.id == loan), None)
        if own is None:
            raise RefusedError(_("You do not have that on loan."))
        lending.renew(catalogue, f"id:{own.copy_id}" if own.copy_id else own.code, card=reader.card)


def volumes_to_choose(catalogue: Catalogue, number: int) -> list[Registered]:
    """A record's copies, if one would not do for another: they are a journal's, or differ in call number."""
    held = [known for known in copies_of(catalogue, number) if whereabouts(known.copy).held]
    if any(known.copy.material == "serial" for known in held):
        return held
    return held if len({known.copy.call_number for known in held} - {""}) > 1 else []


@open_to_anyone
def reserve_own(
    catalogue: Catalogue, token: str, number: int, pickup: str = "", copy: int | None = None
) -> None:
    """`copy` is the identity of the only one that will do."""
    with briefly(catalogue):
        reader = session_reader(catalogue, token)
        if not records.survivor(catalogue, number):
            raise RefusedError(_("There is no record {number}.").format(number=number))
        if pickup and pickup not in [branch.code for branch in directory.branches(catalogue)]:
            raise RefusedError(_("Choose one of the library's branches."))
        # At the desk a person would stop somebody from reserving the whole library.
        most = policies.settings(catalogue).ceiling
        if sum(not one.ended for one in reservations.ever_of(catalogue, reader.id)) >= most:
            raise RefusedError(_("You have reached the limit of reservations ({count}).").format(count=most))
        reserving.reserve(catalogue, reader.card, number, copy=f"id:{copy}" if copy else "", pickup=pickup)


@open_to_anyone
def cancel_own(catalogue: Catalogue, token: str, number: int) -> None:
    with briefly(catalogue):
        reader = session_reader(catalogue, token)
        own = [one for one in reservations.queues(catalogue, [number]) if one.reader == reader.id]
        if not own:
            raise RefusedError(_("You have not reserved that."))
        # Somebody must move that copy, and only the desk is told where to.
        if own[0].last_day:
            raise RefusedError(_("A copy is waiting for you. If you no longer want it, tell the desk."))
        reserving.cancel(catalogue, reader.card, number)


@open_to_anyone
def own_suggestions(catalogue: Catalogue, token: str) -> list[PurchaseSuggestion]:
    return purchase_suggestions.made_by(catalogue, session_reader(catalogue, token).id)


@open_to_anyone
def suggest_purchase(
    catalogue: Catalogue, token: str, title: str, author: str = "", isbn: str = "", note: str = ""
) -> None:
    title, author, isbn, note = (" ".join(printable(text).split()) for text in (title, author, isbn, note))
    if not fold(title):
        raise RefusedError(_("Give the title of the work."))
    if max(map(len, (title, author, isbn, note))) > LONGEST_TEXT:
        raise RefusedError(_("Keep each box within {count} characters.").format(count=LONGEST_TEXT))
    if isbn and not valid_isbn(isbn):
        raise RefusedError(_("{isbn} is not a valid ISBN. Check its digits.").format(isbn=isbn))
    with briefly(catalogue):
        reader = session_reader(catalogue, token)
        waiting = [one for one in purchase_suggestions.made_by(catalogue, reader.id) if not one.answered]
        if any((fold(one.title), fold(one.author)) == (fold(title), fold(author)) for one in waiting):
            raise RefusedError(_("You have suggested that already."))
        if len(waiting) >= _MOST_WAITING:
            words = _("You have {count} suggestions waiting. Let the library answer them first.")
            raise RefusedError(words.format(count=len(waiting)))
        today = date.today().isoformat()
        SUGGESTIONS.add(catalogue, PurchaseSuggestion(0, reader.id, title, author, isbn, note, today))
