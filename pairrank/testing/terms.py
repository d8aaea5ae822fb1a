"""The contract of a term."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import attrs
import numpy as np

import pairrank
from pairrank.games import Games
from pairrank.models.term_model import TermModel
from pairrank.terms.base import Term
from pairrank.terms.scores import Scores
from pairrank.testing.contract import Require, contract, sample_frame


def check_term(term: Term, games: Games | None = None) -> None:
    """Check a term on games that it can learn from.

    Parameters
    ----------
    term
        With the settings to check.
    games
        A few hundred played games. The default has two types, dates, the number ``x`` and the
        text ``venue``.

    Examples
    --------
    >>> testing.check_term(pairrank.Group("venue"))
    """
    games = _sample_games() if games is None else games
    with contract(term, Term) as require:
        require(attrs.has(type(term)), "be an attrs class, whose fields can be stored")
        require(Term.kinds.get(term.kind) is type(term), "have a kind that no other term has")
        learned = term.learn(games)
        require(learned is not None, "learn from these games")
        assert learned is not None
        _check_columns(learned, games, require)
        others = [] if term.name == "scores" else [Scores()]
        _check_fit(TermModel([*others, term]).fit(games), games, require)


def _check_columns(term: Term, games: Games, require: Require) -> None:
    columns = term.columns(games)
    matrix, prior = columns.matrix(len(games)), term.prior(columns.keys)
    _check_attributes(term, games, require)
    require(len(columns.keys) and columns.keys.is_unique, "give its columns distinct keys")
    require(np.isfinite(matrix.data).all(), "give finite entries")
    require(np.all(prior.variance({}) > 0), "give every coefficient a prior of some width")
    reversed_results = attrs.evolve(games, outcome=1 - games.outcome)
    for other in (games.without_outcomes(), reversed_results):
        again = term.columns(other)
        is_same = again.keys.equals(columns.keys) and not (again.matrix(len(games)) != matrix).nnz
        require(is_same, "not peek at results")


def _check_attributes(term: Term, games: Games, require: Require) -> None:
    """A forecast is given only the attributes that a term declares."""
    for name in sorted(set(games.attributes) - set(term.attributes)):
        others = {other: games.attributes[other] for other in games.attributes if other != name}
        try:
            matrix = term.columns(attrs.evolve(games, attributes=others)).matrix(len(games))
            whole = term.columns(games).matrix(len(games))
            is_unread = matrix.shape == whole.shape and not (matrix != whole).nnz
        except KeyError:
            is_unread = False
        require(is_unread, f"list {name!r} in its `attributes`, since it reads it")


def _check_fit(fit: pairrank.Fit, games: Games, require: Require) -> None:
    p_a, rows = fit.predict(games), np.arange(len(games))[::-7]
    require(np.isfinite(fit.ranking()["se"]).all(), "leave the ranking finite")
    require(np.allclose(fit.predict(games.take(rows)), p_a[rows]), "forecast each game by itself")
    unseen = {
        name: np.full(len(games), "never seen", object) if column.dtype == object else column
        for name, column in games.attributes.items()
    }
    new_names = tuple(f"{name}?" for name in games.entities)
    changes: list[Any] = [{"attributes": unseen}, {"attributes": {}}, {"entities": new_names}]
    for change in changes:
        chances = fit.predict(attrs.evolve(games, **change))
        require(((chances > 0) & (chances < 1)).all(), "forecast what it has not seen or been told")
    with tempfile.TemporaryDirectory() as folder:
        fit.save(Path(folder, "model.json"))
        loaded = pairrank.load(folder)
    require(np.array_equal(loaded.predict(games), p_a), "forecast the same once saved and loaded")


def _sample_games() -> Games:
    frame, random = sample_frame(), np.random.default_rng(1)
    venue = random.choice(["north", "south", "west"], len(frame))
    games = Games.from_frame(frame)
    attributes = {"x": random.poisson(3, len(frame)) + 1.0, "venue": venue.astype(object)}
    return attrs.evolve(games, attributes=attributes)
