"""Answering a query tree: compiling it to SQL, and reading hits, vocabulary and index entries."""
