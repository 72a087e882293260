"""Field help and the on-screen manual."""
