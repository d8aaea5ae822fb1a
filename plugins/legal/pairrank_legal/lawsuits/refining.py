"""The contests of all sources, with each lawsuit counted once and each judge under one name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import attrs

from pairrank import Contest, Funnel, Mention
from pairrank_legal.lawsuits.corrections import Corrections
from pairrank_legal.lawsuits.grouping import group_lawsuits, is_a_sheets
from pairrank_legal.lawsuits.repeats import without_repeats
from pairrank_legal.records.endings import ENDINGS
from pairrank_legal.records.judges import fullest_names

STAGE, ENDINGS_STAGE = "behind these cases", "by how they ended"


def as_lawsuits(
    contests: Sequence[Contest], funnel: Funnel, *, predicting: bool = False
) -> list[Contest]:
    """The contests with their lawsuit as ``series``. The funnel counts lawsuits and their endings.

    When predicting, every record gets its forecast, though another be of the same lawsuit.
    """
    corrections = Corrections(funnel)
    contests = contests if predicting else corrections.by_id(contests)
    judges = fullest_names(filter(None, map(_judge, contests)))
    refined = []
    for contest, lawsuit in zip(contests, group_lawsuits(contests), strict=True):
        attributes, judge = contest.attributes, _judge(contest)
        if judge and judges[judge] != judge[1]:
            attributes = {**attributes, "judge": judges[judge]}
        refined.append(attrs.evolve(contest, series=lawsuit, attributes=attributes))
    if not predicting:
        refined = corrections.by_lawsuit(refined)
        corrections.report(len(refined))
    refined = without_repeats(refined, funnel, same_id_only=predicting)
    _count(refined, funnel)
    return list(map(_with_unknown_side, refined))


def _with_unknown_side(contest: Contest) -> Contest:
    """A sheet may not say who the opponent was. A court's record without one had none."""
    if (contest.a and contest.b) or not is_a_sheets(contest):
        return contest
    unknown = [Mention.unknown()]
    return attrs.evolve(contest, a=contest.a or unknown, b=contest.b or unknown)


def _count(contests: Sequence[Contest], funnel: Funnel) -> None:
    stage = funnel.stage(STAGE, "lawsuits")
    stage.keep(len({contest.series for contest in contests}))
    if further := len(contests) - stage.kept:
        stage.note("further cases, which share a lawsuit's weight", further)
    origins = Counter(c.attributes.get("origin") for c in contests if c.outcome is not None)
    for origin in filter(None, origins):
        stage.note(f"results: {origin}", origins[origin])
    ended = {c.series: c.attributes["ending"] for c in contests if "ending" in c.attributes}
    endings = Counter(ended.values())
    for ending in filter(endings.get, ENDINGS):
        funnel.stage(ENDINGS_STAGE, "lawsuits").keep(endings[ending])
        funnel[ENDINGS_STAGE].note(ending, endings[ending])


def _judge(contest: Contest) -> tuple[str, str] | None:
    judge = contest.attributes.get("judge")
    return (str(contest.attributes.get("court", "")), str(judge)) if judge else None
