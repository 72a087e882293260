"""Readers, loans, reservations, fines and notices, as stored."""
