"""Rank teams and players from the files that fans have."""
