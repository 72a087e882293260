"""Subscriptions, their issues and their bound volumes."""
