"""The MARC record, its fixed fields, text folding and filing keys."""
