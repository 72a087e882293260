"""Import, export and copy cataloguing."""
