"""Readers and their cards."""

from dataclasses import dataclass

from workstation.record.copies import inventory_key
from workstation.record.text import fold, words
from workstation.store.circulation.rows import Table
from workstation.store.database import Database
from workstation.store.engine import NO_LIMIT


@dataclass(frozen=True, slots=True)
class Reader:
    id: int = 0
    card: str = ""
    """Empty once the reader is erased."""
    name: str = ""
    category: str = ""
    branch: str = ""
    email: str = ""
    phone: str = ""
    address: str = ""
    expires: str = ""
    """The last day on which the card is good."""
    note: str = ""
    suspended_until: str = ""


READERS = Table("readers", Reader, locking=True, name_key=lambda reader: fold(reader.name))


def with_card(catalogue: Database, card: str) -> Reader | None:
    """Whoever has or had this card."""
    return READERS.first(
        catalogue, "id = (SELECT reader FROM cards WHERE card_key = ?)", (inventory_key(card),)
    )


def issue_card(catalogue: Database, reader: Reader) -> None:
    catalogue.execute(
        "INSERT INTO cards VALUES (?, ?) ON CONFLICT DO NOTHING", (inventory_key(reader.card), reader.id)
    )


def cards_of(catalogue: Database, reader: int) -> list[str]:
    query = "SELECT card_key FROM cards WHERE reader = ? ORDER BY card_key"
    return [card for (card,) in catalogue.rows(query, (reader,))]


def named(catalogue: Database, name: str) -> list[Reader]:
    return READERS.where(catalogue, "name_key = ? AND card != ''", (fold(name),))


def matching(catalogue: Database, text: str, limit: int = NO_LIMIT) -> list[Reader]:
    """Those with a word of the name, or of the category, that begins with each word of the text."""
    starts = [f" {word}" for word in words(text)[:10]]
    tests = ["strpos(' ' || name_key || ' ' || lower(category), ?) > 0"] * len(starts)
    return READERS.where(catalogue, " AND ".join(["card != ''", *tests]), starts, "name_key, id", limit)


def count(catalogue: Database) -> int:
    return int(catalogue.value("SELECT count(*) FROM readers WHERE card != ''"))


def categories(catalogue: Database) -> list[str]:
    return [name for (name,) in catalogue.rows("SELECT DISTINCT category FROM readers WHERE category != ''")]


def rename_category(catalogue: Database, old: str, new: str) -> None:
    for table in ("readers", "loans"):
        catalogue.execute(f"UPDATE {table} SET category = ? WHERE category = ?", (new, old))


def suspended(catalogue: Database, day: str) -> list[Reader]:
    return READERS.where(
        catalogue, "suspended_until != '' AND suspended_until >= ?", (day,), "suspended_until"
    )
