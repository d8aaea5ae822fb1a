"""The prior over the whole parameter vector."""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.arrays import Floats
from pairrank.solvers.likelihood import sigmoid
from pairrank.solvers.problem import Layout, Problem

# Keeps the curvature invertible along directions that no game and no prior pins down.
_RIDGE = 1e-9


@attrs.frozen(kw_only=True)
class Widths:
    """Standard deviations of a Gaussian prior. ``drift`` is a score's change over one year."""

    score: float = 1.0
    deviation: float = 0.3
    drift: float = 0.2
    level: float = 1.0


@attrs.frozen(eq=False)
class Prior:
    """Independent Gaussian and logistic terms, and a random walk along each entity's scores.

    ``precision`` is the Gaussian one of each parameter, and ``links`` that of the step from each
    score to the next. ``sure_games`` is how many games without luck each valence is credited with.
    """

    layout: Layout
    precision: Floats
    logistic: tuple[slice, ...] = ()
    links: Floats | None = None
    sure_games: float = 0.0

    def evaluate(self, parameters: Floats) -> tuple[float, Floats, Floats]:
        """The log density without its constant, its gradient, and its curvature, links apart."""
        gradient = -self.precision * parameters
        if self.links is not None:
            gradient[self.layout.scores] -= self.pull(parameters[self.layout.scores, None])[:, 0]
        value = 0.5 * float((gradient * parameters).sum())
        curvature = self.precision + _RIDGE
        for part in self.logistic:
            p = sigmoid(parameters[part])
            value += float((2 * np.log(p) - parameters[part]).sum())
            gradient[part] += 1 - 2 * p
            curvature[part] += 2 * p * (1 - p)
        if self.sure_games:
            valence = np.maximum(parameters[self.layout.valence], 1e-12)
            value += self.sure_games * float(np.log(valence).sum())
            gradient[self.layout.valence] += self.sure_games / valence
            curvature[self.layout.valence] += self.sure_games / valence**2
        return value, gradient, curvature

    def pull(self, scores: Floats) -> Floats:
        """The random walk's precision matrix times each column of scores."""
        pulled = np.zeros_like(scores)
        if self.links is not None:
            tension = self.links[:, None] * np.diff(scores, axis=0)
            pulled[1:] += tension
            pulled[:-1] -= tension
        return pulled


def flat(problem: Problem) -> Prior:
    """Maximum likelihood. Only the rate of draws keeps a prior, since a type may have none."""
    layout = problem.layout
    return Prior(layout, np.zeros(layout.size), (layout.draw,))


def logistic(problem: Problem) -> Prior:
    """The paper's: one win and one loss against a score of zero, for scores and advantages."""
    layout = problem.layout
    return Prior(layout, np.zeros(layout.size), (layout.scores, layout.advantage, layout.draw))


def gaussian(problem: Problem, widths: Widths, sure_games: float = 0.0) -> Prior:
    """Gaussian scores. The advantage keeps its logistic prior, which rules out false optima."""
    layout, links = problem.layout, None
    precision = np.zeros(layout.size)
    precision[layout.scores] = first_scores(problem) / widths.score**2
    precision[layout.deviations] = 1 / widths.deviation**2
    precision[layout.levels] = 1 / widths.level**2
    if problem.gaps is not None:
        links = 1 / (widths.drift**2 * problem.gaps)
    return Prior(layout, precision, (layout.advantage, layout.draw), links, sure_games)


def first_scores(problem: Problem) -> Floats:
    """1 for the score with which an entity enters, 0 for its later ones."""
    return np.diff(problem.owner, prepend=-1).astype(bool).astype(float)
