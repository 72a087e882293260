"""The catalogue on the web: pages for readers, and SRU, OAI-PMH and JSON for other systems."""
