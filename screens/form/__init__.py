"""Forms drawn from a worksheet, and the keying that they share with the tagged editor."""
