"""Every place that leads to a reader, and cutting those ties. A new table with a `reader` belongs here."""

from workstation.store.circulation import credentials
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.database import Database

_FINISHED = "reader IS NOT NULL AND ended IS NOT NULL"
_UNSIGNED = "UPDATE purchase_suggestions SET reader = NULL, note = '', answer = '' WHERE reader"


def before(catalogue: Database, day: str) -> int:
    """Make anonymous what ended before this day. Returns how many loans that was."""
    count = catalogue.value(f"SELECT count(*) FROM loans WHERE {_FINISHED} AND ended < ?", (day,))
    for table in ("loans", "reservations"):
        catalogue.execute(f"UPDATE {table} SET reader = NULL WHERE {_FINISHED} AND ended < ?", (day,))
    catalogue.execute(
        "UPDATE desk_log SET reader = NULL, note = '', fine = NULL WHERE reader IS NOT NULL AND day < ?",
        (day,),
    )
    catalogue.execute(f"{_UNSIGNED} IS NOT NULL AND status != 'waiting' AND answered < ?", (day,))
    # A notice about something that still stands must stay, or it would be sent again.
    catalogue.execute(
        "DELETE FROM notices WHERE day < :day AND CASE kind"
        " WHEN 'overdue' THEN NOT EXISTS (SELECT 1 FROM loans WHERE id = subject AND ended IS NULL)"
        " WHEN 'reservation'"
        " THEN NOT EXISTS (SELECT 1 FROM reservations WHERE id = subject AND ended IS NULL)"
        " ELSE deadline < :day END",
        {"day": day},
    )
    return int(count or 0)


def erase(catalogue: Database, reader: int) -> None:
    for table in ("loans", "reservations"):
        catalogue.execute(f"UPDATE {table} SET reader = NULL WHERE reader = ?", (reader,))
    catalogue.execute("UPDATE desk_log SET reader = NULL, note = '', fine = NULL WHERE reader = ?", (reader,))
    catalogue.execute(f"{_UNSIGNED} = ?", (reader,))
    credentials.forget(catalogue, reader)
    for table in ("notices", "cards"):
        catalogue.execute(f"DELETE FROM {table} WHERE reader = ?", (reader,))
    READERS.change(catalogue, Reader(reader))
