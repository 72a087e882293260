"""The one road into the catalogue: check, match, then commit or hold."""
