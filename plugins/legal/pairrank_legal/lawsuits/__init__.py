"""Joining the records of all sources into lawsuits."""
