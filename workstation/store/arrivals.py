"""The works that came into the library last."""

from workstation.store.database import Database


def latest(catalogue: Database, limit: int) -> list[tuple[int, str]]:
    """Record numbers with their days, newest first. A work that was ordered is new when it arrives."""
    entered = catalogue.rows(
        "SELECT number,"
        " (SELECT substr(at, 1, 10) FROM versions WHERE number = records.number AND version = 1)"
        " FROM records ORDER BY number DESC LIMIT ?",
        (limit,),
    )
    delivered = catalogue.rows(
        "SELECT number, min(received) FROM register WHERE number IN (SELECT record FROM orders)"
        " AND received != '' GROUP BY number HAVING count(order_number) > 0 ORDER BY 2 DESC LIMIT ?",
        (limit,),
    )
    days = dict(entered) | dict(delivered)
    return sorted(days.items(), key=lambda arrival: arrival[::-1], reverse=True)[:limit]
