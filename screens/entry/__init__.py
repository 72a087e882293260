"""Keying and editing bibliographic records."""
