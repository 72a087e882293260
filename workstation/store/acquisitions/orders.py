"""Suggestions, orders and their deliveries."""

from dataclasses import astuple, dataclass, replace

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.database import Database


@dataclass(frozen=True, slots=True)
class Order:
    number: int = 0
    """0 until it is stored."""
    title: str = ""
    author: str = ""
    isbn: str = ""
    year: str = ""
    branch: str = ""
    supplier: str = ""
    way: str = "invoice"
    copies: int = 1
    unit_cost: int = 0
    note: str = ""
    date: str = ""
    due: str = ""
    status: str = "suggested"
    """suggested, open, received or cancelled."""
    received: int = 0
    record: int | None = None

    @property
    def outstanding(self) -> int:
        return self.copies - self.received if self.status == "open" else 0


@dataclass(frozen=True, slots=True)
class Delivery:
    number: int
    order_number: int
    copies: int
    unit_cost: int
    invoice: str
    date: str


def _put(catalogue: Database, table: str, row: Order | Delivery) -> int:
    number, *rest = astuple(row)
    catalogue.execute(f"DELETE FROM {table} WHERE number = ?", (number,))
    number = number or catalogue.next_id(table, "number")
    catalogue.execute(f"INSERT INTO {table} VALUES (?{', ?' * len(rest)})", (number, *rest))
    return int(number)


def put(catalogue: Database, order: Order) -> Order:
    return replace(order, number=_put(catalogue, "orders", order))


def put_delivery(catalogue: Database, delivery: Delivery) -> None:
    _put(catalogue, "deliveries", delivery)


def get(catalogue: Database, number: int) -> Order:
    if rows := catalogue.rows("SELECT * FROM orders WHERE number = ?", (max(0, min(number, 2**62)),)):
        return Order(*rows[0])
    raise AsientoError(_("There is no order {number}.").format(number=number))


def with_status(catalogue: Database, *statuses: str) -> list[Order]:
    """Oldest first; every order if no status is named."""
    where = f"WHERE status IN ({', '.join('?' * len(statuses))})" if statuses else ""
    return [Order(*row) for row in catalogue.rows(f"SELECT * FROM orders {where} ORDER BY number", statuses)]


def deliveries_of(catalogue: Database, order_number: int) -> list[Delivery]:
    rows = catalogue.rows("SELECT * FROM deliveries WHERE order_number = ? ORDER BY number", (order_number,))
    return [Delivery(*row) for row in rows]


def deliveries_between(catalogue: Database, first: str, last: str) -> list[tuple[Delivery, Order]]:
    """An empty date leaves that end open."""
    rows = catalogue.rows(
        "SELECT deliveries.*, orders.* FROM deliveries JOIN orders ON orders.number = order_number"
        " WHERE deliveries.date BETWEEN ? AND ? ORDER BY deliveries.date, deliveries.number",
        (first, last or "9999"),
    )
    return [(Delivery(*row[:6]), Order(*row[6:])) for row in rows]
