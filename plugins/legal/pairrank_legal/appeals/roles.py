"""What a party's roles say of its side in an appeal."""

from __future__ import annotations

import re
from typing import NamedTuple

from pairrank_legal.counsel.cleaning import fold
from pairrank_legal.counsel.memo import memo
from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF, roles_in

APPELLANT, APPELLEE, AMICUS = "appellant", "appellee", "amicus"
PETITIONER, RESPONDENT = "petitioner", "respondent"
OPPOSITE = {
    APPELLANT: APPELLEE,
    APPELLEE: APPELLANT,
    PLAINTIFF: DEFENDANT,
    DEFENDANT: PLAINTIFF,
    PETITIONER: RESPONDENT,
    RESPONDENT: PETITIONER,
}

_ON_APPEAL = {APPELLANT: APPELLANT, PETITIONER: APPELLANT, "relator": APPELLANT}
_ON_APPEAL |= {APPELLEE: APPELLEE, RESPONDENT: APPELLEE}
_BELOW = {PLAINTIFF: PLAINTIFF, "complainant": PLAINTIFF, "libellant": PLAINTIFF}
_BELOW |= {"claimant": PLAINTIFF, DEFENDANT: DEFENDANT, "libellee": DEFENDANT}
_RESPELT = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=[a-z])- ?(?=(?:lants?|lees?|pell\w+|dents?|ents?|ers?|tiffs?|ants?)\b)", ""),
        # Mending broken words also joins "plaintiff-cross appellant".
        (r"(?<=[a-z]{4})(?=(?:cross|counter)\W)", " "),
        (r"(?<=[a-z]{4})(?<!cross)(?=appell|respondent|petitioner)", " "),
        (r"cross\W*(?:plaintiff|defendant)s? in error", ""),
        (r"plaintiffs?.in.error", APPELLANT),
        (r"defendants?.in.error", APPELLEE),
        (r"real part(?:y|ies)(?: in interest)?", APPELLEE),
        (r"applicant", PETITIONER),
        (r"friends? of the court", AMICUS),
    )
]
_ON_REVIEW = re.compile(r"(petitioner|respondent)s? on (?:review|cert)")


class Standing(NamedTuple):
    """``side`` is certain. ``role`` is that in the court below, or a bare petitioner or respondent,
    which can be either. A party that ``petitions`` brought an earlier appeal to a higher court.
    """

    side: str = ""
    role: str = ""
    petitions: bool = False


@memo
def standing_of(party: str) -> Standing:
    """Read a text such as "Plaintiffs-Appellees/Cross-Appellants". Cross-appeals do not count."""
    text = fold(party)
    for pattern, replacement in _RESPELT:
        text = pattern.sub(replacement, text)
    roles = roles_in(text)
    if AMICUS in roles:
        return Standing(AMICUS)
    if on_review := _ON_REVIEW.search(text):
        return Standing(_ON_APPEAL[on_review[1]], petitions=on_review[1] == PETITIONER)
    named = list(dict.fromkeys(role for role in roles if role in _ON_APPEAL or role in _BELOW))
    below = next((_BELOW[role] for role in named if role in _BELOW), "")
    above = [role for role in named if role in _ON_APPEAL]
    if not above:
        return Standing(role=below)
    if len(above) == 1:
        if not below and above[0] in (PETITIONER, RESPONDENT):
            return Standing(role=above[0])
        return Standing(_ON_APPEAL[above[0]], below, above[0] == PETITIONER)
    # "Defendant-Respondent-Petitioner" lost the first appeal, and brings this one.
    if above[-1] == PETITIONER:
        return Standing(APPELLANT, below, petitions=True)
    # "Respondent-Appellant" gives the role below first; "Respondent/Plaintiff-Appellant" does not.
    if not below and above[0] in (PETITIONER, RESPONDENT):
        return Standing(_ON_APPEAL[above[1]], above[0])
    return Standing(_ON_APPEAL[above[0]], below, above[0] == PETITIONER)
