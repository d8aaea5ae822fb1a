"""North American franchises that moved or were renamed, ranked under their last name."""

from __future__ import annotations

import warnings

import attrs
import numpy as np

import pairrank

# Each line is one franchise, from its oldest name to its newest.
_FRANCHISES = """
STL, LA
STL, LAR
SD, LAC
SDG, LAC
OAK, LV
OAK, LVR
St. Louis Rams, Los Angeles Rams
San Diego Chargers, Los Angeles Chargers
Los Angeles Raiders, Oakland Raiders, Las Vegas Raiders
Washington Redskins, Washington Football Team, Washington Commanders
Houston Oilers, Tennessee Oilers, Tennessee Titans
Baltimore Colts, Indianapolis Colts
Phoenix Cardinals, Arizona Cardinals
Boston Patriots, New England Patriots
Seattle SuperSonics, Oklahoma City Thunder
New Jersey Nets, Brooklyn Nets
Vancouver Grizzlies, Memphis Grizzlies
Washington Bullets, Washington Wizards
Charlotte Bobcats, Charlotte Hornets
New Orleans/Oklahoma City Hornets, New Orleans Hornets, New Orleans Pelicans
Atlanta Thrashers, Winnipeg Jets
Phoenix Coyotes, Arizona Coyotes
Quebec Nordiques, Colorado Avalanche
Hartford Whalers, Carolina Hurricanes
Minnesota North Stars, Dallas Stars
Mighty Ducks of Anaheim, Anaheim Ducks
Montreal Expos, Washington Nationals
Florida Marlins, Miami Marlins
Cleveland Indians, Cleveland Guardians
Tampa Bay Devil Rays, Tampa Bay Rays
"""


def under_last_names(games: pairrank.Games) -> pairrank.Games:
    """Join two names of a franchise where the games have both, and never in the same period.

    That test keeps apart the clubs of other leagues that have the same letters.
    """
    number = {name: k for k, name in enumerate(games.entities)}
    codes, joined = np.arange(len(number)), []
    for line in _FRANCHISES.strip().splitlines():
        *earlier, last = [name for name in line.split(", ") if name in number] or [""]
        for name in earlier:
            if _succeeds(_days(games, number[last]), _days(games, number[name])):
                codes[number[name]] = number[last]
                joined.append(f"{name} as {last}")
    if not joined:
        return games
    warnings.warn(
        f"Franchises are ranked under their last names: {', '.join(joined)}.",
        pairrank.DataWarning,
        stacklevel=2,
    )
    renamed = attrs.evolve(games, a=games.a.recoded(codes), b=games.b.recoded(codes))
    return renamed.take(np.arange(len(games)))


def _days(games: pairrank.Games, entity: int) -> np.ndarray:
    rows = [side.rows[side.members == entity] for side in (games.a, games.b)]
    return np.asarray(games.date[np.concatenate(rows)])


def _succeeds(new: np.ndarray, old: np.ndarray) -> bool:
    if np.isnat(new).any() or np.isnat(old).any():
        return False
    return bool(new.max() > old.max() and not ((new >= old.min()) & (new <= old.max())).any())
