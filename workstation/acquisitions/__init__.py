"""Funds, suppliers and orders."""
