"""Standing orders: every volume of a series as it appears, until the library cancels."""

from collections.abc import Sequence
from dataclasses import replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.acquisitions import funds, limits, ordering, receiving
from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.acquisitions import ledger, orders
from workstation.store.acquisitions.orders import Order, arising_from
from workstation.store.catalogue import Catalogue

__all__ = ["arising_from"]


@needs(Right.ORDER)
def place(catalogue: Catalogue, order: Order, discount: int | None = None) -> Order:
    """Commit the cost of the volumes expected in a year. The series gets no record; its volumes will."""
    with catalogue.transaction():
        order = replace(order, kind="standing", record=None, part_of=None)
        return ordering.commit_cost(catalogue, ordering.priced(catalogue, order, discount))


def volume_of(catalogue: Catalogue, number: int) -> Order:
    """A volume on the standing order's terms, still to be given its title."""
    series = _standing(catalogue, number)
    return Order(
        branch=series.branch, supplier=series.supplier, way=series.way, copies=series.copies,
        unit_cost=series.list_price, discount=series.discount, origin=number,
    )  # fmt: skip


@needs(Right.ORDER)
def receive(
    catalogue: Catalogue,
    volume: Order,
    *,
    new_work: bool = False,
    invoice: str = "",
    barcodes: Sequence[str] = (),
) -> receiving.Receipt:
    """Order and receive at once what `volume_of` began. An unexpected one is paid from the balance."""
    with catalogue.transaction():
        series = _standing(catalogue, volume.origin or 0)
        receiving.delivery_day(series, volume.date)
        after = orders.put(catalogue, replace(series, received=series.received + 1))
        freed = series.committed - after.committed
        ledger.move(catalogue, series.branch, "volume", "committed", "available", freed, series.number)
        placed = ordering.place(catalogue, volume, new_work=new_work, discount=volume.discount)
        return receiving.receive(
            catalogue, placed.number, invoice=invoice, date=volume.date, barcodes=barcodes
        )


def renew(
    catalogue: Catalogue,
    number: int,
    *,
    unit_cost: int | None = None,
    discount: int | None = None,
    volumes: int | None = None,
) -> Order:
    """Bring what is committed back to a full year's volumes. `unit_cost` is a new list price."""
    with catalogue.transaction():
        before = _standing(catalogue, number)
        terms = replace(
            before, number=0, received=0, volumes=before.volumes if volumes is None else volumes,
            unit_cost=before.list_price if unit_cost is None else unit_cost,
        )  # fmt: skip
        terms = ordering.priced(catalogue, terms, before.discount if discount is None else discount)
        after = replace(terms, number=number)
        rise = after.committed - before.committed
        funds.require_cover(catalogue, after.branch, rise)
        ledger.move(catalogue, after.branch, "renewal", "available", "committed", rise, number)
        if rise > 0 and limits.needs_approval(catalogue, after.amount):
            after = replace(after, status="pending", approved="", approved_by="")
        return orders.put(catalogue, after)


def _standing(catalogue: Catalogue, number: int) -> Order:
    order = ordering.to_change(catalogue, number)
    if order.kind != "standing":
        raise AsientoError(_("Order {number} is not a standing order.").format(number=number))
    ordering.require_status(order, "open")
    return order
