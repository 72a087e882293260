"""Headings, references and global changes."""
