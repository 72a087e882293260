"""Accounts, roles, and the one check that an action passes."""
