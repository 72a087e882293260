"""The authority file, and the headings that records use."""
