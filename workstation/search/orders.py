"""The orders in which records can be listed."""

from workstation.errors import AsientoError
from workstation.language import N_, _

ORDERS = {
    "number": N_("Record number"),
    "title": N_("Title"),
    "author": N_("Author"),
    "date": N_("Newest first"),
    "inventory": N_("Inventory number"),
    "shelf": N_("Call number"),
}


def checked_order(order: str) -> str:
    if order not in ORDERS:
        raise AsientoError(_("The orders are {orders}.").format(orders=", ".join(ORDERS)))
    return order
