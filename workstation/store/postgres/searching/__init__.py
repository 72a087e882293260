"""The word index, in the GIN indexes of PostgreSQL."""
