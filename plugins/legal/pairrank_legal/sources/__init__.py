"""Readers of court records."""
