"""The results tables that fans have, and what each calls its columns."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

import pairrank
from pairrank_sports.tennis import games_won

_WALKOVER = re.compile(r"\bw\s?/\s?o\b|walk[- ]?over|^wo$|^bye$|^unp$", re.IGNORECASE)
_ROUNDS = ("Q1", "Q2", "Q3", "Q4", "ER", "R128", "R64", "R32", "R16", "RR", "QF", "SF", "BR", "F")


@attrs.frozen
class Layout:
    """``sides`` and ``marks`` are the columns that tell the layout from the others.

    ``columns`` lists, for each role, the names that the core would not recognise by itself.
    ``date_order`` is the publisher's habit, for files whose dates do not settle it. ``parts``
    are patterns that the header must hold somewhere.
    """

    sides: Mapping[str, Sequence[str]]
    marks: Sequence[Sequence[str]] = ()
    columns: Mapping[str, Sequence[str]] = attrs.field(factory=dict)
    date_order: str | None = None
    parts: Sequence[str] = ()

    def fits(self, table: pairrank.Table) -> bool:
        """Whether the table has this layout."""
        found = all(table.find(*names) for names in [*self.sides.values(), *self.marks])
        return found and all(re.search(part, " ".join(table.columns), re.I) for part in self.parts)

    def roles(self, table: pairrank.Table) -> dict[str, str]:
        """The column for each role that the table fills."""
        wanted = {**self.sides, **self.columns}
        return {role: column for role, names in wanted.items() if (column := table.find(*names))}


_COMPETITION = ("type", "tournament", "competition", "league", "division", "game_type")
_HOME_AND_AWAY = {
    "a": ("home_team", "home", "home_team_name", "home_name", "home/neutral"),
    "b": ("away_team", "away", "away_team_name", "away_name", "visitor", "visitor/neutral"),
}
FOOTBALL_DATA = Layout(
    {"a": ("HomeTeam", "Home", "HT"), "b": ("AwayTeam", "Away", "AT")},
    marks=[("Div", "FTHG", "HG", "AvgH")],
    columns={
        "score_a": ("FTHG", "HG"),
        "score_b": ("FTAG", "AG"),
        "type": ("Div", "League"),
        "date": ("Date",),
    },
    date_order="dmy",
)
TENNIS = Layout(
    {"winner": ("winner_name", "winner"), "loser": ("loser_name", "loser")},
    marks=[("surface", "tourney_date")],
    columns={"type": ("surface",), "date": ("tourney_date", "date")},
)
FIVETHIRTYEIGHT = Layout(
    {"a": ("team1",), "b": ("team2",)},
    marks=[("elo_prob1", "playoff")],
    columns={"score_a": ("score1",), "score_b": ("score2",), "date": ("date",)},
)
HOME_AWAY = Layout(
    _HOME_AND_AWAY,
    columns={
        "type": _COMPETITION,
        "date": ("date", "gameday", "match_date", "game_date", "kickoff"),
        "id": ("game_id", "match_id"),
    },
)
CHESS = Layout({"a": ("white",), "b": ("black",)}, columns={"type": ("type", "event")})
#: Home and away under any other header, which the core works out.
OTHER = Layout(
    {}, columns={"type": _COMPETITION}, parts=["home|winner/tie", "away|visit|loser/tie"]
)
LAYOUTS = (FOOTBALL_DATA, TENNIS, FIVETHIRTYEIGHT, HOME_AWAY, CHESS, OTHER)
#: Names that mark a header row.
HEADERS = [name for layout in LAYOUTS for names in layout.sides.values() for name in names]


def layout_of(table: pairrank.Table) -> Layout | None:
    """The first layout that the table has."""
    return next((layout for layout in LAYOUTS if layout.fits(table)), None)


def without_walkovers(table: pairrank.Table, stage: pairrank.Stage) -> pairrank.Table:
    """A walkover has a winner but was never played. A retirement was, and stays."""
    column = (
        table.find("comment")
        if "score (2)" in map(str.lower, table.columns)
        else table.find("score", "comment")
    )
    if column is None:
        return table
    codes, texts = table.coded(column)
    walkovers = np.array([bool(_WALKOVER.search(text)) for text in texts], bool)[codes]
    if not walkovers.any():
        return table
    stage.drop("walkover", int(walkovers.sum()), table.place(int(walkovers.argmax())))
    return table.take(~walkovers)


def in_round_order(table: pairrank.Table) -> pairrank.Table:
    """Tennis files date every match by its tournament's first day, and may list the final first."""
    column = table.find("round")
    if column is None:
        return table
    position = {name: k for k, name in enumerate(_ROUNDS)}
    rounds = [position.get(name.upper(), 0) for name in table.texts(column)]
    return table.take(np.argsort(rounds, kind="stable"))


def standardised(table: pairrank.Table, layout: Layout) -> tuple[pairrank.Table, dict[str, str]]:
    """The table with the columns that have to be worked out, and the column for each role."""
    roles = layout.roles(table)
    if layout is FOOTBALL_DATA and "score_a" not in roles and (result := table.find("FTR", "Res")):
        roles["outcome"] = result
    elif layout is FOOTBALL_DATA and "score_a" not in roles and table.find("AvgH", "B365H"):
        table = table.assign(outcome=np.full(len(table), np.nan))  # a list of fixtures
    if layout is FIVETHIRTYEIGHT and (playoff := table.find("playoff")):
        is_regular = [text.lower() in ("", "0", "false", "na") for text in table.texts(playoff)]
        table = table.assign(type=np.where(is_regular, "regular season", "playoff"))
    if layout is TENNIS and (won := games_won(table)) is not None:
        table = table.assign(winner_games=won[0], loser_games=won[1])
        roles |= {"score_a": "winner_games", "score_b": "loser_games"}
    if layout is TENNIS:
        roles["draw"] = ""  # both players may win as many games
    if layout is TENNIS and (sets := table.find("best_of")) not in (None, "best_of"):
        table = table.assign(best_of=table.numbers(str(sets), lenient=True))
    return table, roles
