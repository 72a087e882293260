"""Signing in; accounts, roles and their log."""
