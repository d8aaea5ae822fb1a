"""Deciding which spellings mean the same firm or office."""

from pairrank_legal.firms.published import PublishedResolver

__all__ = ["PublishedResolver"]
