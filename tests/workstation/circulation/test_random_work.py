"""Random desk work, beside a model that keeps its own count of who has what and who owes what."""

import random
from collections import Counter
from copy import deepcopy
from datetime import date, timedelta
from pathlib import Path

import pytest

from workstation.circulation import accounts, acts, fines, lending, reserving, returning
from workstation.circulation.acts import Occasion, RefusedError
from workstation.store.circulation import loans

CARDS = ("S1", "T1", "R2", "R3")
COPIES = {"101": 1, "102": 2, "103": 3, "104": 3}


def is_open(day):
    return day.weekday() < 5 and day != date(2026, 3, 16)


class Model:
    def __init__(self):
        self.out, self.owes = {}, Counter()

    def end(self, copy, today, fined=True):
        card, due = self.out.pop(copy)
        late = sum(is_open(due + timedelta(n + 1)) for n in range((today - due).days))
        self.owes[card] += 50 * late * (card == "T1" and fined)
        return card, late


def work(library, model, chance, today):
    """One action, on the catalogue and then on the model. Returns what would undo it."""
    card, copy = chance.choice(CARDS), chance.choice(list(COPIES))
    at = Occasion(str(today), chance.choice(["", "CEN", "SUR"]), overrule=chance.random() < 0.2)
    amount = chance.randint(1, 300)
    match action := chance.choice(["lend"] * 5 + ["return"] * 4 + ["reserve"] * 2 + [*OTHERS]):
        case "lend":
            made = lending.lend(library, card, copy, at)
            assert copy not in model.out
            model.out[copy] = card, date.fromisoformat(made.loan.due)
            return made.trail
        case "renew":
            made, (card, due) = lending.renew(library, copy, at), model.out[copy]
            model.out[copy] = card, date.fromisoformat(made.loan.due)
            assert model.out[copy][1] >= due + timedelta(14)
            return made.trail
        case "return":
            back = returning.take_back(library, copy, at)
            assert bool(back.reader) == (copy in model.out)
            if back.reader:
                assert (back.reader.card, back.sanction.days_late) == model.end(copy, today)
            return back.trail
        case "lose":
            trail = returning.declare_lost(library, copy, amount, at).trail
            card, _late = model.end(copy, today)
            model.owes[card] += amount
            return trail
        case "write off":
            trail = returning.write_off(library, copy, at).trail
            model.end(copy, today, fined=False)
            return trail
        case "payment" | "waiver":
            trail = fines.enter(library, card, action, amount, "", at)[1]
            model.owes[card] -= amount
            assert model.owes[card] >= 0
            return trail
        case "reserve":
            return reserving.reserve(library, card, COPIES[copy], at, copy=copy * (amount < 60)).trail
        case "cancel":
            return reserving.cancel(library, card, COPIES[copy], at)[1]
    reserving.clear_shelf(library, at)
    return None


OTHERS = ("renew", "renew", "lose", "write off", "payment", "waiver", "cancel", "clear")


def standing(library):
    return [accounts.account(library, card, "2026-01-01").reservations for card in CARDS], loans.travelling(
        library
    )


@pytest.mark.parametrize("seed", range(3))
def test_no_copy_is_out_twice_and_the_money_adds_up(library, seed):
    chance, model, today, seen = random.Random(seed), Model(), date(2026, 3, 2), Counter()
    if isinstance(library.path, Path):
        library.execute("PRAGMA synchronous = OFF")
    for _step in range(300):
        today += timedelta(chance.choice([0, 0, 1, 3]))
        before, stood = deepcopy(model), standing(library)
        try:
            trail = work(library, model, chance, today)
            seen["done"] += 1
            if trail and chance.random() < 0.15:
                acts.undo(library, trail)
                model = before
                seen["undone"] += 1
                assert standing(library) == stood
        except RefusedError:
            seen["refused"] += 1
            assert (vars(model), standing(library)) == (vars(before), stood)
        out = accounts.loans_out(library, str(today))
        assert sorted((one.item.code, one.reader.card, one.loan.due) for one in out) == sorted(
            (copy, card, str(due)) for copy, (card, due) in model.out.items()
        )
        assert all(is_open(due) for _card, due in model.out.values())
        assert {reader.card: owes for reader, owes in fines.debtors(library)} == {
            c: n for c, n in model.owes.items() if n
        }
        held = [one.item.code for one in accounts.reserved(library, str(today)) if one.reservation.held]
        travelling = {item.code for _transit, item in accounts.in_transit(library)}
        assert len(held) == len(set(held)) and not {*held, *travelling} & model.out.keys()
    assert min(seen["done"], seen["refused"]) > 50 and seen["undone"] > 5
