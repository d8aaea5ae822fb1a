"""What the model knows of a case besides its firms. All of it is known before the decision."""

from __future__ import annotations

from pairrank import Count, Group, Meetings, Members, Officials, ScoresBy, ScoresByType, Term
from pairrank_legal.records.courts import LEVEL

# Each learned width costs time, so the lesser ones are fixed. They are in log odds, and were chosen
# by forecasts within the training years of the public table.
_PLACE, _ROLES, _PLAINTIFFS_COUNSEL = 0.2, 0.5, 0.4
# Government offices mostly defend, so their kind's mean score already says most of this.
_DEFENDANTS_COUNSEL = 0.1
# An appellee's advantage has nothing to do with a defendant's.
_LEVEL = 1.5
_SIDES = ("plaintiff", "defendant")


def legal_terms() -> list[Term]:
    """The terms that ``--no-context`` leaves out. One that the records cannot inform stays idle."""
    return [
        Members(label="lawyers"),
        ScoresByType(),
        Meetings(),
        *(Group(name, optional=True) for name in ("subject", "court", "judge", "state")),
        Group("state", by_type=True, optional=True, width=_PLACE),
        Group("city", optional=True, width=_PLACE),
        Group("roles", optional=True, width=_ROLES, label="other parties' roles"),
        _counsel("plaintiff", _PLAINTIFFS_COUNSEL),
        _counsel("plaintiff", _PLAINTIFFS_COUNSEL, by_type=True),
        _counsel("defendant", _DEFENDANTS_COUNSEL),
        *(Count(f"{side}_lawyers", label=f"{side}'s number of lawyers") for side in _SIDES),
        *(Count(f"{side}_states", label=f"states of the {side}'s lawyers") for side in _SIDES),
        *_on_appeal(),
    ]


def _on_appeal() -> list[Term]:
    """The widths here are judgments: no public record of appeals is dense enough to choose them."""
    sides = ("appellant", "appellee")
    return [
        ScoresBy(LEVEL),
        Group(LEVEL, optional=True, width=_LEVEL),
        Officials("panel", within="court"),
        Group("appellant_was", optional=True, width=_PLACE, label="the appellant's role below"),
        _counsel("appellant", _PLAINTIFFS_COUNSEL),
        _counsel("appellee", _DEFENDANTS_COUNSEL),
        *(Count(f"{side}_lawyers", label=f"{side}'s number of lawyers") for side in sides),
    ]


def _counsel(side: str, width: float, *, by_type: bool = False) -> Term:
    label = f"{side}'s kind of counsel" + " by type" * by_type
    return Group(f"{side}_counsel", by_type=by_type, optional=True, width=width, label=label)
