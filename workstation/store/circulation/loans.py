"""Loans, open and past, and copies on their way between branches."""

from collections.abc import Collection
from dataclasses import dataclass

from workstation.record.copies import inventory_key
from workstation.store.circulation.rows import Table
from workstation.store.database import Database


@dataclass(frozen=True, slots=True)
class Loan:
    id: int
    copy_id: int | None
    code: str
    reader: int | None
    kind: str
    """`home`, `room`, `bindery` or `library`."""
    category: str
    material: str
    branch: str
    class_number: str
    """These four are as they were when it was lent, so that an anonymous loan still counts."""
    lent: str
    due: str
    renewals: int = 0
    ended: str | None = None
    ending: str = ""
    """`returned`, `lost` or `written off`."""


@dataclass(frozen=True, slots=True)
class Transit:
    id: int
    """The copy's."""
    origin: str
    target: str
    sent: str


LOANS = Table("loans", Loan, code_key=lambda loan: inventory_key(loan.code))
TRANSITS = Table("transits", Transit)


def _of_copy(copy: int | None, code: str) -> tuple[str, tuple[int | str]]:
    return ("copy_id = ?", (copy,)) if copy else ("copy_id IS NULL AND code_key = ?", (inventory_key(code),))


def latest(catalogue: Database, copy: int | None, code: str) -> Loan | None:
    """The open loan of a copy, or else its last. One that is not catalogued goes by its code."""
    condition, given = _of_copy(copy, code)
    return LOANS.first(catalogue, condition, given, "ended IS NOT NULL, id DESC")


def of_copy(catalogue: Database, copy: int | None, code: str) -> list[Loan]:
    return LOANS.where(catalogue, *_of_copy(copy, code))


def open_to(catalogue: Database, reader: int) -> list[Loan]:
    return LOANS.where(catalogue, "reader = ? AND ended IS NULL", (reader,))


def open_on_card(catalogue: Database, card: str) -> list[Loan]:
    holder = "reader = (SELECT reader FROM cards WHERE card_key = ?)"
    return LOANS.where(catalogue, f"{holder} AND ended IS NULL", (inventory_key(card),))


def ever_to(catalogue: Database, reader: int) -> list[Loan]:
    return LOANS.where(catalogue, "reader = ?", (reader,))


def every_open(catalogue: Database) -> list[Loan]:
    return LOANS.where(catalogue, "ended IS NULL", order="due, id")


def overdue(catalogue: Database, moment: str) -> list[Loan]:
    """`moment` is a day and a time."""
    late = "ended IS NULL AND due < ? AND due != ?"
    return LOANS.where(catalogue, late, (moment, moment[:10]), "due, id")


def counts(catalogue: Database, moment: str) -> tuple[int, int]:
    """How many are out, and how many of those are overdue."""
    late = "count(CASE WHEN due < ? AND due != ? THEN 1 END)"
    (row,) = catalogue.rows(f"SELECT count(*), {late} FROM loans WHERE ended IS NULL", (moment, moment[:10]))
    return row[0], row[1]


def uncatalogued(catalogue: Database) -> list[Loan]:
    return LOANS.where(catalogue, "ended IS NULL AND copy_id IS NULL", order="code_key")


def open_of(catalogue: Database, copies: Collection[int]) -> list[Loan]:
    listed = "ended IS NULL AND copy_id IN (SELECT value FROM listed(?))"
    return LOANS.where(catalogue, listed, (copies,), "copy_id")


def lends(catalogue: Database) -> bool:
    """Whether the library uses circulation at all."""
    return bool(catalogue.value("SELECT 1 FROM readers LIMIT 1"))


def travelling(catalogue: Database) -> list[Transit]:
    return TRANSITS.where(catalogue, "1 = 1", order="sent, id")
