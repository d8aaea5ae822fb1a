"""`shortlist`: the ranking of those who have the experience that a user asks for."""

from __future__ import annotations

import datetime as dt
import shlex
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice import changes, standing
from pairrank.advice.activity import active_since
from pairrank.advice.appearances import Appearances, games_of
from pairrank.advice.forecasts import known_context
from pairrank.advice.narrowing import implied, narrowed
from pairrank.advice.phrases import counted
from pairrank.advice.questions import Question, Where
from pairrank.base.errors import SettingError
from pairrank.base.names import folded
from pairrank.base.notebook import as_html
from pairrank.games.attributes import attribute_column
from pairrank.interface.measure import WINS
from pairrank.models.fit import Fit
from pairrank.models.posterior.keyed import bare_games
from pairrank.models.results.matching import any_type
from pairrank.models.results.ranking import leaders_note, named_like


@attrs.frozen(eq=False, kw_only=True)
class Shortlist:
    """The answer to `shortlist`.

    Attributes
    ----------
    table, total
        The columns of `Fit.ranking`, with ranks among all who qualify; and their number.
    question, against
        What was asked, and the opponent if there is one.
    notes
        How the question was understood, and who was left out.
    leaders_note
        Says so if the first cannot be told from the rest.
    tied, standing_note
        Those who are tied for first; and how many are, and how many are above average.
    fewest
        The shortest record that is listed, if any were left out as too short to judge.
    elsewhere
        Those whom a search found outside the list, as rows without a rank.

    Examples
    --------
    >>> fit = pairrank.AHPI().fit(pairrank.simulate(2000, 8).games)
    >>> found = pairrank.shortlist(fit, top=3)
    >>> len(found.table), found.total
    (3, 8)
    """

    table: pd.DataFrame
    total: int
    question: Question
    against: str | None
    notes: tuple[str, ...]
    leaders_note: str | None
    tied: frozenset[str] = frozenset()
    standing_note: str | None = None
    fewest: int = 0
    elsewhere: pd.DataFrame = attrs.field(factory=pd.DataFrame)

    def _repr_html_(self) -> str:
        return as_html(self.table, self.leaders_note, *self.notes)


