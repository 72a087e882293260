"""Lending: readers, policies, the desk, reservations, fines and notices."""
