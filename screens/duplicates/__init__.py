"""Likely duplicates, merging, and the review queue."""
