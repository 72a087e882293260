"""Indexes, cards, labels and statistics, and the writers that print them."""
