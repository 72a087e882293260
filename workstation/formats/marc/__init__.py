"""The ways of writing a MARC record in a file."""
