"""The query language, numbered sets, ranking and browsing."""
