"""The pattern compiler, its transition tables and the Mealy runner."""
