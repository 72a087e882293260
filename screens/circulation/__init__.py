"""The loans desk, and the lists and forms behind it."""
