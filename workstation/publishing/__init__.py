"""What the public may see of the catalogue, and how other systems ask for it."""
