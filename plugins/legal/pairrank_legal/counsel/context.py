"""What a case's counsel show of the case itself, whoever they are."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence

from pairrank import Mention
from pairrank_legal.counsel.mentions import places_in
from pairrank_legal.counsel.offices import LAWYER, PRO_SE
from pairrank_legal.counsel.places import Place
from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF

_KEYS = [
    [f"{side}_{key}" for key in ("lawyers", "firms", "states", "counsel")]
    for side in (PLAINTIFF, DEFENDANT)
]


def context_of(
    defendants: Sequence[Mention],
    plaintiffs: Sequence[Mention],
    roles: Iterable[str] = (),
    others: Sequence[Mention] = (),
) -> dict[str, float | str]:
    """The attributes of a case that follow from its counsel.

    Parameters
    ----------
    defendants, plaintiffs
        Each side's counsel.
    roles
        The roles of all the parties.
    others
        Counsel on neither side. Only their places count.

    Returns
    -------
    dict
        ``state`` and ``city``: the commonest, where any is given. ``roles``: those besides
        plaintiff and defendant. For each side, as in ``plaintiff_lawyers``, the numbers of
        ``lawyers``, ``firms`` (offices included) and ``states``, and the kinds of ``counsel``.
        Several roles or kinds are sorted and joined by ``+``; ``none`` stands for none.

    Examples
    --------
    >>> context_of([Mention("Roe & Doe", "firm")], [], ["amicus"])["defendant_counsel"]
    'firm'
    """
    context: dict[str, float | str] = {}
    places: list[list[Place]] = []
    for (lawyers, firms, states, counsel), side in zip(
        _KEYS, (plaintiffs, defendants), strict=True
    ):
        kinds = [mention.kind for mention in side]
        places.append([place for mention in side for place in places_in(mention) if place[1]])
        context[lawyers] = float(len({name for mention in side for name in mention.members}))
        context[firms] = float(len(kinds) - kinds.count(LAWYER) - kinds.count(PRO_SE))
        context[states] = float(len({state for _, state in places[-1]}))
        context[counsel] = _joined(set(kinds))
    context["roles"] = _joined(set(roles) - {PLAINTIFF, DEFENDANT})
    places.append([place for mention in others for place in places_in(mention) if place[1]])
    if state := _commonest([[state for _, state in side] for side in places]):
        context["state"] = state
        if city := _commonest([[c for c, its in side if c and its == state] for side in places]):
            context["city"] = city
    return context


def _joined(words: set[str]) -> str:
    return sys.intern("+".join(sorted(words))) or "none"


def _commonest(sides: list[list[str]]) -> str:
    """The commonest of those that both sides name, else of all; in a tie, the plaintiff's.

    Each side needs counsel near the court, so a place that they share is likeliest to be its own.
    """
    shared = set(sides[0]).intersection(sides[1])
    if len(shared) == 1:
        return shared.pop()
    counts: dict[str, int] = {}
    for side in sides:
        for name in side:
            if not shared or name in shared:
                counts[name] = counts.get(name, 0) + 1
    return max(counts, key=counts.__getitem__, default="")