def shortlist(
    fit: Fit,
    *,
    type: str | None = None,
    side: str | None = None,
    since: str | int | dt.date | None = None,
    where: Where | None = None,
    against: str | None = None,
    min_games: float = 0,
    inexperienced: bool = False,
    idle: bool = True,
    thin: bool = True,
    previous: Fit | None = None,
    top: int | None = None,
    **view: Any,
) -> Shortlist:
    """Rank those who have had such contests, with their record in them.

    Parameters
    ----------
    fit
        For ``side``, ``since`` and ``where``, one that holds its games.
    type
        A type, or one of the domain's everyday words. Scores are that type's, if the fit has such.
    side
        One of the domain's two sides, or ``"a"`` or ``"b"``. Neutral games are on neither.
    since
        The first day, month or year that counts.
    where
        Attributes, each with the value or values that it may have.
    against
        An opponent. Adds each one's chance ``p_against``, ``meetings`` and ``meetings_won``.
    min_games
        The fewest such contests.
    inexperienced
        Keep those who have had no such contest.
    idle
        Keep those who have long stopped playing.
    thin
        Keep those whose whole record is too short to judge.
    previous
        An earlier edition. Adds ``rank_change``, ``score_change`` and ``clear_change``.
    top, **view
        ``kind``, ``search``, ``scale`` and ``intervals``, as for `Fit.ranking`.

    Returns
    -------
    The table, and notes on it.

    Examples
    --------
    >>> fit = pairrank.AHPI().fit(pairrank.simulate(2000, 8).games)
    >>> pairrank.shortlist(fit, side="b", since=2024, top=1).table["entity"][0]
    'entity 7'
    """
    fit = fit.with_measure(WINS)
    search = view.pop("search", None)
    asked = {"type": type, "side": side, "since": since, "where": where, **view}
    asked["intervals"] = False
    asked |= {"min_games": min_games, "inexperienced": inexperienced, "idle": idle, "thin": thin}
    played = None
    if side is not None or since is not None or where:
        played = Appearances.of(games_of(fit, "A choice by side, date or place"))
    question = Question.of(fit, played, type, side, since, where)
    values = implied(fit, question.where)
    fit = narrowed(fit, values)
    topic = question.topic
    words = fit.about.words
    notes = [topic.note] if topic and topic.note else []
    notes += [
        f"Scores are for the {key} {value}, and draw on the other {words.contests} too."
        for key, value in values.items()
        if any(term.attributes == (key,) for term, _ in fit.posterior.entity_terms)
    ]
    if topic and fit.by_type:
        view["type"] = topic.type
    elif topic and len(fit.types) > 1:
        played = played or Appearances.of(games_of(fit, f"Without scores by {words.type}, --type"))
        notes.append(f"The record is for this {words.type}; scores rest on all {words.contests}.")
    if where:
        notes.append(_resting_on_all(fit, question))
    if fit.games is not None and topic and topic.subjects:
        played = played or Appearances.of(fit.games)

    everyone = fit.ranking(intervals=False, type=view.get("type"), kind=view.get("kind"))
    names = pd.Index(everyone["entity"])
    record = everyone.set_index("entity")[["games"]]
    if played is not None:
        record = _record(fit, played, question).reindex(names)
    listed = (record["games"] >= min_games) & ((record["games"] > 0) | inexperienced)
    if against is not None:
        against = fit.entities[fit.entity_index(against)]
    if not idle and (first := active_since(fit)) is not None:
        last = pd.Series(fit.activity.last_played, list(fit.entities))
        gone = listed & (last[names].to_numpy() < first)
        listed &= ~gone
        if number := int(gone.sum()):
            who = words.entity if number == 1 else words.entities
            notes.append(f"Left out {number:,} {who} not seen since {first}; --idle lists them.")
    sizes = pd.Series(standing.record_sizes(fit), list(fit.entities))[names].to_numpy()
    if fewest := 0 if thin else standing.enough(sizes[listed]):
        notes.append(
            f"Left out {(listed & (sizes < fewest)).sum():,} with fewer than {fewest} "
            f"{standing.record_unit(fit)}, too few to judge; --min-games 0 lists them."
        )
        listed &= sizes >= fewest
    if against is not None:
        listed &= names != against

    view["among"] = None if listed.all() else list(names[listed])
    table = fit.ranking(**view)
    telling = view.get("intervals", True) and not search
    note = leaders_note(fit, table, view) if telling else None
    tied = standing.tied_for_first(fit, table, view.get("type"))
    leaders = frozenset(table["entity"][tied])
    known = standing.standing_note(fit, table, tied) if telling else None
    if previous is not None:
        before = _earlier_list(fit, previous, asked, against)
        table = changes.with_changes(fit, table, previous, before, view.get("type"))
        notes.append(changes.changes_note(table))
    elsewhere = table[:0]
    if search:
        hits = named_like(fit, search)
        table = table[table["entity"].isin(hits)].reset_index(drop=True)
        elsewhere = fit.ranking(among=hits - set(table["entity"]), scale=view.get("scale"))
    if top is not None and top < 0:
        raise SettingError(f"top cannot be negative, and is {top}.")
    table = table[:top]
    if played is not None:
        table = table.assign(
            **{str(key): column.to_numpy() for key, column in record.loc[table["entity"]].items()}
        )
    if against is not None:
        table = table.assign(**_against(fit, question, list(table["entity"]), against))
    if search and fit.games is not None:
        notes += _places_named(fit, played or Appearances.of(fit.games), search)
    if played is not None and not listed.any():
        notes += _ways_out(fit, played, question)
    return Shortlist(
        table=table,
        total=int(listed.sum()),
        question=question,
        against=against,
        notes=tuple(notes),
        leaders_note=note,
        tied=leaders,
        standing_note=known,
        fewest=fewest,
        elsewhere=elsewhere.drop(columns="rank"),
    )


