"""Resolvers that serve any domain."""

from pairrank.resolvers.exact import ExactResolver
from pairrank.resolvers.levenshtein import LevenshteinResolver, sweep_thresholds

__all__ = ["ExactResolver", "LevenshteinResolver", "sweep_thresholds"]
