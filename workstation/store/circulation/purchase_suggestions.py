"""What readers ask the library to buy."""

from dataclasses import dataclass

from workstation.store.circulation.rows import Table
from workstation.store.database import Database


@dataclass(frozen=True, slots=True)
class PurchaseSuggestion:
    id: int = 0
    reader: int | None = None
    title: str = ""
    author: str = ""
    isbn: str = ""
    note: str = ""
    made: str = ""
    status: str = "waiting"
    """waiting, accepted or declined."""
    answered: str = ""
    answer: str = ""
    """The library's words to the reader."""
    order_number: int | None = None


SUGGESTIONS = Table("purchase_suggestions", PurchaseSuggestion)


def made_by(catalogue: Database, reader: int) -> list[PurchaseSuggestion]:
    return SUGGESTIONS.where(catalogue, "reader = ?", (reader,), "id DESC")


def listed(catalogue: Database, answered_too: bool) -> list[PurchaseSuggestion]:
    return SUGGESTIONS.where(catalogue, "TRUE" if answered_too else "status = 'waiting'", order="id DESC")
