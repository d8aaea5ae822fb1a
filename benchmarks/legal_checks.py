"""What the legal ranking is worth, beyond its forecasts' log loss.

    python benchmarks/legal_checks.py cases_df.csv.gz [--seeds N]

Checks forecasts from bare names, who leads the ranking, and how many firms stand out when only the
state decides.
"""

import argparse
import warnings
from collections import Counter

import attrs
import numpy as np
import pandas as pd
from scipy.special import expit

import pairrank

CUT, TOP = "2016-09-18", 50
STATE_SDS = (0.4, 0.8, 1.6)


def bare_names(model, games):
    """Firm against firm after the cut, with nothing told but names and type."""
    training, later = pairrank.split_by_time(games, CUT, None)
    counsel = later.attributes
    later = later.take(
        (counsel["plaintiff_counsel"] == "firm") & (counsel["defendant_counsel"] == "firm")
    )
    forecast = model.fit(training).predict(attrs.evolve(later, attributes={}, mentions=None))
    rows = pd.DataFrame({"forecast": forecast, "won": later.outcome})
    print(f"From bare names, {len(rows):,} cases:", rows.mean().round(3).to_dict())
    print(rows.groupby(pd.qcut(forecast, 5, labels=False)).mean().round(3).T.to_string())


def niche_leaders(model, games):
    """The leaders with three cases or more, most of them against one government office."""
    names, opponents, cases = np.array(games.entities, object), {}, Counter()
    for a, b in zip(
        np.split(names[games.a.members], games.a.sizes.cumsum()[:-1]),
        np.split(names[games.b.members], games.b.sizes.cumsum()[:-1]),
        strict=True,
    ):
        cases.update([*a, *b])
        for name in b:
            offices = [other for other in a if games.kinds.get(other) == "government"]
            opponents.setdefault(name, Counter()).update(offices)
    leaders = model.fit(games).ranking(kind="firm", top=TOP, intervals=False)["entity"]
    return [
        rank
        for rank, name in enumerate(leaders, 1)
        if cases[name] >= 3 and 2 * max(opponents.get(name, {}).values(), default=0) > cases[name]
    ]


def standing_out(model, games, state_sd, seed):
    """The firms whose intervals exclude zero, where each lawsuit's winner depends on its state."""
    random = np.random.default_rng(seed)
    state, lawsuit = (pd.factorize(x)[0] for x in (games.attributes["state"], games.series))
    chance = expit(1.4 + random.normal(0, state_sd, state.max() + 1)[state])
    won = random.random(lawsuit.max() + 1)[lawsuit] < chance
    ranking = model.fit(attrs.evolve(games, outcome=won.astype(float))).ranking(kind="firm")
    return int(((ranking["low"] > 0) | (ranking["high"] < 0)).sum())


def report(games, models, seeds):
    bare_names(models["the default"], games)
    for name, model in models.items():
        print(f"{name}: ranks of firms that mostly sue one office", niche_leaders(model, games))
        for sd in STATE_SDS:
            counts = [standing_out(model, games, sd, seed) for seed in range(seeds)]
            print(f"{name}: firms that stand out where states have sd {sd}", counts, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    warnings.simplefilter("ignore", pairrank.DataWarning)
    dataset = pairrank.prepare(options.table, plugin="legal")
    plain = dataset.with_settings(context=False).model()
    report(dataset.games, {"the default": dataset.model(), "--no-context": plain}, options.seeds)


if __name__ == "__main__":
    main()
