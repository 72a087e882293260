"""What the desk does with each scan and key, apart from how it is drawn. Its methods run in a thread."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from textwrap import shorten
from typing import NamedTuple

from workstation.circulation import accounts, acts, lending, reserving, returning, scans, tables
from workstation.circulation.accounts import Account
from workstation.circulation.acts import Occasion, RefusedError, Trail
from workstation.circulation.items import Item
from workstation.circulation.readers import Reader
from workstation.circulation.scans import Found
from workstation.errors import AsientoError, AwayError
from workstation.language import N_, _
from workstation.store.catalogue import Catalogue

_MOST_KEPT = 200
_BOTH = N_("It is both a card and a copy. Choose one below.")


class Done(NamedTuple):
    verb: str
    item: Item
    remark: str
    trail: Trail
    card: str = ""
    needs_a_hand: bool = False
    """The copy must not go back on the trolley with the rest."""

    def __str__(self) -> str:
        what = f"{self.item.code} {shorten(self.item.title, 36, placeholder='…')}".strip()
        return f"{self.verb}: {' · '.join(filter(None, (what, self.remark)))}"


Step = Callable[[Occasion], Done]


class Refusal(NamedTuple):
    code: str
    reason: str
    title: str = ""
    overruling: Callable[[], None] | None = None
    taking_back: Callable[[], None] | None = None
    """For a copy that is still out."""


@dataclass
class Counter:
    catalogue: Catalogue
    occasion: Occasion
    card: str = ""
    account: Account | None = None
    due: str = ""
    room: bool = False
    """These two last for one reader's visit."""
    lent_now: set[str] = field(default_factory=set)
    found: list[Reader | Found] = field(default_factory=list)
    done: list[Done] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)
    said: str = ""
    rings: bool = False

    def open(self, card: str) -> None:
        """An empty card closes the visit."""
        if card != self.card:
            self.card, self.account, self.due, self.room, self.lent_now = card, None, "", False, set()
        self.found, self.said = [], ""

    @property
    def needing_a_hand(self) -> int:
        return sum(done.needs_a_hand and not done.card for done in self.done)

    def heed(self) -> None:
        self.done = [done._replace(needs_a_hand=False) for done in self.done]

    def read_account(self) -> None:
        arriving = self.account is None
        try:
            self.account = (
                accounts.account(self.catalogue, self.card, self.occasion.date) if self.card else None
            )
        except AsientoError as error:
            # The reader stays, or their copies would be taken for returns when the server is back.
            if isinstance(error, AwayError) and self.account:
                return
            self.refuse(Refusal(self.card, str(error)))
            self.open("")
        self.rings |= bool(arriving and self.account and self.account.blocks)

    def refuse(self, refusal: Refusal) -> None:
        self.refusals.append(refusal)
        self.said, self.rings = "", True

    def attempt(self, item: Item, step: Step, overrule: bool = False) -> None:
        try:
            self.note(step(replace(self.occasion, overrule=overrule)))
        except AsientoError as error:
            refusal = Refusal(item.code, str(error), item.title)
            if isinstance(error, lending.StillOutError):
                refusal = refusal._replace(taking_back=partial(self._hand_over, item, step, error.to_another))
            elif isinstance(error, RefusedError) and error.can_be_overruled:
                refusal = refusal._replace(overruling=partial(self.attempt, item, step, True))
            self.refuse(refusal)

    def _hand_over(self, item: Item, lend: Step, to_another: bool) -> None:
        self.take_back(item)
        returned = self.said
        if to_another and returned:
            self.attempt(item, lend)
            self.said = f"{returned}\n{self.said}".strip()

    def note(self, done: Done) -> None:
        self.done = [*self.done[-_MOST_KEPT:], done]
        self.said, self.rings = str(done), self.rings or done.needs_a_hand

    def scan(self, *texts: str) -> None:
        for text in texts:
            self._scan(text.strip())

    def _scan(self, text: str) -> None:
        self.found = []
        try:
            found = scans.by_code(self.catalogue, text)
        except AsientoError as error:
            self._stop_if_a_card(text)
            return self.refuse(Refusal(text, str(error)))
        if len(found) == 1:
            self.take(found[0])
        elif found:
            self.found = found
            self.refuse(Refusal(text, _(_BOTH)))
        elif scans.is_words(text):
            self.found, self.said = scans.by_words(self.catalogue, text), ""
            if not self.found:
                self.refuse(Refusal(text, _("No reader or title has those words.")))
        else:
            lend = partial(self.attempt, Item(text), self._lending(text), True) if self.card else None
            self.refuse(Refusal(text, _("No card or copy has this number."), overruling=lend))
            self._stop_if_a_card(text)

    def _stop_if_a_card(self, text: str) -> None:
        """The next reader's card may have failed, and their books must not be lent to this one."""
        if self.card and scans.shape(text) == scans.shape(self.card):
            self.open("")

    def choose(self, chosen: Reader | Found) -> None:
        """Choosing between a card and a copy answers the refusal that asked for it."""
        if self.refusals and self.refusals[-1].reason == _(_BOTH):
            self.refusals.pop()
        self.take(chosen)

    def take(self, chosen: Reader | Found) -> None:
        self.found = []
        if isinstance(chosen, Reader):
            self.open(chosen.card)
        elif not (code := chosen.item.code):
            self.refuse(Refusal("", _("No copies"), chosen.item.title))
        elif not self.card:
            self.take_back(chosen.item)
        elif code in self.lent_now:
            self.said = _("{copy} was scanned twice. It is lent once.").format(copy=code)
        else:
            self.attempt(chosen.item, self._lending(code))

    def _lending(self, code: str) -> Step:
        lend = partial(lending.lend, self.catalogue, self.card, code, due=self.due, room=self.room)

        def step(occasion: Occasion) -> Done:
            made = lend(occasion)
            if made.reader.card == self.card:
                self.lent_now.add(made.item.code)
            return Done(
                _("Lent"), made.item, tables.on_lending(made), made.trail, made.reader.card, bool(made.freed)
            )

        return step

    def end_loan(self, item: Item, verb: str, end: Callable[[Occasion], returning.Returned]) -> None:
        def step(occasion: Occasion) -> Done:
            back = end(occasion)
            self.lent_now.discard(item.code)
            remark, reader = tables.on_return(back), back.reader
            if reader and back.sanction.days_late:
                remark = f"{reader.name} ({reader.card}). {remark}"
            return Done(verb if reader else _("Received"), item, remark, back.trail, "", bool(remark))

        self.attempt(item, step)

    def take_back(self, item: Item) -> None:
        last = self.done[-1] if self.done else None
        if last and last.item.code == item.code and self.said == str(last) and not last.card:
            # A scanner that reads a label twice must not raise a refusal, nor end a transit just begun.
            self.rings = last.needs_a_hand
        else:
            self.end_loan(item, _("Returned"), partial(returning.take_back, self.catalogue, item.code))

    def prolong(self, item: Item, due: str = "") -> None:
        """Renew it, or give it this date."""
        code = item.code

        def step(occasion: Occasion) -> Done:
            made = (
                lending.change_due(self.catalogue, code, due, occasion)
                if due
                else lending.renew(self.catalogue, code, occasion)
            )
            return Done(
                _("New date") if due else _("Renewed"),
                made.item,
                tables.on_lending(made),
                made.trail,
                made.reader.card,
            )

        self.attempt(item, step)

    def reserve(self, chosen: Found, only_this: bool = False) -> None:
        # The copies of a journal are different issues.
        only_this |= bool(chosen.item.known and chosen.item.known.copy.material == "serial")
        card, copy, self.found = self.card, chosen.item.code * only_this, []

        def step(occasion: Occasion) -> Done:
            placed = reserving.reserve(self.catalogue, card, chosen.number or 0, occasion, copy=copy)
            turn = _("no. {position} in the queue").format(position=placed.position)
            return Done(_("Reserved"), Item(copy, title=placed.title), turn, placed.trail, card)

        self.attempt(chosen.item, step)

    def cancel(self, reserved: accounts.Reserved) -> None:
        card = reserved.reader.card

        def step(occasion: Occasion) -> Done:
            routed, trail = reserving.cancel(self.catalogue, card, reserved.reservation.number, occasion)
            item, remark = (
                (routed.item, tables.whither(routed) or _("Back on its shelf."))
                if routed
                else (Item("", title=reserved.title), "")
            )
            return Done(_("Reservation cancelled"), item, remark, trail, card, bool(routed))

        self.attempt(Item("", title=reserved.title), step)

    def settle(self, refusal: Refusal) -> None:
        self.refusals.remove(refusal)
        if remedy := refusal.overruling or refusal.taking_back:
            remedy()

    def undo(self) -> None:
        last = self.done.pop()
        try:
            acts.undo(self.catalogue, last.trail)
        except AsientoError as error:
            self.refuse(Refusal(last.item.code, str(error), last.item.title))
        else:
            self.lent_now.discard(last.item.code)
            what = f" {last._replace(remark='')}" if last.item.code or last.item.title else ""
            self.said = f"{_('Undone.')}{what}"
