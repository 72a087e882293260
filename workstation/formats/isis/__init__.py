"""CDS/ISIS databases."""
