"""Where a desk that goes without the write lock meets a cataloguer: at a title, and at an unused number."""

from collections.abc import Collection

from workstation.record.copies import inventory_key
from workstation.store import register
from workstation.store.database import Database
from workstation.store.engine import LOCKING

# A number that no copy has is in no row. An engine that locks rows puts a lock in the place of these.
SHARING_NUMBERS = "SELECT 1 /* sharing the numbers */"
HOLDING_NUMBERS = "SELECT 1 /* holding the numbers */"


def hold_titles(catalogue: Database, numbers: Collection[int]) -> bool:
    """Keep others from changing these records, their copies or their queues. False if one was not there."""
    # The copies first, as a writer takes them.
    register.of_records(catalogue, numbers)
    query = f"SELECT number FROM records WHERE number IN (SELECT value FROM listed(?)){LOCKING}"
    return len(catalogue.rows(query, (numbers,))) == len(numbers)


def hold_numbers(catalogue: Database) -> None:
    """Wait for the loans that are being made on a number alone, and keep new ones waiting until the end."""
    catalogue.rows(HOLDING_NUMBERS)


def stays_uncatalogued(catalogue: Database, code: str) -> bool:
    """Whether no copy has this code. If so, whoever is giving it to one will see what is now lent on it."""
    catalogue.rows(SHARING_NUMBERS)
    coded = "inventory_key = :key OR barcode_key = :key OR other_key = :key"
    query = f"SELECT 1 FROM register WHERE gone = 0 AND ({coded})"
    return not catalogue.rows(query, {"key": inventory_key(code)})
