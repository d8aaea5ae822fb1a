"""How often `compare` says that one of several equally good models beats another.

    python benchmarks/false_claims.py [SETS]

Each model forecasts from the true log odds plus noise of its own, so none is better.
"""

import sys

import attrs
import numpy as np
import pandas as pd
from scipy.special import expit

import pairrank
from pairrank.evaluation import scoring
from pairrank.evaluation.competitor import Competitor

CONTESTS, ENTITIES, NOISE = 1000, 40, 0.4
#: Models, copies of each row, and whether rows have dates.
CASES = [(2, 1, True), (6, 1, True), (2, 10, True), (2, 10, False)]


@attrs.frozen
class Oracle:
    p_a: np.ndarray
    scores = None
    converged = True

    def fit(self, games):
        return self

    def predict(self, games, decisive=False):
        return self.p_a[games.extra["contest"].astype(int)]


def claims(generator, models, copies, dated):
    """Whether the best model is said to beat another model, and to beat the base rate."""
    strength, a = generator.normal(size=ENTITIES), generator.integers(ENTITIES, size=CONTESTS)
    b = (a + generator.integers(1, ENTITIES, CONTESTS)) % ENTITIES
    z = strength[a] - strength[b]
    frame = pd.DataFrame({"a": a, "b": b, "outcome": (generator.random(CONTESTS) < expit(z)) * 1.0})
    if dated:
        frame["date"] = pd.date_range("2020-01-01", periods=CONTESTS)
    rows = np.repeat(np.arange(CONTESTS), copies)
    games = attrs.evolve(pairrank.Games.from_frame(frame.loc[rows]), extra={"contest": rows * 1.0})
    oracles = [Oracle(expit(z + generator.normal(0, NOISE, CONTESTS))) for _ in range(models)]
    comparison = pairrank.compare(games, [Competitor(name="oracle", fit=o.fit) for o in oracles])
    best, *others = comparison.table.query("role == 'model'")["model"]
    pairs = comparison.differences
    clear = pairs[pairs["other"] == best].set_index("model")["clear"]
    return clear[others].any(), clear["base rate"]


def main(sets=400):
    scoring.RESAMPLES = 2  # only the differences are read, and they need no resamples
    for case in CASES:
        generator = np.random.default_rng(0)
        false, true = np.mean([claims(generator, *case) for _ in range(int(sets))], axis=0)
        print(
            "{} models, {} copies, dated {}:".format(*case), f"false {false:.1%}, true {true:.1%}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
