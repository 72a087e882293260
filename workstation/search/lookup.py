"""Records by their numbers, and whether any has changed."""

from workstation.holdings.numbers import next_inventory
lazy from workstation.store.records import count, find, get, last_number, moment, several

__all__ = ["count", "find", "get", "last_number", "moment", "next_inventory", "several"]
