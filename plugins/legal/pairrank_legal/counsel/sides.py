"""From a case's list of attorneys to the entities on each side."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable
from functools import lru_cache

import attrs

from pairrank import Mention
from pairrank_legal.counsel.cleaning import clean
from pairrank_legal.counsel.context import context_of
from pairrank_legal.counsel.line import Appearance, appearances_in
from pairrank_legal.counsel.mentions import mentions_of
from pairrank_legal.counsel.offices import LAWYER, PRO_SE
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
_ROLE_WORDS = re.compile(
    r"(?i)^(?:\W|\b(?:the|and|all|pro.se|third.party|counter(?:claim)?|cross|(?:plaintiff|defendant"
    r"|petitioner|respondent|appellant|appellee|claimant|intervenor|movant|relator)s?)\b)+"
)
_LONGEST_PARTY = 60
_COMMON_WORDS = frozenset(
    terms_of("""
    et al the of and for in inc llc lp llp ltd co corp corporation company group pro se as an
    plaintiff plaintiffs defendant defendants individually behalf on all others jr sr
    """)
)


@attrs.frozen
class CaseCounsel:
    """Each side's counsel, and the `context_of` the case that they show.

    ``parties`` is what the lines tell of who was on each side, if they name anyone.
    """

    defendants: tuple[Mention, ...]
    plaintiffs: tuple[Mention, ...]
    attributes: dict[str, float | str]
    parties: str = ""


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
    sides = [_by_roles(appearance.roles) for appearance in appearances]
    if None in sides:
        _fill_by_party(appearances, sides, caption)
        _fill_by_order(appearances, sides)
    practices: dict[str | None, list[Practice]] = {DEFENDANT: [], PLAINTIFF: [], None: []}
    roles: set[str] = set()
    pro_se = set()
    for appearance, side in zip(appearances, sides, strict=True):
        practices[side] += appearance.practices
        roles.update(appearance.roles)
        if appearance.pro_se:
            pro_se.add(side)
    defendants, with_defendants = side_mentions(practices[DEFENDANT], DEFENDANT in pro_se)
    plaintiffs, with_plaintiffs = side_mentions(practices[PLAINTIFF], PLAINTIFF in pro_se)
    others = mentions_of(practices[None]) if practices[None] else ()
    context = context_of(defendants + with_defendants, plaintiffs + with_plaintiffs, roles, others)
    return CaseCounsel(defendants, plaintiffs, context, _parties(appearances, sides))


def _parties(appearances: list[Appearance], sides: list[str | None]) -> str:
    named: dict[str, str] = {}
    for appearance, side in zip(appearances, sides, strict=True):
        party = appearance.party.partition(",")[0] if appearance.pro_se else appearance.party
        party = _ROLE_WORDS.sub("", party)
        if side and party and side not in named:
            named[side] = textwrap.shorten(party, _LONGEST_PARTY, placeholder=" …")
    return "; ".join(f"{side}: {named[side]}" for side in (PLAINTIFF, DEFENDANT) if side in named)


@lru_cache(maxsize=1 << 10)
def _by_roles(roles: tuple[str, ...]) -> str | None:
    for table in _SIDES:
        if sides := {table[role] for role in roles if role in table}:
            return sides.pop() if len(sides) == 1 else None
    return None


def _fill_by_party(appearances: list[Appearance], sides: list[str | None], caption: str) -> None:
    halves = _VERSUS.split(clean(caption), maxsplit=1) if caption else []
    parties = [_words(half) for half in halves]
    for place, appearance in enumerate(appearances):
        if not appearance.roles:
            sides[place] = _by_party(appearance, parties)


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


def side_mentions(
    practices: list[Practice], pro_se: bool
) -> tuple[tuple[Mention, ...], tuple[Mention, ...]]:
    """Those who stand for a side, and its other counsel.

    Its named practices stand for it; failing those its posts, its lawyers, or its lack of counsel.
    """
    if not practices:
        return (_NO_COUNSEL,) * pro_se, ()
    chosen = [practice for practice in practices if practice.named]
    if len(chosen) == len(practices):
        return mentions_of(chosen), ()
    chosen = chosen or [practice for practice in practices if practice.kind != LAWYER] or practices
    taken = set(chosen)
    return mentions_of(chosen), mentions_of([each for each in practices if each not in taken])
