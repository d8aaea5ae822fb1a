"""`profile`: one entity's score, and everything that it rests on."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice.appearances import Appearances, games_of
from pairrank.advice.careers import Career
from pairrank.advice.cautions import cautions
from pairrank.advice.questions import Question, Where
from pairrank.advice.shortlists import shortlist
from pairrank.base.errors import SettingError
from pairrank.base.notebook import as_html
from pairrank.interface.measure import WINS
from pairrank.models.fit import Fit


@attrs.frozen(eq=False, kw_only=True)
class Profile:
    """The answer to `profile`.

    Attributes
    ----------
    entity, spellings
        Its name, and its other names.
    standing, peers
        Its row in a ranking, and the length of that: of the active of its kind, or of all of its
        kind if it is idle itself.
    type_scores
        Its score in each type, if the fit has such.
    records
        A row for each ``value`` that it is broken down ``by``. ``expected_wins`` is what an average
        entity would have won in the same contests, a draw counting half.
    opponents, members
        Whom it met, and whom it fielded.
    contests
        Newest first. ``outcome`` is the entity's own share of the win.
    cautions
        Where its record is narrow or old.
    asked
        The question that chose the contests, as the end of a title.

    Examples
    --------
    >>> fit = pairrank.AHPI().fit(pairrank.simulate(2000, 8).games)
    >>> pairrank.profile(fit, "entity 1").peers
    8
    """

    entity: str
    standing: Mapping[str, Any]
    peers: int
    type_scores: pd.DataFrame
    records: pd.DataFrame
    opponents: pd.DataFrame
    members: pd.DataFrame
    spellings: tuple[str, ...]
    contests: pd.DataFrame
    cautions: tuple[str, ...]
    asked: str = ""

    @property
    def score(self) -> float:
        """The entity's score."""
        return float(self.standing["score"])

    def to_dict(self) -> dict[str, Any]:
        """Everything as JSON values, as ``pairrank profile --format json`` prints it."""
        tables = ("type_scores", "records", "opponents", "members", "contests")
        return {
            "entity": self.entity,
            **self.standing,
            "peers": self.peers,
            "warnings": list(self.cautions),
            "spellings": list(self.spellings),
            **{name: getattr(self, name).to_dict("records") for name in tables},
        }

    def __repr__(self) -> str:
        return f"<Profile: {self.entity}, score {self.score:.2f}, {len(self.contests):,} contests>"

    def _repr_html_(self) -> str:
        return as_html(f"{self.entity}: score {self.score:.2f}", *self.cautions, self.records)


def profile(
    fit: Fit,
    name: str,
    *,
    scale: str | None = None,
    type: str | None = None,
    side: str | None = None,
    since: str | int | dt.date | None = None,
    where: Where | None = None,
) -> Profile:
    """One entity's score, its record, and every contest behind them.

    Parameters
    ----------
    fit
        A fit that holds its games.
    name
        The entity, in any known spelling.
    scale
        ``"logit"`` or ``"elo"``. By default, the fit's own.
    type, side, since, where
        Keep to the contests behind this question, as `shortlist` chooses them. The standing and
        the cautions still rest on all.

    Returns
    -------
    Its standing, records, opponents, members and contests.

    Examples
    --------
    >>> fit = pairrank.AHPI().fit(pairrank.simulate(2000, 8).games)
    >>> pairrank.profile(fit, "entity 1").records["by"].unique().tolist()
    ['all', 'type', 'side', 'year']
    """
    fit = fit.with_measure(WINS)
    games = games_of(fit, "A profile")
    entity = fit.entities[fit.entity_index(name)]
    career = Career.of(fit, Appearances.of(games), entity)
    kind = fit.kinds.get(entity) or None if fit.about.main_kind else None
    ranking = shortlist(fit, kind=kind, scale=scale, inexperienced=True, idle=False).table
    if entity not in set(ranking["entity"]):
        ranking = fit.ranking(kind=kind, scale=scale)
    contests = career.contests()
    newest = np.fmax.reduce(fit.activity.last_played)
    warned = cautions(fit.about.words, contests, newest)
    question = Question.of(fit, career.played, type, side, since, where)
    if question.topic or question.narrows:
        career = attrs.evolve(career, its=career.its[question.chosen(career.played)[career.its]])
        if not len(career.its):
            raise SettingError(
                f"{entity} has no {fit.about.words.contest}{question.in_words(fit)}."
            )
        contests = career.contests()
    return Profile(
        entity=entity,
        standing=_row(ranking, entity),
        peers=len(ranking),
        type_scores=_type_scores(fit, entity, sorted(set(contests["type"])), scale),
        records=career.records(),
        opponents=career.opponents(),
        members=career.members(),
        spellings=tuple(sorted(s for s, e in fit.spellings.items() if e == entity and s != e)),
        contests=contests,
        cautions=tuple(warned),
        asked=question.in_words(fit),
    )


def _row(ranking: pd.DataFrame, entity: str) -> dict[str, Any]:
    (row,) = ranking[ranking["entity"] == entity].to_dict("records")
    return {str(name): value for name, value in row.items()}


def _type_scores(fit: Fit, entity: str, types: list[str], scale: str | None) -> pd.DataFrame:
    rows = [
        _row(fit.ranking(type=name, among=[entity], scale=scale), entity) | {"type": name}
        for name in (types if fit.by_type else ())
    ]
    return pd.DataFrame(rows, columns=["type", "score", "se", "low", "high"])
