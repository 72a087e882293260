"""Renewing an order by its number, whichever kind it is."""

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.acquisitions import ordering, standing, subscriptions
from workstation.acquisitions.ordering import Order
from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import Catalogue


def require_renewable(catalogue: Catalogue, order: Order) -> None:
    """A period is renewed once, so that asking twice cannot order two."""
    if order.kind not in ("standing", "subscription"):
        words = _("Order {number} is neither a standing order nor a subscription, so it is not renewed.")
        raise AsientoError(words.format(number=order.number))
    if ordering.is_renewed(catalogue, order):
        latest = subscriptions.latest(catalogue, order.number).number
        words = _("Order {number} is already renewed. Its latest period is order {latest}.")
        raise AsientoError(words.format(number=order.number, latest=latest))
    if not subscriptions.may_be_ordered_again(order):
        ordering.require_status(order, "open")


@needs(Right.ORDER)
def renew(
    catalogue: Catalogue,
    number: int,
    *,
    unit_cost: int | None = None,
    discount: int | None = None,
    volumes: int | None = None,
    ends: str = "",
) -> Order:
    with catalogue.transaction():
        order = ordering.to_change(catalogue, number)
        require_renewable(catalogue, order)
        if ends if order.kind == "standing" else volumes is not None:
            raise AsientoError(
                _("Only a subscription has a last day, and only a standing order has volumes.")
            )
        if order.kind == "standing":
            return standing.renew(catalogue, number, unit_cost=unit_cost, discount=discount, volumes=volumes)
        return subscriptions.renew(catalogue, number, unit_cost=unit_cost, discount=discount, ends=ends)
