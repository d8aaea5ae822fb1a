"""Some contests, decided or not, as a whole: those at one place, or those of one entity."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice.appearances import games_of
from pairrank.advice.panel_views import contests_of, rows_asked_for, with_side_names
from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.games.joining import join_games
from pairrank.games.pairing import NOBODY, UNKNOWN
from pairrank.interface.measure import OPEN, RATIO
from pairrank.likelihoods.sizes import numbers_of
from pairrank.models.fit import Fit
from pairrank.models.panel.contests import appearances, endings, records
from pairrank.models.panel.measured import Measured, informative, is_open
from pairrank.models.panel.sides import TYPE
from pairrank.records.funnel import Funnel

# The search for a common ratio narrows so many times, on a grid of so many points.
_NARROWINGS = 3
_POINTS = 41
_LISTED = ("title", "court", "judge", "url")


@attrs.frozen(eq=False, kw_only=True)
class Overview:
    """What became of the contests with some values.

    ``wins`` sets side a's share of the decided ones against what the model expects without those
    values, and ``measures`` does the same for amounts and durations.
    """

    where: Mapping[str, Sequence[str]]
    noun: str
    count: int
    endings: Mapping[str, int]
    wins: Mapping[str, float] | None
    measures: Sequence[Mapping[str, Any]]
    entities: pd.DataFrame

    def to_dict(self) -> dict[str, Any]:
        """Everything as JSON values."""
        return {
            "where": {key: list(values) for key, values in self.where.items()},
            self.noun: self.count,
            "endings": dict(self.endings),
            "wins": self.wins,
            "measures": list(self.measures),
            "entities": self.entities.to_dict("records"),
        }


def overview(fit: Fit, where: Mapping[str, Sequence[str]]) -> Overview:
    """The profile of a judge, a venue or any other value of an attribute."""
    if fit.has_orders:
        raise SettingError("A profile of a value needs games between two sides.")
    contests = _with_types(_all_contests(fit))
    question, rows = rows_asked_for(fit, contests, None, None, where)
    if not len(rows):
        raise SettingError(f"No {fit.about.words.contest} has all of these values.")
    chosen = contests.take(rows)
    noun = fit.panel.noun if fit.panel else fit.about.words.contests
    # What is expected must not know the very values that are asked about.
    blind = attrs.evolve(
        chosen, attributes=chosen.attributes.changed(dict.fromkeys(question.where))
    )
    measures = fit.panel.measures.values() if fit.panel else ()
    entities = records(appearances(chosen), noun).sort_values(noun, ascending=False, kind="stable")
    return Overview(
        where=question.where,
        noun=noun,
        count=len(chosen),
        endings={str(k): int(n) for k, n in pd.Series(endings(chosen)).value_counts().items()},
        wins=_wins(fit, blind.played()),
        measures=[_against_usual(one, blind) for one in measures if _has_any(one, blind)],
        entities=with_side_names(fit, entities),
    )


def contests_with(fit: Fit, entity: str) -> pd.DataFrame:
    """An entity's contests in the panel, newest first, with how each ended and what it came to."""
    if fit.panel is None:
        return pd.DataFrame()
    contests = contests_of(fit.panel, "A profile")
    seen = appearances(contests)
    seen = seen[seen["entity"] == entity]
    own = contests.take(seen["row"].to_numpy())
    names = np.array(own.entities, object)

    def opponents(row: int, side: str) -> list[str]:
        members = (own.b if side == "a" else own.a).take(np.array([row])).members
        return [name for name in names[members] if name not in (NOBODY, UNKNOWN)]

    table = {
        "id": own.ids,
        "date": [None if np.isnat(day) else str(day) for day in own.date],
        "side": seen["side"].to_numpy(),
        "type": np.array(own.types, object)[own.type],
        "opponents": [opponents(row, side) for row, side in enumerate(seen["side"])],
        "members": [
            [name for one in listed or () if one.name == entity for name in one.members]
            for listed in ([()] * len(own) if own.mentions is None else own.mentions)
        ],
        "result": seen["ended"].to_numpy(),
        "decided": ~np.isnan(own.outcome),
        **{name: numbers_of(own, name) for name in fit.panel.measures},
        **{name: as_texts(own.attributes[name]) for name in _LISTED if name in own.attributes},
    }
    listed = pd.DataFrame(table).sort_values("date", ascending=False, kind="stable")
    return with_side_names(fit, listed.reset_index(drop=True))


