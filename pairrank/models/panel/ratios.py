"""Fitting one measure, and each entity's ratio to an average one on its side.

    ratio = exp(its effect on the log size) * sum_i p_i m_i / sum_i q_i m_i

over its own contests i, where m is the typical size, and p and q are the chances of a size above
zero with it and with an average entity. The two factors' intervals are joined as in Zou and Donner
(2008): the distances to either end add in squares.
"""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np
import pandas as pd
from scipy.special import expit

from pairrank.base.arrays import Floats
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.interface.measure import OPEN, Measure
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.likelihoods.sizes import Amount, Duration, numbers_of
from pairrank.models.inference.solving import Inference, infer
from pairrank.models.inference.standard_errors import group_means
from pairrank.models.panel.measured import Measured, informative, is_open, z_of
from pairrank.models.panel.sides import ScoresBySide, by_side
from pairrank.models.posterior.keyed import own_seats
from pairrank.models.spec import Spec
from pairrank.terms.base import Seats, Term
from pairrank.terms.context import Advantage

#: A measure needs so many contests that ended with a size above zero.
FEWEST = 3


def is_supported(measure: Measure, games: Games) -> bool:
    """Whether these contests are enough to fit it."""
    sizes = numbers_of(games, measure.name)[~is_open(games)]
    return bool((sizes > 0).sum() >= FEWEST)


@attrs.frozen(eq=False)
class _Part:
    games: Games
    found: Inference

    @classmethod
    def of(cls, games: Games, terms: Sequence[Term], likelihood: Likelihood) -> _Part:
        return cls(games, infer(games, Spec([Advantage(), *terms], likelihood)))

    def leads(self, names: Sequence[str]) -> tuple[Floats, Floats]:
        """What each entity adds to z beyond an average one on its side, and the error of that."""
        own = self.games.entities
        score = self.found.posterior.strength(own_seats(own, {}))[0]
        peers = ScoresBySide().peers(self.games)
        lead = score - group_means(score[:, None], peers)[peers, 0]
        place = pd.Index(own).get_indexer(pd.Index(names))
        # One that never paid is not in the fit of sizes, and has the prior there.
        unseen = np.sqrt(self.found.posterior.strength(own_seats(names, {}))[1])
        se = np.where(place < 0, unseen, self.found.errors().score[place])
        sign = np.array([1.0 if name[0] == "a" else -1.0 for name in names])
        return sign * np.where(place < 0, 0.0, lead[place]), se


@attrs.frozen(eq=False)
class Fitting:
    """A measure's fit, while the solver's errors are still at hand."""

    measure: Measure
    games: Games
    size: _Part
    zero: _Part | None

    @classmethod
    def of(
        cls, measure: Measure, contests: Games, context: Sequence[Term], *, names: bool = True
    ) -> Fitting:
        """Fit the contests that inform it. Without ``names``, nothing knows who took part."""
        contests = contests.take(informative(measure, contests))
        is_zero = numbers_of(contests, measure.name) == 0
        games = by_side(attrs.evolve(contests, outcome=is_zero.astype(float)))
        terms = [ScoresBySide(), *context] if names else context
        if measure.is_duration:
            return cls(measure, games, _Part.of(games, terms, Duration(measure.name, OPEN)), None)
        size = _Part.of(games.take(~is_zero), terms, Amount(measure.name))
        zero = _Part.of(games, terms, Outcomes()) if is_zero.any() else None
        return cls(measure, games, size, zero)

    @property
    def measured(self) -> Measured:
        """What forecasts need."""
        zero = self.zero.found.posterior if self.zero else None
        return Measured(self.measure, self.size.found.posterior, zero)

    @property
    def converged(self) -> bool:
        """Whether the solver settled."""
        return all(part.found.details["converged"] for part in (self.size, self.zero) if part)

    def ratios(self) -> pd.DataFrame:
        """By the names of `by_side`: the ``count`` of contests, and the ratio with its interval."""
        names = self.games.entities
        lead, se = self.size.leads(names)
        centre = -lead
        below = above = Z_95 * se
        if self.zero is not None:
            low, middle, high = self._log_chance_ratios(self.zero)
            centre = centre + middle
            below = np.hypot(below, middle - low)
            above = np.hypot(above, high - middle)
        table = {
            "count": self.games.appearances(),
            "ratio": np.exp(centre),
            "ratio_low": np.exp(centre - below),
            "ratio_high": np.exp(centre + above),
        }
        found = pd.DataFrame(table, pd.Index(names, dtype=object))
        # An entity that is alone on its side has nobody to be compared with.
        peers = ScoresBySide().peers(self.games)
        found.loc[np.bincount(peers)[peers] < 2, ["ratio", "ratio_low", "ratio_high"]] = np.nan
        return found

    def _log_chance_ratios(self, zero: _Part) -> list[Floats]:
        """At the low end, the middle and the high end of each entity's interval."""
        seats = Seats.of(self.games)
        lead, se = (column[seats.entity] for column in zero.leads(self.games.entities))
        z = z_of(zero.found.posterior, self.games)[0][seats.row]
        usual = z - np.abs(seats.share) * lead
        typical = np.exp(-z_of(self.size.found.posterior, self.games)[0])[seats.row]

        def total(added: Floats | float) -> Floats:
            return np.asarray(np.bincount(seats.entity, typical * expit(-usual - added)), float)

        return [np.log(total(lead + end * se) / total(0.0)) for end in (Z_95, 0.0, -Z_95)]
