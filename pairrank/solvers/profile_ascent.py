"""Finding a likelihood's bounded values where they trade off against the prior's widths.

With few games an entity, moving both in one round overshoots: each alone could explain the same
surplus of upsets. There the values v wait until everything else has settled, and climb the
profile likelihood, max over the widths of log P(games | v, widths), by Newton steps. Their length
grows while they keep one direction and halves when they turn, as in Rprop (Riedmiller 1993).
"""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.likelihoods.parameters import Hypothesis
from pairrank.solvers.expectation_propagation import Approximation, State, propagate, shortened
from pairrank.solvers.problem import Problem
from pairrank.solvers.widths import WidthGradient

#: Where the games leave less than this share of the prior's variance, all can move together.
LITTLE_SHRINKAGE = 0.2
_MOST_STEPS = 30
_FIRST_MOVE = 0.04
_LONGEST_STRIDE = 4.0
# A step must promise this much log evidence, for each unit of the tolerance.
_WORTH_A_STEP = 0.5


def ascend_profile(
    problem: Problem,
    hypothesis: Hypothesis,
    state: State,
    tolerance: float,
    earlier: WidthGradient,
    *,
    learn_widths: bool = True,
) -> Approximation:
    """`propagate` from the state of an ``earlier`` fit, safely."""
    unbounded = np.isinf(problem.bounds[1])
    if (
        not (problem.free(hypothesis) & ~unbounded).any()
        or (earlier.shrinkage < LITTLE_SHRINKAGE).all()
    ):
        return propagate(problem, hypothesis, state, tolerance, learn_widths=learn_widths)
    size = problem.n_columns
    rounds = 0
    stride = 1.0
    longest = _FIRST_MOVE
    last = np.zeros(len(state.values))
    for count in range(1, _MOST_STEPS + 1):
        fit = propagate(
            problem, hypothesis, state, tolerance, learn_widths=learn_widths, moving=unbounded
        )
        rounds += fit.rounds
        step, _ = fit.expansion.step(state.values, 0.02)
        if (turn := step[size:] @ last) < 0:
            stride = min(stride, 1.0) / 2
            longest = longest / 2
        elif turn > 0:
            stride = min(1.5 * stride, _LONGEST_STRIDE)
            longest = 1.2 * longest
        step = shortened(problem, state, stride * step, longest)
        gain = float(step @ fit.expansion.gradient) / 2
        if gain < _WORTH_A_STEP * max(tolerance, 0.004) or count == _MOST_STEPS:
            break
        state.coefficients += step[:size]
        last = step[size:]
        state.values += last
    return attrs.evolve(fit, rounds=rounds)
