"""Forgetting who borrowed what, and giving or erasing all that is held about one reader."""

import json
from dataclasses import asdict
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from workstation import money
from workstation.access.door import needs, require
from workstation.access.rights import Right
from workstation.circulation import accounts, pins, queues, readers
from workstation.circulation.acts import NOW, Act, Occasion, RefusedError, acting
from workstation.circulation.queues import Routed
from workstation.files import writing
from workstation.language import M_, _
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import (
    forgetting,
    ledger,
    loans,
    notices,
    purchase_suggestions,
    reservations,
)
from workstation.store.circulation.readers import cards_of


def forget_old(act: Act) -> int:
    """Each return does this, so that a library need schedule nothing. A date to come does not hasten it."""
    today = min(act.moment.date(), date.today())
    return forgetting.before(act.catalogue, (today - timedelta(act.rules.settings.history_days)).isoformat())


@needs(Right.READERS)
def anonymise(catalogue: Catalogue, occasion: Occasion = NOW) -> int:
    """Returns how many past loans lost their reader."""
    with acting(catalogue, occasion) as act:
        return forget_old(act)


@needs(Right.HISTORY)
def held_about(catalogue: Catalogue, card: str) -> dict[str, Any]:
    """Everything, as plain data. That it was asked for is recorded."""
    with acting(catalogue, NOW) as act:
        reader = readers.reader(catalogue, card)
        act.log("export", reader.id, M_("The reader's data was exported."))
        return {
            "reader": asdict(reader),
            "cards": cards_of(catalogue, reader.id),
            "loans": [
                asdict(one.loan) | {"title": one.item.title} for one in accounts.history(catalogue, card)
            ],
            "reservations": [asdict(one) for one in reservations.ever_of(catalogue, reader.id)],
            "fines": [
                asdict(line) | {"amount": money.decimal(line.amount)}
                for line in ledger.lines_of(catalogue, reader.id)
            ],
            "notices": [asdict(one) for one in notices.to_reader(catalogue, reader.id)],
            "web_account": pins.held_about(catalogue, reader),
            "suggestions": [asdict(one) for one in purchase_suggestions.made_by(catalogue, reader.id)],
            "log": [
                {
                    "day": one.day,
                    "kind": one.kind,
                    "copy": one.code,
                    "text": one.text,
                    "operator": one.operator,
                }
                for one in ledger.logged_of(catalogue, reader.id)
            ],
        }


@needs(Right.HISTORY)
def export_reader(catalogue: Catalogue, card: str, path: Path) -> None:
    with writing(path) as stream:
        stream.write(json.dumps(held_about(catalogue, card), ensure_ascii=False, indent=1).encode() + b"\n")


@needs(Right.READERS)
def erase(catalogue: Catalogue, card: str) -> list[Routed]:
    """It cannot be undone. Returns where the copies go that were waiting for the reader."""
    with acting(catalogue, NOW) as act:
        require(catalogue, Right.DELETE)
        reader = readers.reader(catalogue, card)
        if loans.open_to(catalogue, reader.id):
            raise RefusedError(_("The reader still has loans. Take them back or write them off first."))
        if owes := ledger.owed(catalogue, reader.id):
            words = _("The reader's balance is {amount}. Settle or waive it first.")
            raise RefusedError(words.format(amount=money.shown(owes)))
        waiting = [one for one in reservations.ever_of(catalogue, reader.id) if not one.ended]
        freed = [routed for one in waiting if (routed := queues.release(act, one, "cancelled"))]
        forgetting.erase(catalogue, reader.id)
        act.log("erasure", None, M_("A reader was erased."))
    catalogue.engine.drop_traces()
    return freed
