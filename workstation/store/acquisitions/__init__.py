"""Orders and the ledger."""
