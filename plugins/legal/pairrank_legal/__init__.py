"""Rank law firms by the lawsuits they win."""
