"""Seeded years of every kind of movement, against books that the test keeps for itself."""

from collections import Counter
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from random import Random

import pytest

from tests.support import put
from workstation.acquisitions import (
    funds,
    invoices,
    limits,
    ordering,
    receiving,
    renewing,
    reports,
    standing,
    subscriptions,
)
from workstation.errors import AsientoError
from workstation.listings.model import Table
from workstation.money import shown
from workstation.store.acquisitions import ledger, orders
from workstation.store.acquisitions.orders import Order

APPROVE_ABOVE = 60_000
KINDS = {
    "budget", "extra", "withdrawal", "order", "delivery", "price", "cancellation", "close", "early",
    "subscription", "renewal", "volume", "charge", "credit", "bill",
}  # fmt: skip


def less(price, discount):
    return int((Decimal(price) * (100 - Decimal(discount) / 100) / 100).quantize(1, ROUND_HALF_UP))


@dataclass
class Line:
    kind: str
    price: int
    discount: int
    copies: int
    unpaid: int
    ahead: int = 0
    uninvoiced: tuple = ()

    @property
    def cost(self):
        return less(self.price, self.discount)


class Books:
    """Each step acts on the catalogue first, so a refusal leaves these books as they were."""

    def __init__(self, library, seed):
        self.library, self.random = library, Random(seed)
        (self.journal,) = put(library, "245 00 $a Revista.")
        self.lines, self.granted, self.spent, self.returned, self.carried = {}, 100_000, 0, 0, 0

    def draw(self):
        self.count, self.price = self.random.randint(1, 3), self.random.randint(1, 30_000)
        self.discount = self.random.choice([0, 5000, 1250, self.random.randint(1, 9999)])
        self.invoice = f"F-{self.random.getrandbits(32)}"
        self.wanted = Order(
            title=self.invoice, branch="CEN", supplier="LIB", copies=self.count, unit_cost=self.price
        )

    def pick(self, *kinds):
        recent = [number for number, line in self.lines.items() if line.kind in kinds][-3:]
        number = self.random.choice(recent or [0])
        return number, self.lines.get(number)

    def note(self, order, kind, unpaid):
        self.lines[order.number] = Line(kind, self.price, self.discount, self.count, unpaid)
        assert order.status == "pending" or unpaid * less(self.price, self.discount) <= APPROVE_ABOVE

    def grant(self):
        amount = self.price * self.random.choice([20, 20, -1])
        funds.grant(self.library, "CEN", amount)
        self.granted += amount

    def order(self):
        wanted = self.wanted
        if self.random.random() < 0.4:
            wanted = ordering.next_title(self.library, self.pick("firm")[0], wanted)
        self.note(
            ordering.place(self.library, wanted, new_work=True, discount=self.discount), "firm", self.count
        )

    def stand(self):
        placed = standing.place(self.library, replace(self.wanted, volumes=2), self.discount)
        self.note(placed, "standing", 2 * self.count)

    def subscribe(self):
        terms = {"branch": "CEN", "supplier": "LIB", "copies": self.count, "discount": self.discount}
        placed = subscriptions.subscribe(self.library, self.journal, unit_cost=self.price, **terms)
        self.note(placed, "subscription", self.count)

    def approve(self):
        ordering.approve(
            self.library,
            self.random.choice([o.number for o in orders.with_status(self.library, "pending")] or [0]),
        )

    def receive(self):
        number, line = self.pick("firm")
        count = self.random.randint(1, 2)
        price = self.price if line and line.ahead < count else None
        discount = None if price is None else self.discount
        receiving.receive(self.library, number, count=count, unit_cost=price, discount=discount)
        new = max(0, count - line.ahead)
        line.ahead, line.unpaid = line.ahead - (count - new), line.unpaid - new
        line.uninvoiced += (less(self.price, self.discount),) * new
        self.spent += new * less(self.price, self.discount)

    def pay(self):
        number, line = self.pick("firm", "subscription")
        early = self.random.randint(0, 2)
        invoices.enter(self.library, number, self.invoice, self.price, discount=self.discount, early=early)
        self.spent += (early + len(line.uninvoiced)) * less(self.price, self.discount) - sum(line.uninvoiced)
        line.ahead, line.unpaid, line.uninvoiced = line.ahead + early, line.unpaid - early, ()

    def pay_period(self):
        paid = subscriptions.pay(self.library, self.pick("subscription")[0], self.invoice)
        line = self.lines[paid.number]
        self.spent, line.unpaid = self.spent + line.unpaid * line.cost, 0

    def volume(self):
        number, line = self.pick("standing")
        volume = replace(standing.volume_of(self.library, number), title=self.invoice, unit_cost=self.price)
        standing.receive(self.library, volume, new_work=True, invoice=self.invoice)
        line.unpaid = max(0, line.unpaid - line.copies)
        self.spent += line.copies * less(self.price, line.discount)

    def renew(self):
        number, line = self.pick("standing", "subscription")
        price = self.random.choice([None, self.price])
        renewed = renewing.renew(self.library, number, unit_cost=price)
        unpaid = line.copies * (2 if line.kind == "standing" else 1)
        self.lines[renewed.number] = Line(line.kind, price or line.price, line.discount, line.copies, unpaid)

    def adjust(self):
        credit, amount = self.random.random() < 0.6, self.price // 20
        invoices.adjust(
            self.library, self.pick("firm", "subscription")[0], self.invoice, amount, credit=credit
        )
        self.spent += -amount if credit else amount

    def bill(self):
        bill = {"amount": self.price, "invoice": self.invoice, "what": "Binding"}
        subscriptions.charge(self.library, branch="CEN", supplier="LIB", **bill)
        self.spent += self.price

    def cancel(self):
        number, line = self.pick("firm", "standing", "subscription")
        ordering.cancel(self.library, number)
        line.unpaid = 0

    def close(self):
        funds.close_year(self.library, funds.open_year(self.library))
        self.returned, self.carried = self.granted - self.spent - self.committed, self.committed

    @property
    def committed(self):
        return sum(line.unpaid * line.cost for line in self.lines.values())


