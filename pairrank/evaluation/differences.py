"""Paired differences in log loss, and what they allow one to say."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from pairrank.arrays import Floats
from pairrank.evaluation.bootstrap import Z95, standard_errors
from pairrank.evaluation.forecasts import Forecasts
from pairrank.evaluation.metrics import losses, weighted_mean
from pairrank.words import Words

# A bootstrap of fewer contests understates the noise too much to call anything a difference.
_FEWEST_CONTESTS = 30
_COLUMNS = ["model", "other", "contests", "difference", "se", "low", "high", "clear"]


def paired_differences(
    forecasts: Mapping[str, Forecasts], resamples: int, seed: int
) -> pd.DataFrame:
    """``model``'s log loss less ``other``'s, for each ordered pair, where both gave a forecast.

    ``clear`` says that the 95 % interval from ``low`` to ``high`` leaves out zero.
    """
    loss = {name: losses(given.outcome, given.p_a) for name, given in forecasts.items()}
    rows = []
    for model, other in itertools.combinations(forecasts, 2):
        gap = loss[model] - loss[other]
        both = ~np.isnan(gap)
        if not both.any():
            continue
        mean, se = _mean_and_error(gap[both], forecasts[model].weight[both], resamples, seed)
        # The floor keeps rounding error between equal forecasts from counting as a difference.
        clear = bool(both.sum() >= _FEWEST_CONTESTS and abs(mean) > max(Z95 * se, 1e-6))
        for first, second, value in ((model, other, mean), (other, model, -mean)):
            interval = (value - Z95 * se, value + Z95 * se)
            rows.append((first, second, int(both.sum()), value, se, *interval, clear))
    return pd.DataFrame(rows, columns=_COLUMNS)


def verdict(table: pd.DataFrame, differences: pd.DataFrame, words: Words) -> str:
    """Which competitor forecast best, and whether its lead is more than noise."""
    ours = table[table["role"] != "outside"]
    best = ours.iloc[0]
    behind = differences[differences["other"] == best["model"]].set_index("model")
    sentences = [
        f"On {best['contests']:,} held-out {words.contests}, {best['model']} forecast best "
        f"(log loss {best['log_loss']:.3f})."
    ]
    others = list(ours["model"][1:])
    if best["contests"] < _FEWEST_CONTESTS:
        sentences.append(f"That is too few {words.contests} to tell a lead from noise.")
    else:
        clear = set(behind.index[behind["clear"]])
        sentences.append(
            _lead([n for n in others if n in clear], [n for n in others if n not in clear])
        )
    for name in ours["model"][1:][ours["role"] == "default"]:
        gap = behind["difference"][name]
        sentences.append(f"The default, {name}, is {max(gap, 0):.3f} behind.")
    for name in table["model"][table["role"] == "outside"]:
        row = behind.loc[[name]].iloc[0]
        sentences.append(
            f"On the {row['contests']:,} {words.contests} covered by {name}, those forecasts were "
            f"{'better' if row['difference'] < 0 else 'worse'} than {best['model']}'s by "
            f"{abs(row['difference']):.3f}, which {_noise(row['clear'])}."
        )
    return " ".join(sentences)


def _lead(beaten: Sequence[str], close: Sequence[str]) -> str:
    if not close:
        return f"Its lead over every other model and baseline {_noise(True)}."
    if not beaten:
        return f"Its lead over every other model and baseline {_noise(False)}."
    return (
        f"Its lead over {_listed(close)} {_noise(False)}; "
        f"its lead over {_listed(beaten)} {_noise(True)}."
    )


def _noise(clear: bool) -> str:
    return "is more than noise" if clear else "could be noise"


def _mean_and_error(
    values: Floats, weight: Floats, resamples: int, seed: int
) -> tuple[float, float]:
    errors = standard_errors(
        lambda drawn: [weighted_mean(values[drawn], weight[drawn])], len(values), resamples, seed
    )
    return weighted_mean(values, weight), float(errors[0])


def _listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
