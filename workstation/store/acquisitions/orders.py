"""Suggestions, orders, their deliveries and their payments."""

from dataclasses import dataclass, replace

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.database import Database
from workstation.store.rows import write

UNDER_WAY = ("pending", "open")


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
    """suggested, pending (approval), open, received, renewed or cancelled."""
    received: int = 0
    """Copies; of a standing order, the volumes that came since it was placed or renewed."""
    record: int | None = None
    kind: str = "firm"
    """firm, standing, subscription, or service for a bill such as a binder's."""
    part_of: int | None = None
    """The first title of an order of several."""
    origin: int | None = None
    """The standing order that a volume came on, or the first period of a subscription."""
    list_price: int = 0
    discount: int = 0
    """Hundredths of one per cent. Once the order is placed, `unit_cost` is `list_price` less this."""
    paid: int = 0
    """Copies that are paid for and have not come."""
    volumes: int = 1
    """How many a standing order expects in a year."""
    starts: str = ""
    ends: str = ""
    approved: str = ""
    approved_by: str = ""

    @property
    def first(self) -> int:
        return self.part_of or self.number

    @property
    def amount(self) -> int:
        return self.volumes * self.copies * self.unit_cost

    @property
    def outstanding(self) -> int:
        if self.status not in UNDER_WAY:
            return 0
        if self.kind == "standing":
            return max(0, self.volumes - self.received) * self.copies
        return self.copies - self.received

    @property
    def unpaid(self) -> int:
        return max(0, self.outstanding - self.paid)

    @property
    def committed(self) -> int:
        return self.unpaid * self.unit_cost


@dataclass(frozen=True, slots=True)
class Delivery:
    number: int
    order_number: int
    copies: int
    unit_cost: int
    invoice: str
    date: str
    prepaid: int = 0
    """1 if a payment had covered it, so that it spent nothing."""


@dataclass(frozen=True, slots=True)
class Payment:
    """An invoice for copies still to come or, for no copies, a further charge or a credit note."""

    number: int
    order_number: int
    copies: int
    amount: int
    invoice: str
    date: str


def put(catalogue: Database, order: Order) -> Order:
    return replace(order, number=write(catalogue, "orders", order))


def put_delivery(catalogue: Database, delivery: Delivery) -> None:
    write(catalogue, "deliveries", delivery)


def put_payment(catalogue: Database, payment: Payment) -> None:
    write(catalogue, "order_payments", payment)


def get(catalogue: Database, number: int) -> Order:
    if rows := catalogue.rows("SELECT * FROM orders WHERE number = ?", (max(0, min(number, 2**62)),)):
        return Order(*rows[0])
    raise AsientoError(_("There is no order {number}.").format(number=number))


def with_status(catalogue: Database, *statuses: str) -> list[Order]:
    """Oldest first; every order if no status is named."""
    where = f"WHERE status IN ({', '.join('?' * len(statuses))})" if statuses else ""
    return [Order(*row) for row in catalogue.rows(f"SELECT * FROM orders {where} ORDER BY number", statuses)]


def titles_of(catalogue: Database, first: int) -> list[Order]:
    sql = "SELECT * FROM orders WHERE number = ? OR part_of = ? ORDER BY number"
    return [Order(*row) for row in catalogue.rows(sql, (first, first))]


def arising_from(catalogue: Database, origin: int) -> list[Order]:
    sql = "SELECT * FROM orders WHERE origin = ? ORDER BY number"
    return [Order(*row) for row in catalogue.rows(sql, (origin,))]


def payments_of(catalogue: Database, order_number: int) -> list[Payment]:
    sql = "SELECT * FROM order_payments WHERE order_number = ? ORDER BY number"
    return [Payment(*row) for row in catalogue.rows(sql, (order_number,))]


def payments_between(catalogue: Database, first: str, last: str) -> list[tuple[Payment, Order]]:
    rows = catalogue.rows(
        "SELECT order_payments.*, orders.* FROM order_payments JOIN orders ON orders.number = order_number"
        " WHERE order_payments.date BETWEEN ? AND ? ORDER BY order_payments.number",
        (first, last or "9999"),
    )
    return [(Payment(*row[:6]), Order(*row[6:])) for row in rows]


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
    return [(Delivery(*row[:7]), Order(*row[7:])) for row in rows]
