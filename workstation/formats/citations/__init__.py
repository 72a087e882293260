"""The formats of reference managers and article databases."""
