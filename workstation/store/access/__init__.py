"""Staff accounts, their roles and their log, and whether the work in hand has passed the door."""
