"""Looking after the catalogue as a whole: backups, restoring, verifying and repairing."""
