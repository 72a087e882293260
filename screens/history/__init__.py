"""Versions of a record, changes that can be undone, and deleted records."""
