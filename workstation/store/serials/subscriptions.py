"""The subscriptions, and the volumes bound from their issues."""

from dataclasses import dataclass, replace

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store import harvesting, records, rows
from workstation.store.database import Database

_AWAY = "NOT EXISTS (SELECT 1 FROM records WHERE records.number = subscriptions.record)"


@dataclass(frozen=True, slots=True)
class Subscription:
    number: int = 0
    record: int = 0
    branch: str = ""
    call_number: str = ""
    material: str = ""
    supplier: str = ""
    routing: str = ""
    """Who sees each issue, in order, separated by semicolons."""
    tolerance: int = 10
    first_claim: int = 15
    """Days from an issue's being missing to the first letter."""
    next_claims: int = 30
    binding: str = ""
    """`volume`, `year`, a count of issues, or nothing if it is not bound."""
    order_number: int | None = None
    ended: str = ""
    taken: str = ""
    """The holdings fields of its record that it took over, packed."""
    holdings: str = ""
    """Its holdings fields now, packed."""


@dataclass(frozen=True, slots=True)
class Volume:
    number: int = 0
    subscription: int = 0
    label: str = ""
    sent: str = ""
    returned: str = ""
    copy_id: int | None = None


def _where(catalogue: Database, condition: str, *values: int) -> list[Subscription]:
    """Each names the record that its own was merged into. One whose record is deleted is passed over."""
    found = rows.read(catalogue, Subscription, "subscriptions", f"WHERE {condition} ORDER BY number", values)
    away = {record for (record,) in catalogue.rows(f"SELECT record FROM subscriptions WHERE {_AWAY}")}
    survivors = {
        number: records.survivor(catalogue, number) for number in away & {one.record for one in found}
    }
    return [
        replace(one, record=survivor.number) if (survivor := survivors.get(one.record)) else one
        for one in found
        if survivors.get(one.record, True)
    ]


def every(catalogue: Database) -> list[Subscription]:
    return _where(catalogue, "1 = 1")


def of_record(catalogue: Database, number: int) -> list[Subscription]:
    return [one for one in _where(catalogue, f"record = ? OR {_AWAY}", number) if one.record == number]


def among(catalogue: Database, numbers: list[int]) -> list[int]:
    """Those of these records that have one."""
    query = "SELECT record FROM subscriptions WHERE record IN (SELECT value FROM listed(?))"
    return [record for (record,) in catalogue.rows(query, (numbers,))]


def get(catalogue: Database, number: int) -> Subscription:
    if not (found := _where(catalogue, "number = ?", number if abs(number) < 2**62 else 0)):
        raise AsientoError(_("There is no subscription {number}.").format(number=number))
    return found[0]


def put(catalogue: Database, subscription: Subscription) -> Subscription:
    home = catalogue.value("SELECT record FROM subscriptions WHERE number = ?", (subscription.number,))
    number = rows.write(catalogue, "subscriptions", replace(subscription, record=home or subscription.record))
    harvesting.note_holdings(catalogue, subscription.record)
    return replace(subscription, number=number)


def leave_with(catalogue: Database, merged_away: int, survivor: int) -> None:
    """Keep them with the survivor of a merge for good."""
    catalogue.execute("UPDATE subscriptions SET record = ? WHERE record = ?", (survivor, merged_away))


def remove(catalogue: Database, number: int) -> None:
    harvesting.note_holdings(catalogue, get(catalogue, number).record)
    catalogue.execute("DELETE FROM issues WHERE subscription = ?", (number,))
    catalogue.execute("DELETE FROM subscriptions WHERE number = ?", (number,))


def volumes(catalogue: Database, subscription: int) -> list[Volume]:
    return rows.read(
        catalogue, Volume, "bound_volumes", "WHERE subscription = ? ORDER BY number", (subscription,)
    )


def volume(catalogue: Database, number: int) -> Volume:
    found = rows.read(catalogue, Volume, "bound_volumes", "WHERE number = ?", (min(abs(number), 2**62),))
    if not found:
        raise AsientoError(_("There is no bound volume {number}.").format(number=number))
    return found[0]


def put_volume(catalogue: Database, bound: Volume) -> Volume:
    return replace(bound, number=rows.write(catalogue, "bound_volumes", bound))


def remove_volume(catalogue: Database, number: int) -> None:
    catalogue.execute("DELETE FROM bound_volumes WHERE number = ?", (number,))
