"""The contract of a model."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import pairrank
from pairrank.games import Games
from pairrank.models.base import Model
from pairrank.testing.contract import Require, contract, sample_frame

# Solvers stop near their optimum, not on it.
_TOLERANCE = 1e-3


def check_model(model: Model) -> None:
    """Check a model on generated games.

    Parameters
    ----------
    model
        With the settings to check.

    Examples
    --------
    >>> testing.check_model(pairrank.Elo())
    """
    frame = sample_frame()
    games = Games.from_frame(frame)
    with contract(model, Model) as require:
        settings = dict(getattr(model, "__dict__", {}))
        fit = model.fit(games)
        require(isinstance(fit, pairrank.Fit), "return a pairrank.Fit")
        require(getattr(model, "__dict__", {}).keys() == settings.keys(), "hold settings only")
        scores = fit.scores
        require(sorted(scores.index) == list(games.entities), "score every entity")
        require(np.isfinite(scores).all(), "give finite scores")
        require(scores["e5"] > scores["e2"] > scores["e0"], "rank those who win more higher")
        require(fit.ranking()["entity"].iloc[0] == "e5", "put the best first in its ranking")
        require(model.fit(games).scores.equals(scores), "give the same fit each time")

        for rows in (frame.sample(frac=1, random_state=0), frame.sort_values("a")):
            again = model.fit(Games.from_frame(rows)).scores
            require(_close(scores, again[scores.index]), "not depend on the order of dated rows")
        names = {name: f"n{9 - k}" for k, name in enumerate(scores.index)}
        renamed = model.fit(Games.from_frame(frame.replace(names))).scores
        require(_close(scores, renamed[list(names.values())]), "not depend on the names")
        _check_predictions(fit, frame, require)


def _check_predictions(fit: pairrank.Fit, frame: pd.DataFrame, require: Require) -> None:
    games = Games.from_frame(frame)
    p_a = fit.predict(games)
    require(p_a.shape == (len(games),), "predict one number for each game")
    require(((p_a >= 0) & (p_a <= 1)).all(), "predict chances from 0 to 1")
    require(np.array_equal(fit.predict(games.without_outcomes()), p_a), "not peek at outcomes")
    wins = games.outcome == 1
    require(p_a[wins].mean() > p_a[~wins].mean(), "give winners the better chances")

    neutral = frame.assign(neutral=True)
    swapped = neutral.rename(columns={"a": "b", "b": "a"})
    there, back = (fit.predict(Games.from_frame(part)) for part in (neutral, swapped))
    require(_close(there, 1 - back), "favour neither side on neutral ground")
    unseen = fit.predict(Games.from_frame(frame.head(1).assign(a="newcomer", type="new")))
    require(0 < unseen[0] < 1, "predict for an entity and a type that it has not seen")

    with tempfile.TemporaryDirectory() as folder:
        fit.save(Path(folder, "model.json"))
        loaded = pairrank.load(Path(folder, "model.json"))
    require(np.array_equal(loaded.predict(games), p_a), "predict the same once saved and loaded")


def _close(first: object, second: object) -> bool:
    return np.allclose(np.asarray(first), np.asarray(second), rtol=0, atol=_TOLERANCE)
