"""Trials and appeals from all sources: which of them are wanted, and each counted once."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Sequence

import attrs

from pairrank import Contest, Context, DataWarning
from pairrank_legal.lawsuits.appeals import as_appeals, is_an_appellate_opinion
from pairrank_legal.lawsuits.grouping import is_a_sheets
from pairrank_legal.lawsuits.refining import as_lawsuits
from pairrank_legal.records.courts import (
    APPEAL,
    CIRCUIT,
    DISTRICT,
    LEVEL,
    STATE,
    TRIAL,
    asked_systems,
    warn_of_unread,
)

# In this many years, most of a firm's lawyers have been replaced.
_CAREER = 25
_FADING = ("dynamic", "elo")


def refined(contests: Sequence[Contest], context: Context) -> Sequence[Contest]:
    """The contests of the chosen courts. Beside an appeal, a trial gets its `LEVEL` too."""
    contests = _of_the_chosen_courts(contests, context)
    appeals = [contest for contest in contests if is_an_appellate_opinion(contest)]
    others = [contest for contest in contests if not is_an_appellate_opinion(contest)]
    # The paper counts every opinion as a case of its own.
    if context.settings.preset != "paper":
        if others:
            others = as_lawsuits(others, context.funnel, predicting=context.predicting)
        if appeals:
            appeals = as_appeals(appeals, context.funnel, predicting=context.predicting)
    if appeals or context.predicting or any(c.attributes.get(LEVEL) == APPEAL for c in others):
        others = [
            c
            if LEVEL in c.attributes
            else attrs.evolve(c, attributes={**c.attributes, LEVEL: TRIAL})
            for c in others
        ]
    if not context.predicting and context.settings.model not in _FADING:
        _warn_of_a_long_record(others + appeals)
    return others + appeals


def _warn_of_a_long_record(contests: Sequence[Contest]) -> None:
    """Appeals are printed from the nineteenth century on."""
    decided = [c for c in contests if c.date and c.outcome is not None]
    years = {c.date.year for c in decided if c.date}
    if (
        any(c.attributes.get(LEVEL) == APPEAL for c in decided)
        and max(years) - min(years) > _CAREER
    ):
        warnings.warn(
            f"These cases run from {min(years)} to {max(years)}, and old ones count as much as "
            "new. A score sums up a firm's whole record, and is not its present form. With "
            "--model dynamic, old cases fade.",
            DataWarning,
            stacklevel=2,
        )


def _of_the_chosen_courts(contests: Sequence[Contest], context: Context) -> Sequence[Contest]:
    """Each source has chosen among its own records. Only here are they all seen together."""
    systems = list(map(_system, contests))
    counts = Counter(systems)
    asked = asked_systems(context.settings.options.get("courts"))
    if asked is None and (DISTRICT not in counts or context.predicting):
        return contests
    unwanted = counts.keys() - (asked or {DISTRICT}) - {""}
    if not unwanted:
        return contests
    if asked is None:
        warn_of_unread(counts)
    kept = [c for c, system in zip(contests, systems, strict=True) if system not in unwanted]
    stage = context.funnel.stage("of the chosen courts", "cases")
    stage.keep(len(kept))
    stage.drop("another court", len(contests) - len(kept))
    return kept


def _system(contest: Contest) -> str:
    """A matter sheet may be of any court, and is always read."""
    if is_a_sheets(contest):
        return ""
    if contest.attributes.get(LEVEL) != APPEAL:
        return DISTRICT
    return STATE if contest.attributes.get("state") else CIRCUIT
