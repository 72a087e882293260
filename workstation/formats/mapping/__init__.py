"""Between MARC and the named values that spreadsheets, citations and CDS/ISIS hold."""
