"""The roles that parties have, read through misspellings."""

from __future__ import annotations

import re

from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extractOne

from pairrank_legal.counsel.cleaning import fold
from pairrank_legal.counsel.memo import memo

PLAINTIFF, DEFENDANT, OTHER, UNKNOWN = "plaintiff", "defendant", "other", "unknown"

# The paper clusters roles at a distance under 2.7, which still parts appellant from appellee.
_MAX_EDITS = 2
_ROLES = (
    *(PLAINTIFF, DEFENDANT, "petitioner", "respondent", "appellant", "appellee", "intervenor"),
    *(
        "libellant",
        "libellee",
        "complainant",
        "claimant",
        "garnishee",
        "objector",
        "creditor",
        "applicant",
    ),
)
_STEMS = {role[:8]: role for role in _ROLES}
# Too short, or too near to common words, to be matched loosely.
_EXACT = {
    **{role: role for role in ("movant", "debtor", "trustee", "relator", "amicus", "receiver")},
    "amici": "amicus",
    "nonparty": "nonparty",
    "pltf": PLAINTIFF,
    "plff": PLAINTIFF,
    "deft": DEFENDANT,
}
#: A word that opens with none of these is hardly a role, and need not be measured against them.
ROLE_OPENINGS = frozenset(role[:4] for role in (*_ROLES, *_EXACT, "counter", "cross"))
# Two edits leave at least one third of a word whole.
_ROLE_PART = re.compile(
    "|".join(r[n * len(r) // 3 : (n + 1) * len(r) // 3] for r in _ROLES for n in range(3))
)
_LOOKALIKES = frozenset({"dependent", "complaint", "appellate", "petition", "credit", "editor"})
_WORD = re.compile(r"[a-z]+")
_SECOND_HAND = re.compile(r"counter|cross|third|fourth")


@memo
def role_of(word: str) -> str | None:
    """The role that a lower-case word names, if any."""
    word = word.removesuffix("s") if word != "amicus" else word
    if word in _EXACT or word in _LOOKALIKES or len(word) < 7:
        return _EXACT.get(word)
    if not _ROLE_PART.search(word):
        return None
    nearest = extractOne(word, _ROLES, scorer=Levenshtein.distance, score_cutoff=_MAX_EDITS)
    if nearest and (nearest[1] < _MAX_EDITS or len(nearest[0]) > 8):
        return nearest[0]
    # A slash between two roles is often read as a letter: "PlaintifPCounter".
    if (role := _STEMS.get(word[:8])) and len(word) > len(role) + 3:
        return role
    if _SECOND_HAND.match(word) and word.endswith((PLAINTIFF, DEFENDANT, "claimant")):
        return "counterparty"
    return None


@memo
def roles_in(party: str) -> tuple[str, ...]:
    """The roles named in this text, in order. A role in a later claim is ``counterparty``."""
    roles: list[str] = []
    second_hand = False
    for word in _WORD.findall(fold(party).replace("non party", "nonparty")):
        role = role_of(word)
        if role:
            roles.append("counterparty" if second_hand else role)
        goes_on = second_hand and word in ("party", "claim")
        second_hand = not role and (goes_on or bool(_SECOND_HAND.match(word)))
    if "amicus" in roles:  # "amici in support of plaintiffs" are not plaintiffs
        return tuple(roles[: roles.index("amicus") + 1])
    return tuple(roles)


def side_of(roles: tuple[str, ...]) -> str:
    """``plaintiff`` or ``defendant``, whichever is named first; else ``other`` or ``unknown``."""
    for role in roles:
        if role in (PLAINTIFF, DEFENDANT):
            return role
    return OTHER if roles else UNKNOWN
