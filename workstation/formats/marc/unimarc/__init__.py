"""UNIMARC, which is converted to MARC 21 as it is read."""
