"""Duplicate records and misspelt headings."""
