"""From a solver's parameters to a fit's estimates and standard errors."""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.arrays import Floats, Ints
from pairrank.games import Games
from pairrank.models.crowding import crowding, shared_contests
from pairrank.models.design import NEWCOMERS, Design, Structure, build
from pairrank.models.estimates import Errors, Estimates, History, Stranger
from pairrank.solvers.covariance import covariance
from pairrank.solvers.posterior import Point
from pairrank.solvers.prior import Prior
from pairrank.solvers.problem import filled, one_per_row
from pairrank.solvers.variational import Beliefs, row_variance

# With more entities than this, the table of covariances would dwarf the rest of a saved model.
_COVARIANCE_LIMIT = 300
# The precision of a uniform prior on [0, 1], and one that pins a parameter.
_UNIFORM, _PINNED = 12.0, 1e14


@attrs.frozen(eq=False, kw_only=True)
class Solved:
    """A solved problem. ``beliefs`` is there if the scores were integrated out.

    ``anchors`` numbers the sets of entities within which scores are measured from the average.
    """

    games: Games
    structure: Structure
    design: Design
    prior: Prior
    parameters: Floats
    anchors: Ints
    beliefs: Beliefs | None = None

    def estimates(self) -> Estimates:
        """The point estimates, and the variances that predictions use."""
        layout, beliefs = self.design.problem.layout, self.beliefs
        scores = self._scores(self.parameters[:, None])[:, 0]
        current = scores[self._latest]
        found = Estimates(
            score=current,
            variance=np.zeros(len(current)),
            advantage=self._by_type(self.parameters[layout.advantage], 0.0),
            advantage_variance=np.zeros(len(self.games.types)),
            valence=self._by_type(self.parameters[layout.valence], 1.0),
            draw=self.parameters[layout.draw] if filled(layout.draw) else None,
        )
        if beliefs is None:
            return found
        moments, widths = beliefs.moments, beliefs.widths
        levels = dict(zip(self.design.levels, self.parameters[layout.levels].tolist(), strict=True))
        stranger = Stranger(levels.pop(NEWCOMERS, 0.0), widths.score**2, levels=levels)
        found = attrs.evolve(
            found,
            variance=moments.score[self._latest] + self._ageing,
            advantage_variance=self._by_type(beliefs.advantage_variance, 0.0) * self._privileged,
            stranger=stranger,
        )
        if moments.score_in_type is not None:
            deviations = self.parameters[layout.deviations].reshape(len(current), -1)
            found = attrs.evolve(
                found,
                type_score=current[:, None] + deviations,
                type_variance=moments.score_in_type[self._latest] + self._ageing[:, None],
                stranger=attrs.evolve(stranger, type_variance=widths.deviation**2),
            )
        if self.design.months is None:
            return found
        owner = self.design.problem.owner
        history = History(owner, self.design.months, scores, moments.score, widths.drift)
        return attrs.evolve(found, history=history)

    def errors(self) -> Errors:
        """The standard errors. They cost several times the fit, so they wait to be asked for."""
        contests = None if self.beliefs else shared_contests(self.games)
        point = self._point(merge=contests is None)
        layout = point.problem.layout
        alone = (1 if contests is None else crowding(contests).mean()) / point.own
        if self.beliefs is None:
            # A mode on the boundary has no normal approximation across it.
            point.own[layout.valence] += _PINNED * (point.parameters[layout.valence] % 1 == 0)
        spread = covariance(point, contests)
        factor, within = self._scores(spread.factor), spread.within
        factor -= average_within(factor[self._latest], self.anchors)[point.problem.owner]
        variance = np.einsum("ij,ij->i", factor, factor) + (0 if within is None else within.score)
        by_type = np.zeros(layout.size)
        by_type[layout.advantage.start :] = spread.by_type
        valence = np.maximum(by_type[layout.valence], alone[layout.valence])
        advantage = self._by_type(by_type[layout.advantage], np.nan)
        current = factor[self._latest]
        found = Errors(
            score=np.sqrt(variance[self._latest] + self._ageing),
            advantage=np.where(self._privileged, np.sqrt(advantage), np.nan),
            valence=np.sqrt(self._by_type(valence, np.nan)),
            history=None if self.design.months is None else np.sqrt(variance),
        )
        if filled(layout.deviations):
            deviations = spread.factor[layout.deviations].reshape(len(current), -1, factor.shape[1])
            in_type = ((current[:, None] + deviations) ** 2).sum(axis=2) + self._ageing[:, None]
            if within is not None and within.score_in_type is not None:
                in_type += within.score_in_type[self._latest]
            found = attrs.evolve(found, type_score=np.sqrt(in_type))
        if len(current) > _COVARIANCE_LIMIT:
            return found
        table = current @ current.T
        np.fill_diagonal(table, found.score**2)
        return attrs.evolve(found, covariance=table)

    def _point(self, *, merge: bool) -> Point:
        problem = (self.design if merge else build(self.games, self.structure, merge=False)).problem
        variance = None if self.beliefs is None else row_variance(problem, self.beliefs.moments)
        point = Point(problem, self.prior, self.parameters, variance, expected=True)
        point.own[problem.layout.valence] += _UNIFORM
        return point

    def _scores(self, columns: Floats) -> Floats:
        """Scores with their groups' levels added, for each column of parameters."""
        problem = self.design.problem
        scores = columns[problem.layout.scores].copy()
        if self.design.levels:
            scores += (self.design.members @ columns[problem.layout.levels])[problem.owner]
        return scores

    def _by_type(self, values: Floats, switched_off: float) -> Floats:
        return values if len(values) else np.full(len(self.games.types), switched_off)

    @property
    def _privileged(self) -> Floats:
        """1 for the types in which someone ever held the advantage."""
        if not self.structure.advantage:
            return np.zeros(len(self.games.types))
        return np.sign(np.bincount(self.games.type, ~self.games.neutral, len(self.games.types)))

    @property
    def _latest(self) -> Ints:
        """The index of each entity's last score."""
        return np.flatnonzero(np.diff(self.design.problem.owner, append=-1))

    @property
    def _ageing(self) -> Floats:
        """The variance that each entity has gained since it last played."""
        months = self.design.months
        if months is None or self.beliefs is None:
            return np.zeros(len(self.games.entities))
        return np.asarray(self.beliefs.widths.drift**2 * (months.max() - months[self._latest]) / 12)


def average_within(columns: Floats, group: Ints) -> Floats:
    """For each row, the mean of its group's rows."""
    shares = 1 / np.bincount(group)[group]
    means: Floats = one_per_row(shares, group, int(group.max()) + 1).T @ columns
    return means[group]
