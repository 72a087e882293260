"""The commands that open a screen."""