def _all_contests(fit: Fit) -> Games:
    games = games_of(fit, "A profile")
    if fit.panel is None or fit.panel.contests is None:
        return games
    others = games.take(np.isnan(numbers_of(games, OPEN)))
    parts = [attrs.evolve(one, funnel=Funnel()) for one in (fit.panel.contests, others) if len(one)]
    return join_games(parts)


def _with_types(games: Games) -> Games:
    if TYPE in games.attributes or len(games.types) < 2:
        return games
    types = np.array(games.types, object)[games.type]
    return attrs.evolve(games, attributes=games.attributes.changed({TYPE: types}))


def _wins(fit: Fit, games: Games) -> dict[str, float] | None:
    games = games.take(~games.neutral)
    if not len(games) or not fit.n_games:
        return None
    expected = fit.predict(games)
    total = games.weight.sum()
    usual = float(games.weight @ expected / total)
    reach = Z_95 * float(np.sqrt(games.weight @ (expected * (1 - expected))) / total)
    return {
        "decided": float(total),
        "share_a": float(games.weight @ games.outcome / total),
        "expected": usual,
        "expected_low": max(usual - reach, 0.0),
        "expected_high": min(usual + reach, 1.0),
    }


def _has_any(measured: Measured, games: Games) -> bool:
    return bool(informative(measured.measure, games).any())


def _against_usual(measured: Measured, games: Games) -> dict[str, Any]:
    """The median and the ratio are those of the sizes above zero."""
    measure = measured.measure
    games = games.take(informative(measure, games))
    sizes = numbers_of(games, measure.name)
    found: dict[str, Any] = {"measure": measure.name, "count": len(games)}
    if measured.zero is not None:
        found["share_above_zero"] = float((sizes > 0).mean())
        found["expected_share"] = float(1 - measured.expected(games).p_zero.mean())
    if not measure.is_duration:
        games = games.take(sizes > 0)
        sizes = sizes[sizes > 0]
    if not len(games):
        return found | dict.fromkeys(("median", *RATIO), np.nan)
    ratios = dict(zip(RATIO, _common_ratio(measured, games).tolist(), strict=True))
    return found | {"median": _median(sizes, ~is_open(games))} | ratios


def _common_ratio(measured: Measured, games: Games) -> Floats:
    """The posterior of one factor on all these sizes, whose log has a standard normal prior."""
    expected = measured.expected(games)
    grid = np.linspace(-4, 4, _POINTS)
    for narrowing in range(_NARROWINGS):
        shifted = (attrs.evolve(expected, mean=expected.mean - shift) for shift in grid)
        logs = np.array([one.log_density().sum() for one in shifted]) - grid**2 / 2
        if narrowing < _NARROWINGS - 1:
            likely = grid[logs > logs.max() - 8]
            step = grid[1] - grid[0]
            grid = np.linspace(likely[0] - step, likely[-1] + step, _POINTS)
    mass = np.exp(logs - logs.max())
    levels = (mass.cumsum() - mass / 2) / mass.sum()
    return np.exp(np.interp([0.5, 0.025, 0.975], levels, grid))


def _median(sizes: Floats, is_final: Any) -> float:
    """Kaplan and Meier's, in which an open contest counts while it lasts. NaN if most are open."""
    order = np.lexsort((~is_final, sizes))
    surviving = np.cumprod(1 - is_final[order] / np.arange(len(sizes), 0, -1))
    return float(np.append(sizes[order][surviving <= 0.5 + 1e-9], np.nan)[0])
