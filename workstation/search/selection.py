"""Records chosen by a query, for whatever exports, prints or changes them."""

from collections.abc import Sequence

from workstation.search.orders import ORDERS, checked_order
from workstation.search.parser import Sets
from workstation.search.redirection import with_references
from workstation.search.titles_or_commands import read
from workstation.store.catalogue import Catalogue
from workstation.store.searching.hits import Hits

__all__ = ["ORDERS", "Sets", "count", "select"]


def select(
    catalogue: Catalogue, query: str = "", sets: Sets | None = None, *, order: str = "number"
) -> Sequence[int]:
    """The numbers of the records that the query finds, or of all. It may name only the sets given."""
    return _hits(catalogue, query, sets).numbers(checked_order(order))


def count(catalogue: Catalogue, query: str = "") -> int:
    return _hits(catalogue, query, None).count()


def _hits(catalogue: Catalogue, query: str, sets: Sets | None) -> Hits:
    return Hits(catalogue, with_references(catalogue, read(catalogue, query, sets)).query)
