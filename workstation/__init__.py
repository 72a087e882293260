"""Everything in Asiento that works without a screen."""
