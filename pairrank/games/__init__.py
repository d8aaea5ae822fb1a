"""The games record, and the ways to build, filter and split it."""

from pairrank.games.record import DEFAULT_TYPE, TEAM_SEPARATOR, Games
from pairrank.games.sides import Sides

__all__ = ["DEFAULT_TYPE", "TEAM_SEPARATOR", "Games", "Sides"]
