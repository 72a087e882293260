"""Batch correction: a file that was exported, corrected by hand and imported again."""
