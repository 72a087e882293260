"""The query language, the forgiving search, numbered sets, ranking and browsing."""
