"""Records by their numbers."""

from workstation.store.records import count, find, get, last_number, several

__all__ = ["count", "find", "get", "last_number", "several"]
