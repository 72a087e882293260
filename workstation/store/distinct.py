"""Pairs of records that a cataloguer has ruled not to be duplicates."""

from workstation.store.database import Database, now


def remember(catalogue: Database, a: int, b: int) -> None:
    with catalogue.transaction():
        catalogue.execute(
            "INSERT INTO distinct_pairs VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
            (min(a, b), max(a, b), catalogue.operator, now()),
        )


def forget(catalogue: Database, a: int, b: int) -> None:
    with catalogue.transaction():
        catalogue.execute("DELETE FROM distinct_pairs WHERE a = ? AND b = ?", (min(a, b), max(a, b)))


def from_record(catalogue: Database, number: int) -> set[int]:
    rows = catalogue.rows(
        "SELECT b FROM distinct_pairs WHERE a = :n UNION SELECT a FROM distinct_pairs WHERE b = :n",
        {"n": number},
    )
    return {other for (other,) in rows}


def every(catalogue: Database) -> set[tuple[int, int]]:
    """The lower number of each comes first."""
    return {(a, b) for a, b in catalogue.rows("SELECT a, b FROM distinct_pairs")}
