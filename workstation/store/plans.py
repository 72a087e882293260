"""The plans of changes that are written in batches, and which process is carrying out each."""

import os
import time
from collections.abc import Iterable
from typing import NamedTuple

from workstation.record.marc import Record
from workstation.store.database import Database
from workstation.store.stored import Stored
lazy from workstation.processes import birth

# A restored backup can name a process that is alive, and is no longer working on this plan.
_SILENT_SECONDS = 600


class Plan(NamedTuple):
    id: int
    change: int | None
    """None while it is being worked out: nothing has been changed yet."""
    action: str


class Step(NamedTuple):
    id: int
    number: int
    version: int
    """The one it was worked out from."""
    wanted: Record | None


def keep(catalogue: Database, plan: Plan) -> Plan:
    """Note that this process is working on it now. One without an id is new."""
    with catalogue.transaction():
        plan = plan._replace(id=plan.id or catalogue.next_id("plans"))
        catalogue.execute(
            "INSERT INTO plans VALUES (?, ?, ?, ?, ?) ON CONFLICT (id)"
            " DO UPDATE SET change = excluded.change, process = excluded.process, seen = excluded.seen",
            (*plan, f"{os.getpid()} {birth(os.getpid())}", int(time.time())),
        )
    return plan


def abandon(catalogue: Database, change: int) -> None:
    with catalogue.transaction(patience=5):
        catalogue.execute("UPDATE plans SET seen = 0 WHERE change = ?", (change,))


def abandoned(catalogue: Database) -> list[Plan]:
    return [
        Plan(*plan)
        for *plan, process, seen in catalogue.rows("SELECT * FROM plans ORDER BY id")
        if time.time() - seen > _SILENT_SECONDS
        or process != f"{(pid := int(process.split()[0]))} {birth(pid)}"
    ]


def of_change(catalogue: Database, change: int | None) -> list[Plan]:
    """None once it has ended. Until then, one for its records, one for the authority file, or both."""
    query = "SELECT id, change, action FROM plans WHERE change = ?"
    return list(map(Plan._make, catalogue.rows(query, (change,))))


def add(catalogue: Database, plan: Plan, rewrites: Iterable[tuple[Stored, Record | None]]) -> None:
    with catalogue.transaction():
        keep(catalogue, plan)
        rows = [
            (
                step,
                plan.id,
                old.number,
                old.version,
                new and new.pack(),
                new and new.original and new.original.hex(),
            )
            for step, (old, new) in enumerate(rewrites, catalogue.next_id("planned"))
        ]
        catalogue.execute_many("INSERT INTO planned VALUES (?, ?, ?, ?, ?, ?)", rows)


def remaining(catalogue: Database, plan: Plan) -> int:
    return int(catalogue.value("SELECT count(*) FROM planned WHERE plan = ?", (plan.id,)))


def next_steps(catalogue: Database, plan: Plan, most: int) -> list[Step]:
    query = "SELECT id, number, version, marc, original FROM planned WHERE plan = ? ORDER BY id LIMIT ?"
    return [
        Step(step, number, version, marc and Record.unpack(marc, original and bytes.fromhex(original)))
        for step, number, version, marc, original in catalogue.rows(query, (plan.id, most))
    ]


def strike_off(catalogue: Database, plan: Plan, last: Step) -> None:
    keep(catalogue, plan)
    catalogue.execute("DELETE FROM planned WHERE plan = ? AND id <= ?", (plan.id, last.id))


def end(catalogue: Database, plan: Plan) -> None:
    """Forget it, with any steps that are left. Those too go in batches."""
    while True:
        with catalogue.transaction():
            if not (steps := next_steps(catalogue, plan, 2000)):
                catalogue.execute("DELETE FROM plans WHERE id = ?", (plan.id,))
                return
            strike_off(catalogue, plan, steps[-1])
        catalogue.give_way()


def drop_unless_begun(catalogue: Database, plan: Plan) -> None:
    if catalogue.value("SELECT change FROM plans WHERE id = ?", (plan.id,)) is None:
        end(catalogue, plan)
