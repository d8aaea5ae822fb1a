"""`forecast`: one match-up, with its range, what each term adds, and what it cannot know."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence

import attrs
import numpy as np
import pandas as pd

from pairrank.advice.appearances import Appearances
from pairrank.advice.narrowing import implied
from pairrank.advice.phrases import the
from pairrank.advice.questions import (
    Question,
    Where,
    as_values,
    find_attribute,
    find_values,
)
from pairrank.advice.topics import find_topic
from pairrank.base.errors import DataWarning, SettingError
from pairrank.checks import head_to_head
from pairrank.games import DEFAULT_TYPE, Games
from pairrank.interface.measure import WINS
from pairrank.models.fit import Fit


@attrs.frozen(eq=False, kw_only=True)
class Forecast:
    """The answer to `forecast`.

    Attributes
    ----------
    a, b
        The entities on each side.
    p_a, low, high
        Side a's expected share, and a range that holds its true chance with 95 %.
    terms
        The log odds that each term adds for side a.
    averaged
        The terms that were told nothing of this contest, and add what they usually do.
    cautions
        The experience that either side lacks, and any sign that no single order fits.
    game
        The match-up as the model saw it.

    Examples
    --------
    >>> fit = pairrank.AHPI().fit(pairrank.simulate(2000, 8).games)
    >>> found = pairrank.forecast(fit, "entity 1", "entity 2", type="type_1")
    >>> found.low < found.p_a < found.high
    True
    """

    a: tuple[str, ...]
    b: tuple[str, ...]
    p_a: float
    low: float
    high: float
    terms: Mapping[str, float]
    averaged: tuple[str, ...]
    cautions: tuple[str, ...]
    game: Games = attrs.field(repr=False)


def forecast(
    fit: Fit,
    a: str | Sequence[str],
    b: str | Sequence[str],
    *,
    type: str | None = None,
    neutral: bool = False,
    where: Where | None = None,
) -> Forecast:
    """Forecast one contest, and say why.

    Parameters
    ----------
    fit
        Any fit.
    a, b
        An entity or a team on each side.
    type
        A type, or one of the domain's everyday words. Without it, the average over types.
    neutral
        Side a does not hold the advantage.
    where
        One value for each attribute that is known of the contest, such as its venue.

    Returns
    -------
    The chance, its range, and what each term adds.

    Examples
    --------
    >>> fit = pairrank.AHPI().fit(pairrank.simulate(2000, 8).games)
    >>> list(pairrank.forecast(fit, "entity 1", "entity 2", type="type_1").terms)
    ['scores', 'advantage']
    """
    fit = fit.with_measure(WINS)
    question = _question(fit, type)
    type = question.topic.type if question.topic else type
    context = _context(fit, where or {})
    values = implied(fit, {key: as_values(value) for key, value in context.items()})
    game = fit.matchup_games(a, b, type, neutral, {**values, **context})
    on_a, on_b = (tuple(game.entities[k] for k in side.members) for side in (game.a, game.b))
    p_a = float(fit.predict(game)[0])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)  # the line above has given each of them
        low, high = map(float, fit.predict_range(game).iloc[0])
        terms = {str(term): float(added) for term, added in fit.explain(game).iloc[0].items()}
    sides = [(name, None if neutral else k == 0) for k, s in enumerate((on_a, on_b)) for name in s]
    cautions = _cautions(fit, question, sides, values)
    if doubt := head_to_head(fit, on_a, on_b):
        cautions.insert(0, doubt.message)
        low = float(np.fmin(low, doubt.low))
        high = float(np.fmax(high, doubt.high))
    return Forecast(
        a=on_a,
        b=on_b,
        p_a=p_a,
        low=low,
        high=high,
        terms=terms,
        averaged=tuple(
            term.name
            for term in (fitted.term for fitted in fit.posterior.terms)
            if term.attributes and not any(name in game.attributes for name in term.attributes)
        ),
        cautions=tuple(cautions),
        game=game,
    )


def known_context(fit: Fit, where: Mapping[str, tuple[str, ...]]) -> dict[str, str | float]:
    """The part of a shortlist's ``where`` that the model can take into account."""
    context: dict[str, str | float] = {}
    for key, values in where.items():
        if key in fit.attributes and len(values) == 1:
            levels = fit.attributes[key]
            if levels is None or values[0] in levels:
                context[key] = float(values[0]) if levels is None else values[0]
    return context


def _question(fit: Fit, type: str | None) -> Question:
    if type is None or type == DEFAULT_TYPE:
        return Question()
    try:
        topic = find_topic(fit, type)
    except SettingError:
        return Question()  # the model has a rule for a type that it has not seen, and says so
    if topic.note:
        warnings.warn(topic.note, DataWarning, stacklevel=3)
    return Question(topic=topic)


def _context(fit: Fit, where: Where) -> dict[str, str | float]:
    context: dict[str, str | float] = {}
    for typed, given in where.items():
        if not fit.attributes:
            raise SettingError("--where has no use: this model takes no attribute into account.")
        key = find_attribute(fit, typed, list(fit.attributes))
        values = as_values(given)
        if len(values) != 1 or key in context:
            raise SettingError(f"One {fit.about.words.contest} has one {key}: give one value.")
        context[key] = _value(fit, key, values[0])
    return context


def _value(fit: Fit, key: str, typed: str) -> str | float:
    levels = fit.attributes[key]
    if levels is not None:
        return typed if typed in levels else find_values(fit, key, typed, levels)[0]
    number = pd.to_numeric(typed, errors="coerce")
    if not np.isfinite(number):
        if fit.games is not None and fit.games.attributes[key].dtype == object:
            return typed
        raise SettingError(f"--where {key} takes a number, not {typed!r}.")
    return float(number)


def _cautions(
    fit: Fit, question: Question, sides: list[tuple[str, bool | None]], values: Mapping[str, str]
) -> list[str]:
    """What each known entity has never done, of what this match-up asks of it."""
    words = fit.about.words
    topic = question.topic if len(fit.types) > 1 else None
    overall = fit.ranking(intervals=False).set_index("entity")
    sided = bool(overall["games_a"].any())
    played = None if fit.games is None or not (topic or values) else Appearances.of(fit.games)
    cautions = []
    for name, on_a in sides:
        if name not in overall.index:
            continue
        side = the(words.side_a if on_a else words.side_b)
        lacks = [
            f"with the {key} {value}"
            for key, value in values.items()
            if not _has(fit, played, name, Question(where={key: (value,)}))
        ]
        if topic and not _has(fit, played, name, question):
            lacks.append(f"in {topic.label}")
        if sided and on_a is not None:
            if not overall["games_a" if on_a else "games_b"][name]:
                lacks.append(f"on {side}")
            elif topic and not lacks and not _has(fit, played, name, question, on_a):
                lacks.append(f"in {topic.label} on {side}")
        if lacks:
            cautions.append(
                f"{name} has no {words.contest} {', and none '.join(lacks)}, "
                f"so this rests on its other {words.contests}."
            )
    return cautions


def _has(
    fit: Fit, played: Appearances | None, name: str, question: Question, on_a: bool | None = None
) -> bool:
    """Whether an entity has such a game. True where the fit cannot tell."""
    if played is not None:
        chosen = attrs.evolve(question, on_a=on_a).chosen(played)
        return bool((played.entity[chosen] == played.games.entities.index(name)).any())
    if not fit.by_type or question.topic is None:
        return True
    record = fit.ranking(intervals=False, type=question.topic.type).set_index("entity")
    return bool(record[{None: "games", True: "games_a", False: "games_b"}[on_a]][name])