STEPS = Counter(
    grant=3, order=4, stand=1, subscribe=2, approve=2, receive=4, pay=4, volume=2, renew=2, adjust=2,
    pay_period=2, bill=1, cancel=1, close=1,
)  # fmt: skip


@pytest.mark.parametrize("seed", range(4))
def test_granted_is_spent_plus_committed_plus_available_plus_returned(library, seed):
    limits.change(library, approve_above=shown(APPROVE_ABOVE))
    books, first_year = Books(library, seed), funds.open_year(library)
    for step in books.random.choices(list(STEPS.elements()), k=300):
        before = funds.statement(library, "CEN"), orders.with_status(library)
        books.draw()
        try:
            getattr(books, step)()
        except AsientoError:
            assert (funds.statement(library, "CEN"), orders.with_status(library)) == before
        years = [funds.statement(library, "CEN", y) for y in range(first_year, funds.open_year(library) + 1)]
        now = years[-1]
        assert (now.committed, now.carried) == (books.committed, books.carried), step
        assert now.committed == sum(order.committed for order in orders.with_status(library))
        assert sum(year.spent for year in years) == books.spent, step
        assert sum(year.returned for year in years) == books.returned
        assert books.granted == books.spent + books.committed + now.available + books.returned
        assert now.available >= 0
        for year in years:
            assert year.granted + year.carried == year.spent + year.committed + year.available + year.returned

    assert {line.kind for year in years for line in ledger.lines(library, "CEN", year.year)} == KINDS
    (paid,) = (block for block in reports.payments(library).blocks if isinstance(block, Table))
    assert list(paid.rows)[-1].cells[-1] == shown(books.spent)
