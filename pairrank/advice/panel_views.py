"""A panel as an answer: one side, ranked by one measure, with the sentences that go with it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice.appearances import Appearances
from pairrank.advice.phrases import side_names, the
from pairrank.advice.questions import Question
from pairrank.base.errors import SettingError, unknown_name
from pairrank.games import Games
from pairrank.interface.measure import RATIO, WINS
from pairrank.models.fit import Fit
from pairrank.models.panel.contests import appearances, records
from pairrank.models.panel.record import FEWEST_TO_LEAD, Panel
from pairrank.models.results.ranking import named_like

# Of so many 95 % ranges of equals, about this share miss 1 by chance.
_BY_CHANCE = 0.05
_SURE = 0.95


@attrs.frozen(eq=False, kw_only=True)
class PanelView:
    """Rows of `Panel.ranking`, of which there were ``total`` before the cut."""

    panel: Panel
    measure: str
    side: str
    table: pd.DataFrame
    total: int
    title: str
    verdict: str
    notes: tuple[str, ...]

    def ratio_cells(self) -> dict[str, list[str]]:
        """For each measure, texts such as ``0.80 (0.70-0.95)``."""
        return {
            name: [ratio_text(*row) for row in self.table[[f"{name}_{n}" for n in RATIO]].values]
            for name in self.panel.measures
        }

    def ending_cells(self) -> dict[str, list[str]]:
        """The counts of each ending that these rows have."""
        used = [name for name in self.panel.endings if self.table[name].any()]
        return {name: [f"{count:,}" for count in self.table[name]] for name in used}


def has_ratios(fit: Fit) -> bool:
    """Whether it has a panel with any measure."""
    return fit.panel is not None and bool(fit.panel.measures)


def leads_with_panel(fit: Fit) -> bool:
    """Whether the panel is the first thing to show: it was asked for, or it holds money."""
    if fit.panel is None or fit.about.chosen.get("measure") == WINS:
        return False
    has_amounts = any(not one.measure.is_duration for one in fit.panel.measures.values())
    return has_amounts or fit.measure != WINS


def panel_view(
    fit: Fit,
    *,
    side: str | None = None,
    type: str | None = None,
    since: str | None = None,
    where: Mapping[str, Sequence[str]] | None = None,
    kind: str | None = None,
    min_games: float = 0,
    search: str | None = None,
    top: int | None = None,
) -> PanelView:
    """By the fit's measure or, if that is wins, by the panel's first. Filters are a shortlist's."""
    panel = fit.panel
    if panel is None or not panel.measures:
        raise SettingError("This fit has no amounts or durations.")
    measure = fit.measure if fit.measure != WINS else next(iter(panel.measures))
    words = fit.about.words
    question = Question.of(fit, None, None, side, None, None)
    letter = panel.usual_side if question.on_a is None else "a" if question.on_a else "b"
    rows = panel.table[panel.table["side"] == letter]
    notes = []
    if type or since or where:
        contests = contests_of(panel, "A choice by type, date or place")
        question, chosen = rows_asked_for(fit, contests, type, since, where)
        counts = records(appearances(contests.take(chosen)), panel.noun)
        counts = counts.reindex(
            columns=["side", "entity", panel.noun, *panel.endings], fill_value=0
        )
        kept = rows.drop(columns=[panel.noun, *panel.endings])
        rows = counts.merge(kept, on=["side", "entity"])
        notes.append(f"The endings are those of such {panel.noun}; the ratios rest on all.")
    if kind is not None:
        if kind not in set(panel.table["kind"]):
            raise unknown_name("kind", kind, set(panel.table["kind"]) - {""})
        rows = rows[rows["kind"] == kind]
    rows = rows[rows[f"{measure}_count"] >= min_games]
    table = attrs.evolve(panel, table=rows).ranking(measure, letter)
    verdict = _verdict(panel, measure, table, words.entity)
    notes += _notes(fit, panel, measure, letter, table, len(rows) - len(table))
    total = len(table)
    if search:
        table = table[table["entity"].isin(named_like(fit, search))]
    table = table[:top]
    on_side = the(words.side_a if letter == "a" else words.side_b)
    asked = attrs.evolve(question, on_a=None).in_words(fit)
    return PanelView(
        panel=panel,
        measure=measure,
        side=letter,
        table=with_side_names(fit, table),
        total=total,
        title=f"{len(table):,} of {total:,} {words.entities} for {on_side}{asked}, by {measure}",
        verdict=verdict,
        notes=(*notes, *panel.notes),
    )


def contests_of(panel: Panel, purpose: str) -> Games:
    """The panel's contests, or an error that says why it has none."""
    if panel.contests is None:
        raise SettingError(
            f"{purpose} needs the {panel.noun}, and this model was saved with --no-contests."
        )
    return panel.contests


def rows_asked_for(
    fit: Fit,
    contests: Games,
    type: str | None,
    since: str | None,
    where: Mapping[str, Sequence[str]] | None,
) -> tuple[Question, Any]:
    """The question, understood among contests that need not be the fit's, and their rows."""
    played = Appearances.of(contests)
    among = attrs.evolve(fit, games=contests, types=contests.types)
    question = Question.of(among, played, type, None, since, where)
    return question, np.unique(played.row[question.chosen(played)])


def with_side_names(fit: Fit, table: pd.DataFrame) -> pd.DataFrame:
    """The table with the domain's words in its column ``side``."""
    names = dict(zip("ab", side_names(fit.about.words), strict=True))
    return table.assign(side=table["side"].map(names))


def ratio_text(ratio: float, low: float, high: float) -> str:
    """A ratio with its range, or nothing."""
    return "" if math.isnan(ratio) else f"{ratio:.2f} ({low:.2f}-{high:.2f})"


def in_a_sentence(panel: Panel, measure: str, row: Mapping[Any, Any]) -> str:
    """A row of the panel's table, as in "pays 0.80 times what is usual for such matters"."""
    about = panel.measures[measure].measure
    ratio, low, high = (row[f"{measure}_{name}"] for name in RATIO)
    verb = about.verbs[row["side"] == "b"]
    usual = "as long as" if about.is_duration else "what"
    return (
        f"{verb} {ratio:.2f} times {usual} is usual for such {panel.noun} ({low:.2f} to {high:.2f})"
    )


def _verdict(panel: Panel, measure: str, table: pd.DataFrame, entity: str) -> str:
    if table.empty:
        return f"No {entity} here can be compared by {measure}."
    clear = int(((table["ratio_low"] > 1) | (table["ratio_high"] < 1)).sum())
    if clear <= _BY_CHANCE * len(table) and not table["low"].iloc[0] > 0:
        return f"By {measure}, the differences are no larger than chance would make them."
    first = table.iloc[0].to_dict()
    doubt = (
        "" if first["p_best"] >= _SURE else f" It is only {first['p_best']:.0%} sure to be first."
    )
    return f"{first['entity']} {in_a_sentence(panel, measure, first)}.{doubt}"


def _notes(
    fit: Fit, panel: Panel, measure: str, side: str, table: pd.DataFrame, unrated: int
) -> list[str]:
    words = fit.about.words
    notes = [
        f"A ratio sets a {words.entity}'s {panel.noun} against an average {words.entity}'s result "
        "in the same ones, with a 95% range."
    ]
    if (table[panel.noun] < FEWEST_TO_LEAD).any():
        notes.append(
            f"Those with fewer than {FEWEST_TO_LEAD} {panel.noun} behind the ratio come last."
        )
    if unrated:
        notes.append(f"{unrated:,} more have no ratio for {measure}; panel.csv lists them.")
    return notes
