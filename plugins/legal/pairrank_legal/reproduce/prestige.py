"""The exhibits that set prestige lists beside the fitted scores."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from pairrank import Words
from pairrank.studies import (
    Backtest,
    OutsideRanking,
    accuracy_table,
    correlation_table,
    label,
    list_accuracy,
    list_agreement,
    score_gaps,
)
from pairrank_legal.reproduce import published
from pairrank_legal.reproduce.exhibit import Exhibit, Skipped
from pairrank_legal.reproduce.protocol import Core

_RESAMPLES, _SPOKES = 500, 20


def prestige(
    main: Core, lists: Sequence[OutsideRanking], words: Words, seed: int
) -> Iterator[Exhibit | Skipped]:
    """Figure 2 and the scatter plot. The model's own accuracy needs no list."""
    if lists:
        agreement = list_agreement(lists, main.fit.scores)
        table = correlation_table(agreement, main.fit.model, words)
        numbers = agreement.assign(unmatched=agreement["unmatched"].map("; ".join))
        yield Exhibit("Figure 2", "prestige_correlations", table.title, numbers, table.cells)
    yield _accuracy(main, lists, words, seed)
    if not lists:
        yield Skipped(
            "Figure 2's correlations and chart, and Supp. Figure 7",
            "the prestige lists belong to their publishers; give your copies with --against",
        )
        return
    yield _radial_chart(main, lists)
    yield _scatter(main, lists)


def _accuracy(
    main: Core, lists: Sequence[OutsideRanking], words: Words, seed: int
) -> Exhibit | Skipped:
    if not len(main.later):
        return Skipped("Figure 2's accuracy", "no case is held out")
    covered = ~np.isnan(main.forecasts.p_a)
    backtest = Backtest(
        forecasts=main.forecasts,
        covered=covered,
        unseen=~covered,
        score_gap=score_gaps(main.later, main.fit.scores),
    )
    numbers = list_accuracy(lists, main.fit.model, backtest, main.later, _RESAMPLES, seed)
    table = accuracy_table(numbers, words)
    return Exhibit(
        "Figure 2", "prestige_accuracy", table.title, numbers, table.cells, note=published.PRESTIGE
    )


def _radial_chart(main: Core, lists: Sequence[OutsideRanking]) -> Exhibit | Skipped:
    columns = [main.fit.scores.rename(main.fit.model), *(r.series.rename(r.name) for r in lists)]
    shared = pd.concat(columns, axis=1, join="inner")
    if len(shared) < 3:
        return Skipped("Figure 2's chart", "fewer than three fitted firms are on every list")
    games = pd.Series(main.train.appearances(), main.train.entities)
    busiest = shared.loc[games[shared.index].nlargest(_SPOKES).index]
    ranks = busiest.rank(ascending=False)
    ranks = ranks.iloc[np.argsort(ranks.iloc[:, 0].to_numpy(), kind="stable")]

    figure = Figure(figsize=(9, 7.5))
    axes = figure.add_subplot(projection="polar")
    angles = np.linspace(0, 2 * np.pi, len(ranks) + 1)
    lines = [axes.plot(angles, [*rank, rank.iloc[0]], "o-")[0] for _, rank in ranks.items()]
    axes.set(theta_offset=np.pi / 2, theta_direction=-1, ylim=(1.25 * len(ranks), 0), yticks=[1])
    axes.set_yticks(np.unique(np.linspace(1, len(ranks), 4).round()))
    axes.set_xticks(angles[:-1], [label(name) for name in ranks.index], fontsize=9)
    for text, angle in zip(axes.get_xticklabels(), angles, strict=False):
        lean = round(np.sin(angle), 1)
        text.set_horizontalalignment("left" if lean > 0 else "right" if lean < 0 else "center")
    figure.legend(
        lines, [label(name) for name in ranks.columns], loc="outside lower center", ncols=4
    )
    figure.suptitle("Rank among these firms: the best is at the rim")
    numbers = ranks.reset_index(names="entity")
    return Exhibit("Figure 2", "prestige_ranks", "The radial rank chart", numbers, figure=figure)


def _scatter(main: Core, lists: Sequence[OutsideRanking]) -> Exhibit | Skipped:
    scores = main.fit.scores
    overlapping = [ranking for ranking in lists if scores.index.isin(ranking.scores).any()]
    if not overlapping:
        return Skipped("Supp. Figure 7", "no listed firm has a fitted score")
    figure = Figure(figsize=(4.2 * len(overlapping), 3.8))
    panels = figure.subplots(1, len(overlapping), sharey=True, squeeze=False)[0]
    for axes, ranking in zip(panels, overlapping, strict=True):
        listed = ranking.series[ranking.series.index.isin(scores.index)]
        are_ranks = bool((ranking.series < 0).all())  # which are stored negated
        axes.scatter(-listed if are_ranks else listed, scores[listed.index], s=18)
        axes.xaxis.set_inverted(are_ranks)
        axes.set(title=label(ranking.name, 40), xlabel=label(ranking.measure, 40))
    panels[0].set_ylabel("Fitted score")
    return Exhibit("Supp. Figure 7", "prestige_scatter", "Scores against prestige", figure=figure)
