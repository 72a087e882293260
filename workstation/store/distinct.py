"""Pairs of records that a cataloguer has ruled not to be duplicates."""

from workstation.store.catalogue import Catalogue, now


def remember(catalogue: Catalogue, a: int, b: int) -> None:
    with catalogue.transaction():
        catalogue.execute(
            "INSERT OR IGNORE INTO distinct_pairs VALUES (?, ?, ?, ?)",
            (min(a, b), max(a, b), catalogue.operator, now()),
        )


def forget(catalogue: Catalogue, a: int, b: int) -> None:
    with catalogue.transaction():
        catalogue.execute("DELETE FROM distinct_pairs WHERE a = ? AND b = ?", (min(a, b), max(a, b)))


def from_record(catalogue: Catalogue, number: int) -> set[int]:
    rows = catalogue.rows(
        "SELECT b FROM distinct_pairs WHERE a = :n UNION SELECT a FROM distinct_pairs WHERE b = :n",
        {"n": number},
    )
    return {other for (other,) in rows}
