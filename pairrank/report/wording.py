"""A fit's numbers in plain words."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice.phrases import counted, the
from pairrank.evaluation.calibration import share_intervals
from pairrank.evaluation.forecasts import Forecasts
from pairrank.evaluation.metrics import accuracy, weighted_mean
from pairrank.games.pairing import UNKNOWN
from pairrank.interface.words import Words
from pairrank.models.fit import Fit


def words_for(fit: Fit, ranking: pd.DataFrame) -> Words:
    """The domain's words; but where every game was neutral, the sides are only first and second."""
    if ranking["games_a"].any():
        return fit.about.words
    return attrs.evolve(fit.about.words, side_a="first side", side_b="second side")


def summary(fit: Fit) -> str:
    """The line under the title."""
    words = fit.about.words
    everyone = f"{len(fit.entities):,} {words.entities}"
    main = sum(kind == fit.about.main_kind for kind in fit.kinds.values())
    if 0 < main < len(fit.entities):
        everyone = f"{main:,} {words.entities}"
        if others := len(fit.entities) - main - (UNKNOWN in fit.entities):
            everyone += f" and {others:,} others"
    return f"{everyone}, rated on {fit.n_played:,} {counted(fit)} by the model “{fit.model}”."


def parameter_cells(fit: Fit, parameters: pd.DataFrame, tables: Mapping[str, Any]) -> pd.DataFrame:
    """The table of advantage and valence, with what they mean for two equals.

    ``tables`` are `Fit.calculator`'s, and ``parameters`` is indexed by the type's place.
    """
    words = fit.about.words

    def with_range(name: str) -> list[str]:
        columns = (parameters[f"{name}{end}"] for end in ("", "_low", "_high"))
        return [
            f"{value:z.2f}" + ("" if np.isnan(low) else f" ({low:z.2f} to {high:z.2f})")
            for value, low, high in zip(*columns, strict=True)
        ]

    between_equals = [_between_equals(tables, place) for place in parameters.index]
    unless = ", draws aside" if fit.has_draws else ""
    return pd.DataFrame(
        {
            words.type: list(parameters["type"]),
            f"{words.side_a} beats an equal{unless}": [f"{p:.0%}" for p in between_equals],
            "advantage": with_range("advantage"),
            "valence": with_range("valence"),
            counted(fit): [f"{games:,.0f}" for games in parameters["games"]],
        }
    )


def _between_equals(tables: Mapping[str, Any], place: int) -> float:
    """Side a's chance given no draw, in a usual context: other terms share in its head start."""
    type_, (first, step) = tables["types"][place], tables["grid"]
    grid = first + step * np.arange(len(type_["win"]))
    win = type_["win"] / (1 if type_["draw"] is None else 1 - type_["draw"])
    (mean, variance, *_), (points, masses) = type_["sided"], np.transpose(tables["quadrature"])
    return float(masses @ np.interp(mean + points * np.sqrt(variance), grid, win))


def reliability(held_out: Forecasts, bins: pd.DataFrame, words: Words, in_time: bool) -> list[str]:
    """Paragraphs on how the forecasts of held-out contests turned out."""
    outcome, p_a, weight = held_out.scorable()
    some, others = ("earlier", "later ones") if in_time else ("some", "others")
    paragraphs = [
        f"We trained the model on {some} {words.contests} and had it forecast {len(outcome):,} "
        f"{others}, whose results it had not seen."
    ]
    if len(bins) > 1:
        lowest, highest = bins.iloc[0], bins.iloc[-1]
        paragraphs.append(
            f"In the group with the lowest forecasts it gave {the(words.side_a)} "
            f"{lowest['forecast']:.0%}, and the result was {lowest['observed']:.0%}. "
            f"In the highest it gave {highest['forecast']:.0%}, and the result was "
            f"{highest['observed']:.0%}."
        )
    low, high = share_intervals(bins)
    misses = int(((bins["forecast"] < low) | (bins["forecast"] > high)).sum())
    paragraphs.append(
        f"{misses or 'None'} of the {len(bins)} groups missed by more than luck usually explains."
    )
    right = accuracy(outcome, p_a, weight)
    if not np.isnan(right):
        sentence = f"The favourite won {right:.0%} of the {words.contests} that had a winner."
        if not held_out.neutral.all():
            usual = weighted_mean((outcome > 0.5).astype(float), weight * (outcome != 0.5))
            side = words.side_a if usual >= 0.5 else words.side_b
            sentence += f" Always picking {the(side)} would have got {max(usual, 1 - usual):.0%}."
        paragraphs.append(sentence)
    return paragraphs
