"""What a match-up that a user describes will come to in a panel's measures."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence

import attrs
import numpy as np
import pandas as pd

from pairrank.advice.questions import find_attribute, find_values
from pairrank.advice.topics import find_topic
from pairrank.base.errors import DataWarning, SettingError
from pairrank.base.names import find_names, listed
from pairrank.games import Games
from pairrank.games.pairing import NOBODY, UNKNOWN, lineups
from pairrank.models.fit import Fit
from pairrank.models.panel.record import Panel
from pairrank.models.panel.sides import TYPE
from pairrank.records.contests import Contest
from pairrank.records.funnel import Funnel

Where = Mapping[str, Sequence[str]]


def ranges_of(panel: Panel, games: Games) -> pd.DataFrame:
    """`Panel.predict`, with a warning for entities that it has not seen on their side."""
    if not panel.measures:
        return pd.DataFrame(index=range(len(games)))
    unseen: list[str] = []
    for side, sides in (("a", games.a), ("b", games.b)):
        known = {NOBODY, UNKNOWN, *panel.table["entity"][panel.table["side"] == side]}
        names = (games.entities[entity] for entity in np.unique(sides.members))
        unseen += [name for name in names if name not in known]
    if unseen:
        measures = ", ".join(panel.measures)
        message = f"Never seen on this side, so taken as average in {measures}: {listed(unseen)}."
        warnings.warn(message, DataWarning, stacklevel=2)
    return panel.predict(games)


def matchup_ranges(
    fit: Fit, panel: Panel, a: Iterable[str], b: Iterable[str], type_: str | None, where: Where
) -> pd.DataFrame:
    """One row. A side without names is not known. ``where`` holds only the panel's attributes."""
    known = attributes_of(panel)
    facts: dict[str, float | str] = {}
    for key, values in where.items():
        if len(values) > 1:
            raise SettingError(f"A match-up has one {key}, not {listed(values)}.")
        # A value that only the fit of wins has seen is new here, and no mistake.
        levels = [*known[key], *(fit.attributes.get(key) or ())]
        facts[key] = (
            find_values(fit, key, values[0], levels)[0] if levels else _number(key, values[0])
        )
    if type_ is not None:
        subjects = find_names([type_], {name: name for name in known.get("subject", ())})
        if subjects:
            facts.setdefault("subject", subjects[type_])
        types = tuple(dict.fromkeys([*known.get(TYPE, ()), *fit.types]))
        try:
            type_ = find_topic(attrs.evolve(fit, types=types), type_).type
        except SettingError:
            if not (subjects or fit.n_games):
                raise
            type_ = None
    contest = Contest("1", list(a), list(b), type=type_, attributes=facts)
    return ranges_of(panel, lineups([contest], {}, Funnel(), keep_all=True))


def divided(fit: Fit, panel: Panel, where: Where) -> tuple[Where, Where]:
    """What the fit of wins can use, and what the panel can."""
    own = attributes_of(panel)
    every = [*own, *fit.attributes]
    named = {find_attribute(fit, key, every): values for key, values in where.items()}
    for_wins = {key: values for key, values in named.items() if key in fit.attributes}
    return for_wins, {key: values for key, values in named.items() if key in own}


def attributes_of(panel: Panel) -> dict[str, tuple[str, ...]]:
    """What its measures read, each with its known values if it is a group."""
    found: dict[str, tuple[str, ...]] = {}
    for fitted in (term for one in panel.measures.values() for term in one.size.terms):
        values = fitted.term.known_values(fitted.coefficients.keys)
        for name in fitted.term.attributes:
            found[name] = tuple(dict.fromkeys([*found.get(name, ()), *values.get(name, ())]))
    return found


def _number(key: str, text: str) -> float:
    try:
        return float(re.sub(r"^[$€£]|,(?=\d{3}\b)", "", text))
    except ValueError:
        raise SettingError(f"--where {key} takes a number, not {text!r}.") from None
