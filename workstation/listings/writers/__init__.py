"""A listing as text, HTML or PDF."""
