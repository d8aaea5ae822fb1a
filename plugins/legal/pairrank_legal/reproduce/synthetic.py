"""The exhibits on how well a fit recovers a known truth."""

from __future__ import annotations

import warnings
from collections.abc import Iterator

import attrs
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.special import expit
from scipy.stats import kendalltau

import pairrank
from pairrank.studies import figure_text
from pairrank_legal.reproduce import published
from pairrank_legal.reproduce.exhibit import Exhibit
from pairrank_legal.reproduce.protocol import Core

_TRUTH = published.CASE_TYPES
_PARAMETERS = ("advantage", "valence")
# The sweep has eleven points, so each gets this fraction of the main study's sets.
_SWEEP_SHARE = 0.1


def recovery(main: Core, sets: int, seed: int, progress: pairrank.Progress) -> Iterator[Exhibit]:
    """Fit generated games of the paper's sizes and parameters, with scores drawn from our fit."""
    fewer = max(round(sets * _SWEEP_SHARE), min(sets, 2))
    plan = [
        (q, number)
        for q in published.Q_GRID
        for number in range(sets if q == published.MAIN_Q else fewer)
    ]
    fits = pd.DataFrame(
        {"q": q, **_recovered(main, q, np.random.default_rng([seed, q, number]))}
        for q, number in progress.track(plan, "Fitting synthetic sets", len(plan))
    ).groupby("q")
    mean, spread = fits.mean(), fits.std()
    yield _table(mean.T[published.MAIN_Q], spread.T[published.MAIN_Q], sets)
    yield _figure(mean, spread)


def _recovered(main: Core, q: int, generator: np.random.Generator) -> dict[str, float]:
    n_games, n_firms = (int(published.COUNTS[size][q]) for size in ("train_pairs", "train_firms"))
    types = {str(name): (share, 0.0, 1.0) for name, share in _TRUTH["share"].items()}
    games = pairrank.simulate(
        n_games, n_firms, seed=int(generator.integers(2**32)), types=types
    ).games
    # The schedule is kept, and the games are played again with the paper's kind of scores.
    scores = generator.choice(main.fit.scores.to_numpy(), len(games.entities))
    advantage, valence = _TRUTH.loc[list(games.types), list(_PARAMETERS)].to_numpy()[games.type].T
    lead = scores[games.a.members] - scores[games.b.members] + advantage
    favoured, prevails = generator.random((2, len(games))) < [expit(lead), valence]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pairrank.DataWarning)
        fit = main.model.fit(attrs.evolve(games, outcome=(favoured == prevails).astype(float)))
    return {"kendall": float(kendalltau(scores, fit.scores).statistic)} | {
        f"{parameter} {name}": getattr(fit, parameter)[name]
        for parameter in _PARAMETERS
        for name in _TRUTH.index
    }


def _table(mean: pd.Series[float], spread: pd.Series[float], sets: int) -> Exhibit:
    paper = pd.DataFrame(published.SYNTHETIC, index=["paper_mean", "paper_sd"]).T
    truth = {f"{p} {name}": _TRUTH.loc[name, p] for p in _PARAMETERS for name in _TRUTH.index}
    numbers = pd.DataFrame({"truth": pd.Series(truth), "mean": mean, "sd": spread})
    numbers = numbers.loc[paper.index].join(paper).reset_index(names="quantity")
    cells = {
        "": numbers["quantity"].replace("kendall", "Kendall's tau of the scores"),
        "truth": [figure_text(value, digits=2) for value in numbers["truth"]],
        "ours": [figure_text(m, s, 2) for m, s in numbers[["mean", "sd"]].to_numpy()],
        "paper": [figure_text(m, s, 2) for m, s in paper.to_numpy()],
    }
    title = f"Recovery on {sets} synthetic sets (± one standard deviation)"
    return Exhibit("Supp. Table 2", "synthetic", title, numbers, pd.DataFrame(cells))


def _figure(mean: pd.DataFrame, spread: pd.DataFrame) -> Exhibit:
    figure = Figure(figsize=(11, 3.8))
    *panels, ranks = figure.subplots(1, 3)
    for axes, parameter in zip(panels, _PARAMETERS, strict=True):
        for number, (name, truth) in enumerate(_TRUTH[parameter].items()):
            column, colour = f"{parameter} {name}", f"C{number}"
            axes.errorbar(mean.index, mean[column], spread[column], color=colour, label=name)
            axes.axhline(truth, color=colour, linestyle="--", linewidth=1)
        axes.set(xlabel="Q-factor", ylabel=f"Fitted {parameter} (dashed: true)")
    ranks.errorbar(mean.index, mean["kendall"], spread["kendall"])
    ranks.set(xlabel="Q-factor", ylabel="Kendall's tau with the true scores")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    numbers = mean.join(spread.add_suffix(" sd")).reset_index()
    return Exhibit("Supp. Figure 5", "synthetic_by_q", "Recovery by Q", numbers, figure=figure)
