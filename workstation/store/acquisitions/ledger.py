"""The append-only ledger. Amounts are whole cents."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from workstation.store.database import Database, now

Account = Literal["granted", "available", "committed", "spent", "returned"]
"""Money leaves the central fund through `granted` and goes back to it through `returned`."""


@dataclass(frozen=True, slots=True)
class Line:
    year: int
    branch: str
    kind: str
    source: Account
    target: Account
    amount: int
    order_number: int | None
    note: str
    operator: str
    at: str


def open_year(catalogue: Database) -> int:
    """The budget year in course. It ends when it is closed, not when the calendar turns."""
    year = catalogue.value(
        "SELECT coalesce((SELECT max(year) + 1 FROM closed_years),"
        " (SELECT year FROM ledger ORDER BY id LIMIT 1))"
    )
    return int(year or date.today().year)


def close_year(catalogue: Database, year: int) -> None:
    catalogue.execute("INSERT INTO closed_years VALUES (?, ?, ?)", (year, catalogue.operator, now()))


def move(
    catalogue: Database,
    branch: str,
    kind: str,
    source: Account,
    target: Account,
    amount: int,
    order_number: int | None = None,
    note: str = "",
) -> None:
    """Enter a movement in the open year. A negative amount goes the other way; nothing is not entered."""
    if amount < 0:
        source, target = target, source
    if amount:
        catalogue.execute(
            "INSERT INTO ledger VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (catalogue.next_id("ledger"), open_year(catalogue), branch, kind, source, target, abs(amount),
             order_number, note, catalogue.operator, now()),
        )  # fmt: skip


def balances(catalogue: Database, branch: str, first_year: int, last_year: int) -> dict[Account, int]:
    """What each account gained in these years."""
    gained: dict[Account, int] = {"granted": 0, "available": 0, "committed": 0, "spent": 0, "returned": 0}
    for source, target, amount in catalogue.rows(
        "SELECT source, target, sum(amount) FROM ledger"
        " WHERE branch = ? AND year BETWEEN ? AND ? GROUP BY 1, 2",
        (branch, first_year, last_year),
    ):
        gained[source] -= amount
        gained[target] += amount
    return gained


def lines(catalogue: Database, branch: str, year: int) -> list[Line]:
    rows = catalogue.rows("SELECT * FROM ledger WHERE branch = ? AND year = ? ORDER BY id", (branch, year))
    return [Line(*row[1:]) for row in rows]
