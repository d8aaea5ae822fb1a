"""Who has been away too long to be ranked beside those who still compete."""

from __future__ import annotations

import numpy as np

from pairrank.advice.appearances import Appearances
from pairrank.games import Games
from pairrank.models.fit import Fit

# A score that moves in time claims to be today's. One that does not claims less, and ages slower.
_SHORTEST_ABSENCE = {True: 366, False: 5 * 365}
_USUAL_PAUSE = 0.95
_PAUSES = 1.5


def moves_in_time(fit: Fit) -> bool:
    """Whether the scores are those of the last day, and not of all days together."""
    return fit.has_history or fit.model == "elo"


def active_since(fit: Fit) -> np.datetime64 | None:
    """The day before which a last game makes an entity idle; ``None`` if nobody is.

    An absence counts once it is well beyond the pauses that entities here do come back from.
    """
    last = fit.activity.last_played
    known = last[~np.isnat(last)]
    if not len(known):
        return None
    days = _SHORTEST_ABSENCE[moves_in_time(fit)]
    if fit.games is not None and np.ptp(known).astype(int) > days:
        days = max(days, round(_PAUSES * _long_pause(fit.games)))
    first: np.datetime64 = known.max() - np.timedelta64(days, "D")
    return first if known.min() < first else None


def _long_pause(games: Games) -> float:
    played = Appearances.of(games)
    date = games.date[played.row].astype("datetime64[D]")
    dated = ~np.isnat(date)
    day = (date[dated] - date[dated].min()).astype(np.int64)
    span = day.max() + 1
    entity, day = np.divmod(np.sort(played.entity[dated] * span + day), span)
    pauses = np.diff(day)[(np.diff(entity) == 0) & (np.diff(day) > 0)]
    return float(np.quantile(pauses, _USUAL_PAUSE)) if len(pauses) else float(span)
