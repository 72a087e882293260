"""The library profile: its settings, defaults, shortcuts and lookup tables."""
