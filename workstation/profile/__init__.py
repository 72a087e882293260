"""Field definitions, worksheets, lookup tables and help texts."""
