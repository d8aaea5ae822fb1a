"""What the model knows of a case besides its firms. All of it is known before the decision."""

from __future__ import annotations

from pairrank import Count, Group, Members, ScoresByType, Term

_SIDES = ("plaintiff", "defendant")


def legal_terms() -> list[Term]:
    """The terms that ``--no-context`` leaves out. One that the records cannot inform stays idle."""
    groups = ["subject", "court", "judge", "state", "city", "roles"]
    return [
        Members(),
        ScoresByType(),
        *(Group(name, optional=True) for name in groups),
        *(Group(f"{s}_counsel", optional=True, label=f"{s}'s kind of counsel") for s in _SIDES),
        *(
            Count(f"{side}_{what}", label=f"{side}'s number of {what}")
            for side in _SIDES
            for what in ("lawyers", "firms", "states")
        ),
    ]
