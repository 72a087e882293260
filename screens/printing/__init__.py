"""Choosing, previewing and printing listings, and the statistics."""
