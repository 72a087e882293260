"""Copies: their identity, numbers and state. Every area asks here where a copy is."""
