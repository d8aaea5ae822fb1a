"""The exhibits that describe the cases: by type, by Q-factor and by firm."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter
from numpy.typing import NDArray

import pairrank
from pairrank import Games
from pairrank.studies import BLUE, GREY, ORANGE
from pairrank_legal.reproduce import published
from pairrank_legal.reproduce.exhibit import Exhibit, Skipped, beside
from pairrank_legal.reproduce.protocol import UNTRIMMED, Core, q_name


def case_types(whole: Core, main: Core) -> Exhibit:
    """Shares and win rates of the trained and tested cases, with the main fit's parameters."""
    games = pairrank.join_games([whole.train, whole.test]) if len(whole.test) else whole.train
    rows = games.first_rows
    by_type = pd.Series(games.outcome[rows]).groupby(np.array(games.types)[games.type[rows]])
    firm, type_ = _firm_types(games)
    specialised = np.bincount(firm)[firm] == 1
    specialists = np.bincount(type_[specialised], minlength=len(games.types)) / len(games.entities)
    ours = pd.DataFrame(
        {
            "share": by_type.size() / len(rows),
            "win_rate": by_type.mean(),
            "specialists": pd.Series(specialists, games.types),
            "advantage": pd.Series(main.fit.advantage),
            "valence": pd.Series(main.fit.valence),
        }
    )
    order = published.CASE_TYPES.index.union(ours.index, sort=False)
    ours, paper = ours.reindex(order), published.CASE_TYPES.reindex(order)
    cells = {"type": list(order)}
    for column in ours.columns:
        form = ".2f" if column in ("advantage", "valence") else ".0%"
        cells[column.replace("_", " ")] = beside(ours[column], paper[column], form)
    return Exhibit(
        "Table 1",
        "case_types",
        f"{len(rows):,} cases by type, fitted {q_name(main)}",
        numbers=ours.join(paper.add_prefix("paper_")).reset_index(names="type"),
        cells=pd.DataFrame(cells),
    )


def counts(cores: Mapping[float, Core]) -> list[Exhibit]:
    """Cases, pairs and firms at each Q-factor, as a table and as a figure."""
    ours = pd.DataFrame(
        [_sizes(core.train, "train") | _sizes(core.test, "test") for core in cores.values()],
        index=list(cores),
        columns=published.COUNTS.columns,
    )
    paper = published.COUNTS.reindex(ours.index)
    cells = {"Q": ["all" if q == UNTRIMMED else f"{q:g}" for q in cores]}
    for column in ("train_cases", "test_cases", "train_pairs", "train_firms"):
        cells[column.replace("_", " ")] = beside(ours[column], paper[column], ",.0f")

    figure = Figure(figsize=(8, 3.2))
    for axes, what in zip(figure.subplots(1, 2), ("pairs", "firms"), strict=True):
        for name, table, colour in (("these cases", ours, BLUE), ("paper", published.COUNTS, GREY)):
            reached = table["train_pairs"] / table["train_firms"]
            axes.plot(reached, table[f"train_{what}"], "o-", color=colour, label=name)
        axes.set(xlabel="Q-factor reached", ylabel=f"Training {what}")
        axes.set_yscale("log" if what == "firms" else "linear")
        axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.legend()
    numbers = ours.join(paper.add_prefix("paper_")).reset_index(names="q")
    return [
        Exhibit("Supp. Table 1", "q_counts", "Counts by Q", numbers, pd.DataFrame(cells)),
        Exhibit("Supp. Figure 2", "q_counts", "Pairs and firms by Q", figure=figure),
    ]


