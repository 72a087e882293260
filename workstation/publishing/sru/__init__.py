"""SRU, by which other libraries search the catalogue, and CQL, its query language."""
