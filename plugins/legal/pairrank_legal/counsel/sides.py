"""From a case's list of attorneys to the entities on each side."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from pairrank import Mention
from pairrank_legal.counsel.cleaning import clean, letters
from pairrank_legal.counsel.line import Appearance, appearances_in
from pairrank_legal.counsel.offices import FIRM, GOVERNMENT, LAWYER, PRO_SE, is_generic
from pairrank_legal.counsel.people import lawyer_key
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


def sides_of(
    attorneys: Iterable[str], caption: str = ""
) -> tuple[tuple[Mention, ...], tuple[Mention, ...]]:
    """The defendant's and the plaintiff's counsel, each name once a side.

    A line's side comes from its role, else from its party's place in the caption, else from the
    order of the lines. Counsel for amici, intervenors and the like are on neither side.
    """
    appearances = [appearance for line in attorneys for appearance in appearances_in(line)]
    halves = _VERSUS.split(clean(caption), maxsplit=1) if caption else []
    parties = [_words(half) for half in halves]
    sides = [_by_role(each) if each.roles else _by_party(each, parties) for each in appearances]
    _fill_by_order(appearances, sides)
    found: dict[str | None, list[Appearance]] = {DEFENDANT: [], PLAINTIFF: [], None: []}
    for appearance, side in zip(appearances, sides, strict=True):
        found[side].append(appearance)
    return _mentions(found[DEFENDANT]), _mentions(found[PLAINTIFF])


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


def _mentions(appearances: list[Appearance]) -> tuple[Mention, ...]:
    """A side's named practices; failing those its posts, its lawyers, or its lack of counsel."""
    practices = [practice for appearance in appearances for practice in appearance.practices]
    chosen = (
        [practice for practice in practices if practice.named]
        or [practice for practice in practices if practice.kind != LAWYER]
        or practices
    )
    if not chosen and any(appearance.pro_se for appearance in appearances):
        return (_NO_COUNSEL,)
    found: dict[str, tuple[str, set[str]]] = {}
    for practice in chosen:
        _, evidence = found.setdefault(_name(practice), (practice.kind, set()))
        evidence.update(map(_lawyer_evidence, practice.lawyers))
        if practice.city:
            evidence.add(f"city:{letters(practice.city)}")
    return tuple([Mention(name, kind, tuple(sorted(seen))) for name, (kind, seen) in found.items()])


@lru_cache(maxsize=1 << 17)
def _lawyer_evidence(lawyer: str) -> str:
    return f"lawyer:{lawyer_key(lawyer)}"


def _name(practice: Practice) -> str:
    """The name, with its place where many offices bear it."""
    if practice.kind in (FIRM, LAWYER) or not practice.state:
        return practice.name
    if practice.kind != GOVERNMENT and not is_generic(terms_of(practice.name)):
        return practice.name
    return f"{practice.name} ({practice.city}{', ' * bool(practice.city)}{practice.state})"
