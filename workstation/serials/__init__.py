"""Journals: subscriptions, check-in, claims, routing and binding."""
