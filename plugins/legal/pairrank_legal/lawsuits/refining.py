"""The contests of all sources, with each lawsuit counted once and each judge under one name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import attrs

from pairrank import Contest, Funnel
from pairrank_legal.lawsuits.grouping import group_lawsuits
from pairrank_legal.records.judges import fullest_names

STAGE = "behind these cases"


def as_lawsuits(contests: Sequence[Contest], funnel: Funnel) -> list[Contest]:
    """The contests with their lawsuit as ``series``, which the funnel counts."""
    grouping = group_lawsuits(contests)
    stage = funnel.stage(STAGE, "lawsuits")
    stage.keep(len(set(grouping.lawsuits)))
    for rule, count in (("docket", grouping.by_docket), ("lawyers", grouping.by_lawyers)):
        if count:
            stage.note(f"further cases in a lawsuit, known by its {rule}", count)
    origins = Counter(c.attributes.get("origin") for c in contests if c.outcome is not None)
    for origin, count in origins.items():
        if origin:
            stage.note(f"results: {origin}", count)
    judges = fullest_names(filter(None, map(_judge, contests)))
    refined = []
    for contest, lawsuit in zip(contests, grouping.lawsuits, strict=True):
        attributes, judge = contest.attributes, _judge(contest)
        if judge and judges[judge] != judge[1]:
            attributes = {**attributes, "judge": judges[judge]}
        refined.append(attrs.evolve(contest, series=lawsuit, attributes=attributes))
    return refined


def _judge(contest: Contest) -> tuple[str, str] | None:
    judge = contest.attributes.get("judge")
    return (str(contest.attributes.get("court", "")), str(judge)) if judge else None