def _resting_on_all(fit: Fit, question: Question) -> str:
    contests = fit.about.words.contests
    flags = " ".join(
        f"--only {shlex.quote(f'{key}={value}')}"
        for key, values in question.where.items()
        for value in values
    )
    return (
        f"--where chooses who is listed and their record; scores rest on all {contests}. "
        f"To rank by these {contests} alone, fit with {flags}."
    )


def _earlier_list(
    fit: Fit, previous: Fit, asked: dict[str, Any], against: str | None
) -> pd.DataFrame:
    """The answer of the earlier edition to the same question."""
    previous = changes.shown_alike(fit, previous)
    opponent = against if against in previous.spellings else None
    try:
        return shortlist(previous, against=opponent, **asked).table
    except SettingError as error:
        raise SettingError(f"The previous model cannot answer this. {error}") from None


def _record(fit: Fit, played: Appearances, question: Question) -> pd.DataFrame:
    chosen = np.flatnonzero(question.chosen(played))
    names = played.games.entities
    entity = played.entity[chosen]
    record: dict[str, Any] = played.tally(chosen, entity, len(names))
    if played.games.series is not None:
        record[fit.about.words.series] = played.count_series(chosen, entity, len(names))
    return pd.DataFrame(record, list(names))


def _against(fit: Fit, question: Question, names: Sequence[str], opponent: str) -> dict[str, Any]:
    """With no side in the question, the chance is for a neutral contest."""
    columns: dict[str, Any] = {"p_against": np.zeros(len(names))}
    if names:
        on_b = question.on_a is False
        size = len(names)
        context = {**implied(fit, question.where), **known_context(fit, question.where)}
        sides = np.arange(size), np.full(size, size)
        games = bare_games(
            [*names, opponent],
            sides[on_b],
            sides[not on_b],
            [question.topic.type if question.topic else any_type(fit)],
            neutral=np.full(size, question.on_a is None),
            attributes={key: attribute_column([value] * size) for key, value in context.items()},
        )
        p_a = fit.predict(games)
        columns["p_against"] = 1 - p_a if on_b else p_a
    if fit.games is not None:
        played = Appearances.of(fit.games)
        entities = pd.Index(fit.games.entities)
        met, share = played.meetings(fit.games.entities.index(opponent))
        record = played.tally(met, played.entity[met], len(entities), share)
        rows = entities.get_indexer(pd.Index(names))
        columns |= {"meetings": record["games"][rows], "meetings_won": record["wins"][rows]}
    return columns


def _places_named(fit: Fit, played: Appearances, search: str) -> list[str]:
    """A search looks in names alone, which someone who types a place does not expect."""
    return [
        f"A search looks in names. For those with {fit.about.words.contests} there, use "
        f"--where {shlex.quote(f'{key}={value}')}."
        for key in played.places(fit.about.places)
        for value in sorted(set(played.values(key)[1]))
        if folded(value) == folded(search)
    ][:1]


def _ways_out(fit: Fit, played: Appearances, question: Question) -> list[str]:
    """For an empty list: how many contests there would be with one condition fewer."""
    wider = {
        "--type": attrs.evolve(question, topic=None),
        "--side": attrs.evolve(question, on_a=None),
        "--since": attrs.evolve(question, since=None),
    }
    for key in question.where:
        rest = {other: values for other, values in question.where.items() if other != key}
        wider[f"--where {key}"] = attrs.evolve(question, where=rest)
    counts = {
        flag: len(np.unique(played.row[other.chosen(played)]))
        for flag, other in wider.items()
        if other != question
    }
    ways = [f"{number:,} without {flag}" for flag, number in counts.items() if number]
    if not ways or question.chosen(played).any():
        return []
    return [f"There are no such {counted(fit)}, but {', and '.join(ways)}."]
