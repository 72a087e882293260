"""Likely duplicates, merging, and held records."""