def distributions(cores: Mapping[float, Core]) -> Exhibit:
    """At each Q-factor: the pairs' dates, and each firm's pairs and case types."""
    figure = Figure(figsize=(12, 3.6))
    dates, degrees, breadth = figure.subplots(1, 3)
    trained = [core.train for core in cores.values()]
    labels = ["all" if q == UNTRIMMED else f"{q:g}" for q in cores]
    style = {"tick_labels": labels, "whis": (0, 100), "medianprops": {"color": ORANGE}}
    days = [games.date[~np.isnat(games.date)].astype("datetime64[D]") for games in trained]
    dates.boxplot([1970 + day.astype(float) / 365.25 for day in days], **style)
    dates.ticklabel_format(axis="y", useOffset=False)
    dates.set(xlabel="Q-factor", ylabel="Year of a pair's case")
    degrees.boxplot([games.appearances() for games in trained], **style)
    degrees.set(xlabel="Q-factor", ylabel="Pairs per firm", yscale="log")
    degrees.yaxis.set_major_formatter("{x:,.0f}")
    degrees.yaxis.set_minor_formatter(NullFormatter())
    kinds = [np.bincount(_firm_types(games)[0]) for games in trained]
    below = np.zeros(len(trained))
    for number in range(1, max(map(max, kinds)) + 1):
        shares = np.array([(per_firm == number).mean() for per_firm in kinds])
        breadth.bar(labels, shares, bottom=below, label=str(number))
        below += shares
    breadth.set(xlabel="Q-factor", ylabel="Share of firms")
    breadth.legend(title="Case types", loc="upper left", bbox_to_anchor=(1, 1), reverse=True)
    return Exhibit("Supp. Figure 3", "q_distributions", "Distributions by Q", figure=figure)


def histograms(main: Core) -> Exhibit:
    """The firms' scores, win rates and shares of work for defendants."""
    firms = main.fit.ranking(intervals=False)
    numbers = firms[["entity", "score"]].assign(
        win_rate=firms["wins"] / firms["games"], defendant_share=firms["games_a"] / firms["games"]
    )
    titles = {"score": "Score", "win_rate": "Win rate", "defendant_share": "Share for defendants"}
    figure = Figure(figsize=(10, 3))
    for axes, (column, title) in zip(figure.subplots(1, 3), titles.items(), strict=True):
        axes.hist(numbers[column], 20, None if column == "score" else (0, 1), edgecolor="white")
        axes.set(xlabel=title, ylabel=f"Firms {q_name(main)}")
    return Exhibit("Supp. Figure 4", "firms", "Scores, win rates and sides", numbers, figure=figure)


def confidence(files: Sequence[Path], options: pairrank.TableOptions) -> list[Exhibit | Skipped]:
    """How many cases each confidence threshold keeps, where the files are case tables."""
    place, column = "Supp. Figure 1", "predict_proba"
    unlabelled = "it needs the courts' own outcomes; see `pairrank legal train`"
    try:
        tables = [pairrank.read_table(path, options, [column]) for path in files]
        margin = np.concatenate([abs(t.numbers(column, lenient=True) - 0.5) for t in tables])
    except ValueError:  # opinions, or a pipe that has been read
        return [Skipped(place, f"it needs a file with the column {column}")]
    taus = np.arange(10) / 20
    numbers = pd.DataFrame({"tau": taus, "cases": [(margin > tau).sum() for tau in taus]})
    figure = Figure(figsize=(5, 3.2))
    axes = figure.subplots()
    axes.plot(numbers["tau"], numbers["cases"], "o-")
    axes.set(xlabel="Confidence threshold τ", ylabel="Cases kept", ylim=(0, None))
    return [
        Exhibit(place, "confidence", "Cases kept by threshold", numbers, figure=figure),
        Skipped(f"{place}, the accuracy curve", unlabelled),
    ]


def _sizes(games: Games, part: str) -> dict[str, int]:
    sizes = {"cases": games.n_contests, "pairs": len(games), "firms": len(games.entities)}
    return {f"{part}_{what}": size for what, size in sizes.items()}


def _firm_types(games: Games) -> tuple[NDArray[np.integer], NDArray[np.integer]]:
    """Each distinct pair of a firm and a type in which it appears."""
    sides = [np.stack([side.members, games.type[side.rows]]) for side in (games.a, games.b)]
    firm, type_ = np.unique(np.hstack(sides), axis=1)
    return firm, type_
