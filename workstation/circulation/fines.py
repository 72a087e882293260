"""What readers owe: payments, waivers and other charges, each a line that is never changed."""

from dataclasses import dataclass

from workstation import money
from workstation.access.door import needs, require
from workstation.access.rights import Right
from workstation.circulation import readers
from workstation.circulation.acts import NOW, Occasion, RefusedError, Trail, attending
from workstation.language import N_, Message, _
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import ledger
from workstation.store.circulation.ledger import Line, Logged
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.database import carried_out

KINDS = {
    "fine": N_("Fine"),
    "charge": N_("Charge"),
    "payment": N_("Payment"),
    "waiver": N_("Waiver"),
    "refund": N_("Refund"),
}
_LAST_LOGGED = 2000


@dataclass(frozen=True, slots=True)
class Movement:
    line: Line
    code: str
    about: str
    balance: int


@needs(Right.LEND, in_transaction=True)
@carried_out(by_rows=True)
def enter(
    catalogue: Catalogue, card: str, kind: str, amount: int | None, note: str = "", occasion: Occasion = NOW
) -> tuple[int, Trail]:
    """A `payment`, `waiver`, `charge` or `refund`; by default of all the balance. Returns the new one."""
    with attending(catalogue, occasion) as act:
        if kind == "waiver":
            require(catalogue, Right.OVERRULE)
        # Whoever posts to a reader's account has read, and so locked, their row.
        reader = readers.reader(catalogue, card)
        owes, sign = ledger.owed(catalogue, reader.id), -1 if kind in ("payment", "waiver") else 1
        most = None if kind == "charge" else max(-sign * owes, 0)
        amount = most if amount is None else amount
        if most is not None and (not most or (amount or 0) > most):
            raise RefusedError(
                _("That is more than the balance, which is {amount}.").format(amount=money.shown(owes))
            )
        if not amount or amount < 0:
            raise RefusedError(_("The amount must be more than zero."))
        act.post(
            reader.id, kind, sign * amount, Message("{amount}", (("amount", money.shown(amount)),)), note=note
        )
    return owes + sign * amount, act.trail


@needs(Right.READERS)
def statement(catalogue: Catalogue, card: str) -> list[Movement]:
    with catalogue.snapshot():
        reader = readers.reader(catalogue, card)
        reasons = {entry.fine: entry for entry in ledger.logged_of(catalogue, reader.id)}
        movements, balance = [], 0
        for line in ledger.lines_of(catalogue, reader.id):
            balance += line.amount
            why = reasons.get(line.id)
            about = why.text.removeprefix(money.shown(abs(line.amount))).strip() if why else ""
            movements.append(Movement(line, why.code if why else "", about, balance))
    return movements


@needs(Right.READERS)
def debtors(catalogue: Catalogue) -> list[tuple[Reader, int]]:
    """The largest debt first."""
    with catalogue.snapshot():
        debts = ledger.debts(catalogue)
        who = READERS.several(catalogue, list(debts))
    return sorted(((who[reader], owes) for reader, owes in debts.items()), key=lambda debt: -debt[1])


@needs(Right.HISTORY)
def desk_log(catalogue: Catalogue) -> list[tuple[Logged, Reader]]:
    """Overrulings, changed dates, money, exports and erasures; newest first."""
    with catalogue.snapshot():
        entries = ledger.last_logged(catalogue, _LAST_LOGGED)
        who = READERS.several(catalogue, {entry.reader for entry in entries})
    return [(entry, who.get(entry.reader) or Reader()) for entry in entries]
