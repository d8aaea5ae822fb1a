"""From a case's list of attorneys to the entities on each side."""

from __future__ import annotations

import re
from collections.abc import Iterable

import attrs

from pairrank import Mention
from pairrank_legal.counsel.cleaning import clean
from pairrank_legal.counsel.context import context_of
from pairrank_legal.counsel.line import Appearance, appearances_in
from pairrank_legal.counsel.mentions import mention_at, placed_name
from pairrank_legal.counsel.offices import LAWYER, PRO_SE
from pairrank_legal.counsel.places import Place, place_of
from pairrank_legal.counsel.practices import Practice
from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF
from pairrank_legal.counsel.terms import terms_of

_NO_COUNSEL = Mention("Pro se", PRO_SE)
# Whoever brings the matter before the court stands where a plaintiff does.
_SIDES = [
    {PLAINTIFF: PLAINTIFF, DEFENDANT: DEFENDANT},
    {
        **dict.fromkeys(("petitioner", "appellant", "libellant", "complainant"), PLAINTIFF),
        **dict.fromkeys(("relator", "applicant"), PLAINTIFF),
        **dict.fromkeys(("respondent", "appellee"), DEFENDANT),
    },
]
_VERSUS = re.compile(r"\s(?:v|vs|V|VS|versus)\.?\s")
_COMMON_WORDS = frozenset(
    terms_of("""
    et al the of and for in inc llc lp llp ltd co corp corporation company group pro se as an
    plaintiff plaintiffs defendant defendants individually behalf on all others jr sr
    """)
)


@attrs.frozen
class CaseCounsel:
    """Each side's counsel, and the `context_of` the case that they show."""

    defendants: tuple[Mention, ...]
    plaintiffs: tuple[Mention, ...]
    attributes: dict[str, float | str]


def sides_of(
    attorneys: Iterable[str], caption: str = ""
) -> tuple[tuple[Mention, ...], tuple[Mention, ...]]:
    """The defendant's and the plaintiff's counsel, as `counsel_of` finds them."""
    counsel = counsel_of(attorneys, caption)
    return counsel.defendants, counsel.plaintiffs


def counsel_of(attorneys: Iterable[str], caption: str = "") -> CaseCounsel:
    """Read a case's lines of counsel.

    A line's side comes from its role, else from its party's place in the caption, else from the
    order of the lines. Counsel for amici, intervenors and the like are on neither side.

    Parameters
    ----------
    attorneys
        The lines, as the reporter prints them.
    caption
        The case's name, such as ``Doe v. Teapot Works``.

    Returns
    -------
    CaseCounsel
        Each name once a side, with its lawyers and places.

    Examples
    --------
    >>> counsel = counsel_of(["Ann Lee, Roe & Doe LLP, Troy, N.Y., for Plaintiff."])
    >>> counsel.plaintiffs[0].members, counsel.attributes["state"]
    (('Ann Lee',), 'NY')
    """
    appearances = [appearance for line in attorneys for appearance in appearances_in(line)]
    halves = _VERSUS.split(clean(caption), maxsplit=1) if caption else []
    parties = [_words(half) for half in halves]
    sides = [_by_role(each) if each.roles else _by_party(each, parties) for each in appearances]
    _fill_by_order(appearances, sides)
    found: dict[str | None, list[Appearance]] = {DEFENDANT: [], PLAINTIFF: [], None: []}
    for appearance, side in zip(appearances, sides, strict=True):
        found[side].append(appearance)
    defendants, with_defendants = _mentions(found[DEFENDANT])
    plaintiffs, with_plaintiffs = _mentions(found[PLAINTIFF])
    context = context_of(
        defendants + with_defendants,
        plaintiffs + with_plaintiffs,
        {role for appearance in appearances for role in appearance.roles},
        others=[mention for each in _mentions(found[None]) for mention in each],
    )
    return CaseCounsel(defendants, plaintiffs, context)


def _by_role(appearance: Appearance) -> str | None:
    for table in _SIDES:
        if sides := {table[role] for role in appearance.roles if role in table}:
            return sides.pop() if len(sides) == 1 else None
    return None


def _by_party(appearance: Appearance, parties: list[set[str]]) -> str | None:
    if len(parties) != 2:
        return None
    # After a litigant's own name comes a town, which may be in the other party's name.
    words = _words(appearance.party.partition(",")[0] if appearance.pro_se else appearance.party)
    first, second = (len(words & party) for party in parties)
    return None if first == second else PLAINTIFF if first > second else DEFENDANT


def _words(text: str) -> set[str]:
    terms = terms_of(text.replace("U.S.", "United States ").replace(",", " "))
    return {term for term in terms if len(term) > 1} - _COMMON_WORDS


def _fill_by_order(appearances: list[Appearance], sides: list[str | None]) -> None:
    """Reporters list the plaintiff's counsel first. Use that only for a side that has nobody."""
    open_places = [
        place for place, each in enumerate(appearances) if sides[place] is None and not each.roles
    ]
    if not open_places or len(appearances) < 2:
        return
    if PLAINTIFF not in sides and open_places[0] == 0:
        sides[open_places.pop(0)] = PLAINTIFF
    if open_places and (PLAINTIFF in sides) != (DEFENDANT in sides):
        # Several litigants without counsel are often fellow plaintiffs.
        fellows = all(appearance.pro_se for appearance in appearances)
        if not fellows and (DEFENDANT not in sides or len(open_places) == 1):
            sides[open_places[-1]] = PLAINTIFF if DEFENDANT in sides else DEFENDANT


def _mentions(appearances: list[Appearance]) -> tuple[tuple[Mention, ...], tuple[Mention, ...]]:
    """Those who stand for a side, and its other counsel.

    Its named practices stand for it; failing those its posts, its lawyers, or its lack of counsel.
    """
    practices = [practice for appearance in appearances for practice in appearance.practices]
    if not practices:
        return (_NO_COUNSEL,) * any(appearance.pro_se for appearance in appearances), ()
    chosen = [practice for practice in practices if practice.named]
    if len(chosen) == len(practices):
        return _merged(chosen), ()
    chosen = chosen or [practice for practice in practices if practice.kind != LAWYER] or practices
    taken = set(map(id, chosen))
    return _merged(chosen), _merged([each for each in practices if id(each) not in taken])


def _merged(practices: list[Practice]) -> tuple[Mention, ...]:
    """One mention a name, with the lawyers and places of all its entries."""
    found: dict[str, tuple[str, list[str], list[Place]]] = {}
    for practice in practices:
        place = place_of(practice.city, practice.state)
        name = placed_name(practice.name, practice.kind, place)
        _, lawyers, places = found.setdefault(name, (practice.kind, [], []))
        lawyers += practice.lawyers
        places.append(place)
    return tuple([mention_at(name, *details) for name, details in found.items()])
