"""Sheets of appeals, from any country. The respondent stands where a defendant does."""

from __future__ import annotations

import re
from collections.abc import Collection

import attrs

from pairrank import Contest
from pairrank_legal.counsel.cleaning import fold
from pairrank_legal.records.courts import APPEAL, LEVEL
from pairrank_legal.records.endings import SPLIT
from pairrank_legal.sources.matters.columns import DEFENDANT, PLAINTIFF, Layout

KNOWN_ON_APPEAL = (
    "affirmed, reversed, vacated, modified, appeal allowed, allowed in part, appeal dismissed, "
    "withdrawn, appellant, respondent"
)

_SPLIT, _NO_WINNER = "split", "withdrawn"
_APPEAL = re.compile(r"appell(?:ant|ee)", re.IGNORECASE)
_PETITION = re.compile(r"petitioner|applicant", re.IGNORECASE)
# What becomes of the judgment, and so needs no subject.
_OF_THE_JUDGMENT = {
    **dict.fromkeys(("affirmed", "affirm", "affirmance", "confirmed", "confirmation"), DEFENDANT),
    **dict.fromkeys(("reversed", "reverse", "reversal", "vacated", "overturned"), PLAINTIFF),
    **dict.fromkeys(("aside", "quashed", "annulled", "cassation", "infirmation"), PLAINTIFF),
    **dict.fromkeys(("modified", "varied"), _SPLIT),
}
# What becomes of the appeal.
_OF_THE_APPEAL = {
    **dict.fromkeys(("allowed", "granted", "successful", "succeeded", "accueilli"), PLAINTIFF),
    **dict.fromkeys(
        ("denied", "refused", "rejected", "unsuccessful", "failed", "rejet"), DEFENDANT
    ),
}
_PARTLY = frozenset({"part", "partly", "partially", "partial", "partielle"})
_NOT_DECIDED = frozenset(
    {"withdrawn", "abandoned", "discontinued", "moot", "jurisdiction", "untimely", "struck"}
    | {"inadmissible", "irrecevabilite", "desistement"}
)
_THE_APPEAL = frozenset({"appeal", "appeals", "petition", "application"})
_THE_JUDGMENT = frozenset({"judgment", "judgement", "decision", "order", "decree", "award"})
_FILLER = frozenset(
    """
    and the in as with without for of on is was set remanded remitted remand rendered costs
    instructions directions unanimously full per curiam lack want out
    """.split()  # noqa: SIM905
)
_KNOWN = {*_OF_THE_JUDGMENT, *_OF_THE_APPEAL, *_PARTLY, *_NOT_DECIDED, *_THE_APPEAL}
_KNOWN |= {*_THE_JUDGMENT, *_FILLER, "dismissed", "upheld"}


def is_of_appeals(layout: Layout, results: Collection[str]) -> bool:
    """Whether the counsel are an appellant's, or a petitioner's whose cases end as appeals do."""
    headers = [name for side in layout.sides.values() for name in side.firms]
    if any(map(_APPEAL.search, headers)):
        return True
    if any(map(_APPEAL.search, results)):
        return not any("plaintiff" in name.lower() for name in headers)
    on_the_judgment = any(_OF_THE_JUDGMENT.keys() & _words(text) for text in results)
    return on_the_judgment and any(map(_PETITION.search, headers))


def dismissal_is_a_loss(results: Collection[str]) -> bool:
    """Where appeals are "allowed" or "upheld", one that is "dismissed" was lost on its merits.

    In the United States it was never decided, and the loser's word is "affirmed".
    """
    words = [_words(text) for text in results]
    allowed = any("allowed" in each or {"appeal", "upheld"} <= each for each in words)
    return allowed and any("dismissed" in each for each in words)


def as_at_trial(text: str, *, dismissed_is_lost: bool = False) -> str:
    """An appeal's result in the words of a trial's. Any other text is left as it is."""
    words = _words(text)
    if not words or not words <= _KNOWN:
        return text
    if words & _NOT_DECIDED:
        return text if words & {*_OF_THE_JUDGMENT, *_OF_THE_APPEAL} else _NO_WINNER
    said = {_OF_THE_JUDGMENT[word] for word in words & _OF_THE_JUDGMENT.keys()}
    said |= {_OF_THE_APPEAL[word] for word in words & _OF_THE_APPEAL.keys()}
    if "upheld" in words:
        # An appeal that is upheld is won, and a judgment that is upheld stands.
        if bool(words & _THE_APPEAL) == bool(words & _THE_JUDGMENT):
            return text
        said.add(PLAINTIFF if words & _THE_APPEAL else DEFENDANT)
    if "dismissed" in words and not said:
        return DEFENDANT if dismissed_is_lost else _NO_WINNER
    if not said:
        return PLAINTIFF if words & {"remanded", "remitted"} else text
    lost_in_parts = said == {DEFENDANT} and "dismissed" in words
    return _SPLIT if len(said) > 1 or (words & _PARTLY and not lost_in_parts) else said.pop()


def as_an_appeal(contest: Contest) -> Contest:
    """The matter with its level, and what is known of each side under that side's name.

    A mixed result is half a win for each, as it is in an opinion.
    """
    attributes = {
        re.sub(r"^plaintiff_", "appellant_", re.sub(r"^defendant_", "appellee_", name)): value
        for name, value in contest.attributes.items()
    }
    outcome = 0.5 if attributes.get("ending") == SPLIT else contest.outcome
    return attrs.evolve(contest, outcome=outcome, attributes={**attributes, LEVEL: APPEAL})


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", fold(text)))
