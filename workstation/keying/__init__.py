"""From what is typed on a worksheet to a MARC record, and back."""
