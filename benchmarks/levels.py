"""What a firm's trials add to its score on appeal, as the two levels drift apart.

    python benchmarks/levels.py

60 firms have 3,000 trials and 400 appeals. The error is that of the scores on appeal.
"""

import numpy as np
import pandas as pd
from scipy.special import expit

import pairrank

FIRMS, TRIALS, APPEALS, SEEDS = 60, 3000, 400, 8


def errors(deviation_sd, seed):
    rng = np.random.default_rng(seed)
    truth = 0.6 * rng.normal(size=(FIRMS, 1)) + deviation_sd * rng.normal(size=(FIRMS, 2))
    level = np.repeat([0, 1], [TRIALS, APPEALS])
    a = rng.integers(FIRMS, size=len(level))
    b = (a + rng.integers(1, FIRMS, size=len(level))) % FIRMS
    won = rng.random(len(level)) < expit(truth[a, level] - truth[b, level])
    contests = [
        pairrank.Contest(str(n), str(x), str(y), float(w), attributes={"level": "ta"[k]})
        for n, (x, y, w, k) in enumerate(zip(a, b, won, level, strict=True))
    ]
    on_appeal = pd.Series(truth[:, 1] - truth[:, 1].mean(), list(map(str, range(FIRMS))))
    found = {}
    for name, terms, start in (
        ("by level", [pairrank.ScoresBy("level")], 0),
        ("one score", [], 0),
        ("appeals alone", [], TRIALS),
    ):
        fit = pairrank.BradleyTerry(terms=terms).fit(pairrank.games_from_contests(contests[start:]))
        table = pairrank.shortlist(fit, where={"level": "a"}).table.set_index("entity")
        miss = table.score - table.score.mean() - on_appeal[table.index]
        found[f"{name}: error"] = np.sqrt((miss**2).mean())
        found[f"{name}: covered"] = (miss.abs() < 1.96 * table.se).mean()
    return found


if __name__ == "__main__":
    columns = {
        f"deviation sd {sd}": pd.DataFrame([errors(sd, seed) for seed in range(SEEDS)]).mean()
        for sd in (0.0, 0.3, 0.6)
    }
    print(pd.DataFrame(columns).round(2).to_string())
