"""The word index, in SQLite's FTS5."""
