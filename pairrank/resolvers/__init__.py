"""Resolvers that serve any domain."""

from pairrank.resolvers.exact import ExactResolver

__all__ = ["ExactResolver"]
