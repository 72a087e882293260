"""Measurements of speed and quality; none of them runs in CI."""
