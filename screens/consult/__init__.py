"""Consultation: searching, reading the results, and browsing the indexes."""
