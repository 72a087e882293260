"""The staff's screens for the catalogue on the web."""
