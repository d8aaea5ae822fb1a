"""From games back to contests, for those that have to join what a source found."""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.games.record import DEFAULT_TYPE, Games
from pairrank.games.sides import Sides
from pairrank.records.contests import Contest, Mention


def contests_of(games: Games, file: str | None = None) -> list[Contest]:
    """A contest for each id, with every entity of its rows. Spellings and evidence are gone."""
    teams = [_teams(games, side) for side in (games.a, games.b)]
    attributes = {name: column.tolist() for name, column in games.attributes.items()}
    ids = games.ids
    days = games.date.astype("datetime64[D]").tolist()
    contests = []
    for row, a, b in zip(games.first_rows.tolist(), *teams, strict=True):
        details = {m.name: m for m in (games.mentions is not None and games.mentions[row]) or ()}
        sides = [
            [
                attrs.evolve(details.get(name, Mention(name)), kind=games.kinds.get(name, ""))
                for name in team
            ]
            for team in (a, b)
        ]
        type_ = games.types[games.type[row]]
        contests.append(
            Contest(
                ids[row],
                sides[0],
                sides[1],
                float(games.outcome[row]),
                type=None if type_ == DEFAULT_TYPE else type_,
                date=days[row],
                neutral=bool(games.neutral[row]),
                weight=float(games.weight[row]),
                attributes={n: c[row] for n, c in attributes.items() if _is_known(c[row])},
                series=(games.series is not None and games.series[row]) or None,
                file=file,
            )
        )
    return contests


def _teams(games: Games, side: Sides) -> list[dict[str, None]]:
    teams: list[dict[str, None]] = [{} for _ in range(games.n_contests)]
    for contest, member in zip(games.contest[side.rows], side.members, strict=True):
        teams[contest][games.entities[member]] = None
    return teams


def _is_known(value: float | str) -> bool:
    return bool(value) if isinstance(value, str) else not np.isnan(value)
