"""How near a model that was saved without its games comes to a refit: python benchmarks/updates.py

Each history is offered 2 % more games in six updates, until it refuses one. The new games are at
random, or are upsets, or bring newcomers, or are those of one who was known only through another.
"""

import itertools
import warnings

import numpy as np
import pandas as pd
from scipy.special import expit

import pairrank

MODELS = [pairrank.BradleyTerry(), pairrank.AHPI(valence=False), pairrank.AHPI()]
SHAPES = [(8, 400), (40, 1200), (200, 2000), (100, 10_000)]
KINDS = ["random", "upsets", "newcomers", "through another"]


def history(seed, entities, size, kind):
    random = np.random.default_rng(seed)
    new = size // 51
    score = random.normal(0, random.uniform(0.5, 1.5), entities + new)
    a = random.integers(0, entities, size)
    b = (a + random.integers(1, entities, size)) % entities
    if kind == "newcomers":
        a[-new:] = entities + np.arange(new) // 2
    if kind == "through another":
        a[:30], b[:30], a[-new:][:2] = entities, entities + 1, entities
    chance = expit(0.3 + score[a] - score[b])
    if kind == "upsets":
        chance[-new:] = 1 - chance[-new:]
    days = np.datetime64("2000-01-01") + np.arange(size)
    columns = {"a": a, "b": b, "outcome": 1.0 * (random.random(size) < chance), "date": days}
    return pd.DataFrame(columns), new


def distance(model, frame, new):
    """After the last update that is accepted: how many were, and the gaps from a refit."""
    fit = model.fit(pairrank.Games.from_frame(frame[:-new])).without_games()
    accepted = 0
    for rows in np.array_split(np.arange(len(frame) - new, len(frame)), 6):
        try:
            fit = fit.update(pairrank.Games.from_frame(frame.iloc[rows]))
        except pairrank.FitError:
            break
        accepted += 1
    if not accepted:
        return 0, np.nan, np.nan
    refit = model.fit(pairrank.Games.from_frame(frame[: fit.n_games]))
    gap = (abs(fit.scores - refit.scores) / refit.errors.score).max()
    return accepted, gap, np.exp(abs(np.log(fit.errors.score / refit.errors.score)).max())


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    rows = []
    for model, shape, kind, seed in itertools.product(MODELS, SHAPES, KINDS, range(60, 70)):
        found = distance(model, *history([seed, *shape], *shape, kind))
        rows.append((model.name + " without luck" * (model is MODELS[1]), *found))
    table = pd.DataFrame(rows, columns=["model", "updates", "gap", "ratio of errors"])
    table["over a quarter"] = table["gap"] > 0.25
    summary = {"updates": "mean", "gap": ["count", "median", "max"], "over a quarter": "sum"}
    summary["ratio of errors"] = ["median", "max"]
    print(table.groupby("model").agg(summary).round(2).to_string())
