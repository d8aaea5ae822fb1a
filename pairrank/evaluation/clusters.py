"""Whether held-out contests are news to a model, or copies of those that it was trained on."""

from __future__ import annotations

import numpy as np

from pairrank.base.arrays import Bools
from pairrank.games import Games
from pairrank.games.clusters import FEWEST_CLUSTERS, UNANIMOUS_IF_COPIED, meetings, unanimous
from pairrank.games.clusters import clusters_of as clusters_of

_COPIES_THAT_MATTER = 0.1


def repeats_training(games: Games, held_out: Bools) -> bool:
    """Whether held-out rows seem to be copies of the others: same meetings, same results."""
    if games.ordered:
        return False
    meeting, outcome = meetings(games)
    later = held_out[games.first_rows]
    spanning = np.intersect1d(meeting[later], meeting[~later])
    return bool(
        len(spanning) >= FEWEST_CLUSTERS
        and np.isin(meeting[later], spanning).mean() >= _COPIES_THAT_MATTER
        and unanimous(meeting, outcome)[spanning].mean() >= UNANIMOUS_IF_COPIED
    )
