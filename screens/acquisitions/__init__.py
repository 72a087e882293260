"""Copies, orders, funds, suppliers and the shelf check."""
