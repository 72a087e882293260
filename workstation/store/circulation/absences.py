"""Why copies are not on their shelves, with no word of who has them."""

from collections.abc import Collection
from typing import NamedTuple

from workstation.store.database import Database

_AWAY = (
    "SELECT id AS copy_id, 'transit' AS why, '' AS due FROM transits",
    "SELECT held AS copy_id, 'held' AS why, '' AS due FROM reservations"
    " WHERE ended IS NULL AND last_day != ''",
    "SELECT copy_id, kind AS why, due FROM loans WHERE ended IS NULL",
)


class Absence(NamedTuple):
    why: str
    """A kind of loan, `held`, `transit`, or `wanted` by the queue though still shelved."""
    due: str


def absences(catalogue: Database, numbers: Collection[int] | None = None) -> dict[tuple[int, int], Absence]:
    """By record and position among its copies; of these records, or of all."""
    chosen = "" if numbers is None else " AND number IN (SELECT value FROM listed(:numbers))"
    query = " UNION ALL ".join(
        f"SELECT number, position, why, due FROM register JOIN ({away}) AS away ON copy_id = register.id"
        f" WHERE gone = 0{chosen}"
        for away in _AWAY
    )
    rows = catalogue.rows(query, {"numbers": numbers})
    return {(number, position): Absence(why, due) for number, position, why, due in rows}
