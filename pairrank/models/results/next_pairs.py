"""What to compare next."""

from __future__ import annotations

import math
import warnings
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import linalg, optimize
from scipy.special import ndtr

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import DataWarning, SettingError
from pairrank.base.names import announce, find_names, suggestion
from pairrank.models.inference import network
from pairrank.models.posterior import counts
from pairrank.solvers.pair_choice import DENSE_LIMIT, ScorePosterior, choose

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

# What one game between fairly near rivals adds to the precision of each.
_INFORMATION = 0.2
_MOST_PAIRS = 1_000_000
_MOST_SHARES = 3
# So many entities stand for the field, to tell how crowded it is around a score.
_LANDMARKS = 200


def next_pairs(
    fit: Fit, count: int, top: int | None, newcomers: Iterable[str], among: Collection[str] | None
) -> pd.DataFrame:
    """The table behind `Fit.next_pairs`."""
    if not 0 <= count <= _MOST_PAIRS:
        raise SettingError(f"The number of pairs must lie in [0, {_MOST_PAIRS:,}], not {count}.")
    if top is not None and top < 1:
        raise SettingError(f"top must be at least 1, not {top}.")
    known = np.arange(len(fit.entities))
    if among is not None:
        known = np.unique([fit.entity_index(name) for name in among]).astype(int)
    unseen = _unseen(fit, [newcomers] if isinstance(newcomers, str) else newcomers)
    names = np.array([*(fit.entities[k] for k in known), *unseen], object)
    if len(names) < 2:
        raise SettingError(f"There must be two {fit.about.words.entities} to compare.")
    posterior = _score_posterior(fit, known, len(unseen))
    importance = _chance_of_the_top(posterior, top)
    field = min(len(names), importance.sum() ** 2 / (importance**2).sum())
    if top is None:
        # Rivals close by make an error cost more places. The root keeps the leaders in view.
        importance = np.sqrt(_density_of_rivals(posterior))
    # One more than an even share, and several times that for the little known.
    ignorance = posterior.variance // max(np.median(posterior.variance), 1e-12)
    most = (math.ceil(2 * count / field) + 1) * ignorance.clip(1, _MOST_SHARES)
    a, b = choose(posterior, importance, count, most)
    sided = [fit.record[counts.COLUMNS.index(name)].sum(axis=1) for name in ("games_a", "games_b")]
    a, b = _sides_in_turn(a, b, np.pad((sided[0] - sided[1])[known], (0, len(unseen))))
    return pd.DataFrame({"a": names[a], "b": names[b]})


def _unseen(fit: Fit, names: Iterable[str]) -> list[str]:
    wanted = list(dict.fromkeys(filter(None, (str(name).strip() for name in names))))
    found = find_names(wanted, fit.spellings)
    announce({name: entity for name, entity in found.items() if name not in fit.spellings})
    unseen = [name for name in wanted if name not in found]
    for name in unseen if len(unseen) <= 3 else ():
        if hint := suggestion(name, fit.spellings):
            warnings.warn(f"{name!r} is taken as a newcomer.{hint}", DataWarning, stacklevel=4)
    return unseen


def _score_posterior(fit: Fit, known: Ints, n_unseen: int) -> ScorePosterior:
    """A newcomer could be anywhere in the field, and so could a group that never met the rest."""
    score = fit.estimates.score
    errors = fit.errors
    has_errors = not np.isnan(errors.score).any()
    variance = errors.score**2 if has_errors else 1 / (1 + _INFORMATION * fit.record[0].sum(axis=1))
    spread = float(score.var() + variance.mean())
    group = np.zeros(len(score), int) if fit.games is None else network.groups(fit.games)
    offset = spread * (1 - 1 / np.bincount(group)) * group.any()
    covariance = None
    if len(known) + n_unseen <= DENSE_LIMIT:
        own = errors.between(known[:, None], known) if has_errors else np.diag(variance[known])
        own = own + offset[group[known]] * (group[known, None] == group[known])
        covariance = linalg.block_diag(own, spread * np.eye(n_unseen))
    variance = np.append(variance[known], np.full(n_unseen, spread))
    return ScorePosterior(
        np.append(score[known], np.full(n_unseen, score.mean())),
        variance if covariance is None else np.diag(covariance).copy(),
        np.append(group[known], len(offset) + np.arange(n_unseen)),
        np.pad(offset, (0, n_unseen)),
        covariance,
    )


def _density_of_rivals(posterior: ScorePosterior) -> Floats:
    """The density of the field at each entity's score."""
    score = posterior.score
    variance = np.maximum(posterior.variance, 1e-12)
    rivals = np.argsort(score)[:: -(-len(score) // _LANDMARKS)]
    unknown = variance[:, None] + variance[rivals]
    density = np.exp(-((score[:, None] - score[rivals]) ** 2) / (2 * unknown)) / np.sqrt(unknown)
    return np.asarray(density.sum(axis=1) + variance**-0.5)


def _chance_of_the_top(posterior: ScorePosterior, top: int | None) -> Floats:
    """Each entity's chance to lie above the cut that ``top`` entities and a half should clear."""
    score = posterior.score
    se = np.sqrt(np.maximum(posterior.variance, 1e-12))
    if top is None or top >= len(score):
        return np.ones(len(score))
    ends = (score - 9 * se).min(), (score + 9 * se).max()
    cut = optimize.brentq(lambda level: ndtr((score - level) / se).sum() - top - 0.5, *ends)
    return np.asarray(ndtr((score - cut) / se))


def _sides_in_turn(a: Ints, b: Ints, surplus: Floats) -> tuple[Ints, Ints]:
    """Side a goes to the one who has had it less, so that no side's advantage passes for skill."""
    is_turned = np.random.default_rng(len(a)).random(len(a)) < 0.5
    for row, (first, second) in enumerate(zip(a.tolist(), b.tolist(), strict=True)):
        if surplus[first] != surplus[second]:
            is_turned[row] = surplus[first] > surplus[second]
        surplus[[first, second]] += (-1, 1) if is_turned[row] else (1, -1)
    return np.where(is_turned, b, a), np.where(is_turned, a, b)
