"""From a file's bytes to its text: encodings, MARC-8, JSON read as a stream."""
