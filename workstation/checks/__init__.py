"""Findings about a record: syntax, lookups and agreement between fields."""
