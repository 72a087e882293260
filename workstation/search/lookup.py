"""Records by their numbers, and whether any has changed."""

from workstation.holdings.numbers import next_inventory
from workstation.store.records import count, find, get, last_number, several
from workstation.store.searching.hits import last_write

__all__ = ["count", "find", "get", "last_number", "last_write", "next_inventory", "several"]
