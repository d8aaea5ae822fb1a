"""What a case's counsel show of the case itself, whoever they are."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache

from pairrank import Mention
from pairrank_legal.counsel.mentions import places_in
from pairrank_legal.counsel.offices import LAWYER, PRO_SE
from pairrank_legal.counsel.places import Place
from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF

_SIDES = frozenset({PLAINTIFF, DEFENDANT})
_PLAINTIFF_KEYS, _DEFENDANT_KEYS = (
    [f"{side}_{key}" for key in ("lawyers", "firms", "states", "counsel")]
    for side in (PLAINTIFF, DEFENDANT)
)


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
    places = [
        _add_side(context, _PLAINTIFF_KEYS, plaintiffs),
        _add_side(context, _DEFENDANT_KEYS, defendants),
    ]
    context["roles"] = _joined(frozenset(roles) - _SIDES)
    rest = (
        [place for mention in others for place in places_in(mention.attributes)] if others else ()
    )
    city, state = _likeliest(places[0], places[1], tuple(rest))
    if state:
        context["state"] = state
    if city:
        context["city"] = city
    return context


def _add_side(
    context: dict[str, float | str], keys: Sequence[str], side: Sequence[Mention]
) -> tuple[Place, ...]:
    """Add one side's numbers and kinds, and give its places."""
    lawyers: set[str] = set()
    places: list[Place] = []
    kinds: list[str] = []
    for mention in side:
        lawyers.update(mention.members)
        places += places_in(mention.attributes)
        kinds.append(mention.kind)
    context[keys[0]] = float(len(lawyers))
    context[keys[1]], context[keys[3]] = _firms_and_kinds(tuple(kinds))
    context[keys[2]] = float(len({state for _, state in places if state}))
    return tuple(places)


@lru_cache(maxsize=1 << 10)
def _firms_and_kinds(kinds: tuple[str, ...]) -> tuple[float, str]:
    return float(sum(kind not in (LAWYER, PRO_SE) for kind in kinds)), _joined(frozenset(kinds))


@lru_cache(maxsize=1 << 10)
def _joined(words: frozenset[str]) -> str:
    return "+".join(sorted(words)) or "none"


def _likeliest(ours: Sequence[Place], theirs: Sequence[Place], rest: Sequence[Place]) -> Place:
    """Where the court sat, as far as counsel show it.

    Each side needs counsel near the court, so places that both name come first. Among the rest it
    is the commonest city of the commonest state, and in a tie the first.
    """
    shared = set(ours).intersection(theirs)
    if len(shared) == 1 and all(place := shared.pop()):
        return place
    places = [place for place in (*ours, *theirs, *rest) if place[1]]
    if len(places) < 2:
        return places[0] if places else ("", "")
    both = {state for _, state in ours}.intersection([state for _, state in theirs]) - {""}
    state = _commonest([its for _, its in places if not both or its in both])
    there = [place for place in places if place[0] and place[1] == state]
    return _commonest([p[0] for p in there if p in shared] or [p[0] for p in there]), state


def _commonest(names: list[str]) -> str:
    distinct = dict.fromkeys(names)
    return max(distinct, key=names.count) if len(distinct) > 1 else next(iter(distinct), "")
