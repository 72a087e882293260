"""Records chosen by a query, for whatever exports, prints or changes them."""

from collections.abc import Sequence

from workstation.search.orders import ORDERS, checked_order
from workstation.search.redirection import with_references
from workstation.search.sets import command_line_history
from workstation.search.titles_or_commands import read
from workstation.store.catalogue import Catalogue
from workstation.store.searching.hits import Hits

__all__ = ["ORDERS", "count", "select"]


def select(catalogue: Catalogue, query: str = "", *, order: str = "number") -> Sequence[int]:
    """The numbers of the records that the query finds; an empty query finds them all."""
    return _hits(catalogue, query).numbers(checked_order(order))


def count(catalogue: Catalogue, query: str = "") -> int:
    return _hits(catalogue, query).count()


def _hits(catalogue: Catalogue, query: str) -> Hits:
    asked = read(catalogue, query, command_line_history(catalogue))
    return Hits(catalogue, with_references(catalogue, asked).query)
