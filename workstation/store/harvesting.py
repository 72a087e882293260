"""When records and journals' holdings changed, for those who keep a copy of the catalogue."""

from workstation.store.database import Database, now


def note_holdings(catalogue: Database, record: int) -> None:
    """Call it in the transaction that changes a subscription to this record."""
    catalogue.execute(
        "INSERT INTO holdings_changes VALUES (?, ?) ON CONFLICT (record) DO UPDATE SET at = excluded.at",
        (record, now()),
    )


def times(catalogue: Database, first: int, last: int) -> list[tuple[int, str]]:
    """Each change to the records with these numbers. Times have offsets, so they do not sort as text."""
    return catalogue.rows(
        "SELECT number, at FROM versions WHERE number BETWEEN :first AND :last"
        " UNION ALL SELECT record, at FROM holdings_changes WHERE record BETWEEN :first AND :last",
        {"first": first, "last": last},
    )


def subscribed(catalogue: Database, numbers: list[int]) -> set[int]:
    """Those that may have a subscription: their own, or one that came to them in a merge."""
    rows = catalogue.rows(
        "SELECT value FROM listed(?) WHERE EXISTS (SELECT 1 FROM subscriptions WHERE record = value)"
        " OR EXISTS (SELECT 1 FROM versions WHERE number = value AND version > 1 AND change IS NOT NULL)",
        (numbers,),
    )
    return {number for (number,) in rows}
