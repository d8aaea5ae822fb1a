"""Games from outside a fit, in the fit's own names and types."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools
from pairrank.base.errors import DataWarning, SettingError, unknown_name
from pairrank.base.names import announce, find_names, listed, suggestion
from pairrank.games import DEFAULT_TYPE, TEAM_SEPARATOR, Games, Sides
from pairrank.games.attributes import as_texts, attribute_column
from pairrank.games.pairing import NOBODY, UNKNOWN

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

_UNNAMED = (NOBODY, UNKNOWN)
_ANY_TYPE = "any type"
Team = str | Sequence[str]


def any_type(fit: Fit) -> str:
    """The type of a game whose type is not asked for. Games with a blank type are not all games."""
    return _ANY_TYPE if DEFAULT_TYPE in fit.types and len(fit.types) > 1 else DEFAULT_TYPE


def matched(fit: Fit, games: Games) -> tuple[Games, Bools]:
    """The games with the fit's names, kinds and types, and the rows whose type it does not know.

    Warns of all that training did not see.
    """
    words = fit.about.words
    spellings = fit.spellings
    fit.require_wins()
    known = find_names(games.types, {name: name for name in fit.types})
    unnamed = (DEFAULT_TYPE, _ANY_TYPE)
    if new_types := [name for name in games.types if name not in known and name not in unnamed]:
        stand_in = fit.about.catch_all_type if fit.about.catch_all_type in fit.types else None
        known |= dict.fromkeys(new_types, stand_in) if stand_in else {}
        used = repr(stand_in) if stand_in else f"the average of {listed(fit.types, 12)}"
        _notice(f"No {words.type} {listed(new_types)} was seen in training, so used {used}.")
    types = [fit.types.index(known[name]) if name in known else -1 for name in games.types]
    type_ = np.array(types, np.int32)[games.type]
    if unseen := [
        name for name in games.entities if name not in spellings and name not in _UNNAMED
    ]:
        hints = "".join(suggestion(name, spellings) for name in unseen[:3])
        _notice(f"Not seen in training, so given the prior's score: {listed(unseen)}.{hints}")
    _notice_context(fit, games)
    names = [spellings.get(name, name) for name in games.entities]
    codes, entities = pd.factorize(np.array(names, object))
    kinds = {name: games.kinds[name] for name in unseen if name in games.kinds}
    kinds |= {name: fit.kinds[name] for name in names if name in fit.kinds}
    if fit.about.main_kind:
        kinds = dict.fromkeys(unseen, fit.about.main_kind) | kinds
    own = attrs.evolve(
        games,
        entities=tuple(entities),
        a=games.a.recoded(codes),
        b=games.b.recoded(codes),
        types=fit.types,
        type=np.maximum(type_, 0),
        kinds=kinds,
    )
    return own, type_ < 0


def _notice_context(fit: Fit, games: Games) -> None:
    """Only of the context that the user asked for: a domain's own is often unknown."""
    further = fit.settings.get("terms", ())
    for term in (f.term for f in fit.posterior.terms if f.term.is_asked_for):
        for name in () if term.name in further else term.attributes:
            if name not in games.attributes:
                _notice(f"There is no {name!r} here, so its effect is averaged.")
            elif (levels := fit.attributes[name]) is not None:
                unseen = sorted(set(as_texts(games.attributes[name])) - {*levels, ""})
                if unseen:
                    _notice(f"No {name} {listed(unseen)} was seen in training, so it adds nothing.")


def _notice(message: str) -> None:
    warnings.warn(message, DataWarning, stacklevel=6)


def one_game(
    fit: Fit,
    a: Team,
    b: Team,
    type_: str | None,
    neutral: bool,
    where: Mapping[str, Any] | None = None,
) -> Games:
    """An unplayed game between names as a user typed them."""
    typed = [side.split(TEAM_SEPARATOR) if isinstance(side, str) else side for side in (a, b)]
    if not all(side and all(name.strip() for name in side) for side in typed):
        raise SettingError("Each side of a match-up needs a name.")
    found = find_names([name for side in typed for name in side], fit.spellings)
    announce({name: entity for name, entity in found.items() if name not in fit.spellings})
    teams = [sorted({found.get(name, name) for name in side}) for side in typed]
    if both := sorted(set(teams[0]) & set(teams[1])):
        raise SettingError(f"{listed(both)} cannot be on both sides.")
    for name in where or {}:
        if name not in fit.attributes:
            raise unknown_name("attribute", name, fit.attributes)
    members = np.split(np.arange(len(teams[0]) + len(teams[1])), [len(teams[0])])
    on_a, on_b = (Sides.from_sizes(side, np.array([len(side)])) for side in members)
    return Games(
        entities=(*teams[0], *teams[1]),
        a=on_a,
        b=on_b,
        outcome=np.array([np.nan]),
        types=(type_ or any_type(fit),),
        type=np.zeros(1, np.int32),
        weight=np.ones(1),
        date=np.array(["NaT"], "datetime64[D]"),
        neutral=np.array([neutral]),
        attributes={name: attribute_column([value]) for name, value in (where or {}).items()},
    )
