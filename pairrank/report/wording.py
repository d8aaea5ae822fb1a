"""A fit's numbers in plain words."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice.phrases import counted, the
from pairrank.base.errors import without_sets
from pairrank.base.names import listed
from pairrank.evaluation.calibration import share_intervals
from pairrank.evaluation.forecasts import Forecasts
from pairrank.evaluation.metrics import accuracy, weighted_mean
from pairrank.games.pairing import UNKNOWN
from pairrank.interface.words import Words
from pairrank.models.fit import Fit
from pairrank.models.results.forecast import against_average
from pairrank.report import page_scores

_MOST_SOURCES = 3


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


def source(fit: Fit) -> str:
    """Where the contests came from, and their years."""
    dates = np.array([], "datetime64[D]") if fit.games is None else fit.games.date
    dates = dates[~np.isnat(dates)]
    parts = [listed(fit.about.sources, _MOST_SOURCES, str)] if fit.about.sources else []
    if len(dates):
        parts.append(" to ".join(dict.fromkeys(str(day)[:4] for day in (dates.min(), dates.max()))))
    if only := fit.about.reading.get("only"):
        parts.append(f"only where {', '.join(only)}")
    label = "Source" if fit.about.sources else "Covers"
    return f"{label}: {'; '.join(parts)}." if parts else ""


def lead_note(fit: Fit) -> str:
    """What a score's unit is worth, whatever the scale and the likelihood."""
    points = 100 if fit.about.scale == "elo" else 1
    chance = against_average(fit, np.array([points / page_scores.unit(fit)]), None, None)[0]
    lead = "100 Elo points" if fit.about.scale == "elo" else "one point"
    aside = ", draws aside" if fit.has_draws else ""
    return (
        f"With a lead of {lead}, the chance to beat someone on level terms is {chance:.0%}{aside}."
    )


def luck_note(fit: Fit) -> str | None:
    """`Fit.luck_note` without its term of art."""
    note = fit.luck_note()
    return note and note.partition(" The valence")[0] + " The ranges allow for some."


def plain(text: str, words: Words) -> str:
    """A message of the model's, in the words of the page."""
    terms = {
        "entities": words.entities,
        "entity": words.entity,
        "side a": the(words.side_a),
        "side b": the(words.side_b),
        "valence": "luck",
        "valences": "luck",
    }
    text = without_sets(text)
    return re.sub(rf"\b({'|'.join(terms)})\b(?! \d)", lambda found: terms[found[0]], text)


def parameter_cells(fit: Fit, parameters: pd.DataFrame, tables: Mapping[str, Any]) -> pd.DataFrame:
    """The table of advantage and valence, with what they mean for two equals.

    ``tables`` are `Fit.calculator`'s, and ``parameters`` is indexed by the type's place.
    """
    words = fit.about.words

    def with_range(name: str, unit: float = 1, digits: int = 2) -> list[str]:
        columns = (unit * parameters[f"{name}{end}"] for end in ("", "_low", "_high"))
        return [
            f"{value:z.{digits}f}"
            + ("" if np.isnan(low) else f" ({low:z.{digits}f} to {high:z.{digits}f})")
            for value, low, high in zip(*columns, strict=True)
        ]

    between_equals = [_between_equals(tables, place) for place in parameters.index]
    unless = ", draws aside" if fit.has_draws else ""
    cells = pd.DataFrame(
        {
            words.type: list(parameters["type"]),
            f"{words.side_a} beats an equal{unless}": [f"{p:.0%}" for p in between_equals],
            "advantage": with_range("advantage", page_scores.unit(fit), page_scores.digits(fit)),
            "follows the scores": with_range("valence"),
            counted(fit): [f"{games:,.0f}" for games in parameters["games"]],
        }
    )
    idle = [words.type] if len(cells) == 1 else []
    idle += [] if (parameters["valence"] != 1).any() else ["follows the scores"]
    return cells.drop(columns=idle)


def _between_equals(tables: Mapping[str, Any], place: int) -> float:
    """Side a's chance given no draw, in a usual context: other terms share in its head start."""
    type_, (first, step) = tables["types"][place], tables["grid"]
    grid = first + step * np.arange(len(type_["win"]))
    win = type_["win"] / (1 if type_["draw"] is None else 1 - type_["draw"])
    (mean, variance, *_), (points, masses) = type_["sided"], np.transpose(tables["quadrature"])
    return float(masses @ np.interp(mean + points * np.sqrt(variance), grid, win))


def reliability(
    held_out: Forecasts, bins: pd.DataFrame, words: Words, in_time: bool, ordered: bool
) -> list[str]:
    """Paragraphs on how the forecasts of held-out contests turned out."""
    outcome, p_a, weight = held_out.scorable()
    some, others = ("earlier", "later ones") if in_time else ("some", "others")
    paragraphs = [
        f"We trained the model on {some} {words.contests} and had it forecast {len(outcome):,} "
        f"{others}, whose results it had not seen."
    ]
    right = accuracy(outcome, p_a, weight)
    if ordered:
        events = len(np.unique(held_out.cluster))
        return [
            f"We trained the model on {some} {words.contests} and had it forecast {events:,} "
            f"{others}, whose results it had not seen.",
            f"Of the {len(outcome):,} pairs of {words.entities} in them, the one that it favoured "
            f"finished ahead in {right:.0%}. That is not how often the favourite won.",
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
    if not np.isnan(right):
        sentence = f"The favourite won {right:.0%} of the {words.contests} that had a winner."
        if not held_out.neutral.all():
            usual = weighted_mean((outcome > 0.5).astype(float), weight * (outcome != 0.5))
            side = words.side_a if usual >= 0.5 else words.side_b
            sentence += f" Always picking {the(side)} would have got {max(usual, 1 - usual):.0%}."
        paragraphs.append(sentence)
    return paragraphs
