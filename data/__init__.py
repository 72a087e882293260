"""Definitions, worksheets, patterns, code lists, translations and the sample catalogue."""
