"""The query tree compiled to SQLite's FTS5."""
