"""Who appealed, as the caption and the opening of the opinion say."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pairrank_legal.appeals.orders import INTERMEDIATE_COURT
from pairrank_legal.appeals.roles import APPELLANT, APPELLEE, OPPOSITE, Standing, standing_of
from pairrank_legal.counsel.cleaning import clean, fold
from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF
from pairrank_legal.records.cases import split_caption

_ROLE = r"(?:plaintiff|defendant|appell[ae]|petitioner|respondent|intervenor|relator|real part)\w*"
_ROLES = re.compile(
    rf"\b{_ROLE}(?:(?:\W|and\b|in error|in interest|below|on review|cross|counter|third.party)*"
    rf"{_ROLE})*(?:.in.error| on review)?",
    re.IGNORECASE,
)
_SUBJECT_MATTER = re.compile(
    r"^in (?:re|the matter)\b.*?(?:\d|[a-z]{4})\. (?=.* v\. )", re.IGNORECASE
)
_VERSUS = re.compile(r"\s(?:v|vs|V|VS)\.?\s")
_NO_NAME = frozenset(
    """
    et al the of and for in inc llc lp llp ltd co corp corporation company pro se as an re his her
    individually behalf on all others jr sr matter estate ex rel plaintiff plaintiffs defendant
    defendants appellant appellants appellee appellees petitioner petitioners respondent respondents
    intervenor intervenors cross
    """.split()  # noqa: SIM905
)
_APPEALS = re.compile(
    r"(?<![\w-])(?<!this )(?<!the )(?<!of )(?<!tax )(?<!civil )(?<!criminal )(?<!special )"
    r"(?<!these )(?:(?:now |have |has |then |timely )*(?:appeals?|appealed)\b"
    r"(?=[.,;]| (?:from|as of|of right|by|the|an?|to|that|this|and|his|her|its|their)\b)"
    r"|(?:brings?|brought|prosecutes?|takes?|filed) (?:this|an|the instant) appeal"
    r"|(?:seeks?|sought|petitions? for) review)"
)
_TO_ANOTHER = re.compile(
    r"[^.]{0,40} to (?:the |an? )?(?!this)(?:\w+ ){0,3}(?:court|board|commission)"
)
_APPEAL_BY = re.compile(r"\bappeal (?:is |was )?(?:taken |brought )?(?:by|of) ((?:the )?\w+)")
_A_ROLE = re.compile(
    r"\b(plaintiff|defendant|petitioner|respondent|claimant|employe[er])s?\b(?!['’])"
)
_NO_VERB = re.compile(r"\b(?:on|an|to|of|the|their|his|her|its|for|not|in|s|may|and|both) $")
_FIRST_APPEAL = re.compile(
    rf"{INTERMEDIATE_COURT}[^.]{{0,160}}?\b(?:(reversed|vacated|reversing)|affirmed|affirming|upheld)"
)


class Party(NamedTuple):
    """The telling words of a party's name, and its standing."""

    words: frozenset[str]
    standing: Standing


def words_of(name: str) -> frozenset[str]:
    """The words that tell one party from another."""
    text = fold(name).replace("u.s.", "united states ").replace("-", "").replace("'", "")
    return frozenset(re.findall(r"[a-z]{2,}", text)) - _NO_NAME


def parties_in(caption: str) -> list[Party]:
    """The parties of a caption, each with the roles that follow its name.

    Where only one half of the caption has a side, the other half has the other.
    """
    parts = _VERSUS.split(_SUBJECT_MATTER.sub("", clean(caption)), maxsplit=2)
    halves = [list(_parties(half)) for half in parts[:2]]
    if len(parts) > 2:  # the caption of a second appeal starts within the second half
        del halves[1][1:]
    sides = [{party.standing.side for party in half} - {""} for half in halves]
    if len(halves) == 2:
        for half, own, other in zip(halves, sides, sides[::-1], strict=True):
            if not own and len(other) == 1:
                side = OPPOSITE.get(min(other), "")
                half[:1] = [Party(p.words, p.standing._replace(side=side)) for p in half[:1]]
    return [party for half in halves for party in half]


def _parties(half: str) -> Iterator[Party]:
    start = 0
    for roles in _ROLES.finditer(half):
        yield Party(words_of(half[start : roles.start()]), standing_of(roles[0]))
        start = roles.end()
    if words := words_of(half[start:]):
        yield Party(words, Standing())


def who_appealed(caption: str, body: Sequence[str]) -> tuple[str, int | None]:
    """The role of the party that the opinion says appealed, or else its half of the caption."""
    halves = [words_of(half) for half in split_caption(caption) or ()]
    opening = fold(" ".join(body)[:10_000])
    for subject in _subjects(opening):
        if role := _A_ROLE.search(subject):
            return role[1].replace("claimant", PLAINTIFF), None
        counts = [len(words_of(subject) & half) for half in halves]
        if counts and min(counts) == 0 < max(counts):
            return "", counts.index(max(counts))
    return "", None


def _subjects(opening: str) -> Iterator[str]:
    """For each "appeals", the words before it, the nearest first."""
    if by := _APPEAL_BY.search(opening):
        yield by[1]
    verbs = [v for v in _APPEALS.finditer(opening) if not _TO_ANOTHER.match(opening, v.end())]
    # The past tense may tell of an earlier appeal, so the latest comes first.
    past = [verb for verb in reversed(verbs) if verb[0].endswith("appealed")]
    for verb in [*(verb for verb in verbs if verb not in past), *past]:
        before = opening[max(0, verb.start() - 200) : verb.start()]
        if _NO_VERB.search(before):
            continue
        sentence = re.split(r"(?<=[a-z]{4})[.;] |\d\. |\)\. ", before)[-1]
        clause = re.split(r", and (?=(?:the )?\w+ $)|\bwhich\b|\bwhereupon\b", sentence)[-1]
        yield " ".join(clause.split()[-2:]) if "," not in clause[-25:] else ""
        yield re.sub(r"^(?:in|on|after|following) [^,]*, ", "", clause)


def role_of_half(half: int, caption: str, body: Sequence[str]) -> str:
    """Whether a half of the caption was the plaintiff or the defendant, if the opinion says."""
    halves = [words_of(each) for each in split_caption(caption) or ()]
    opening = fold(" ".join(body)[:4000])
    for named in re.finditer(r"\b(plaintiff|defendant)s?,? ((?:[\w.&'’-]+ ?){1,4})", opening):
        counts = [len(words_of(named[2]) & each) for each in halves]
        if min(counts) == 0 < max(counts):
            return named[1] if counts[half] else OPPOSITE[named[1]]
    return (PLAINTIFF, DEFENDANT)[half]


def loser_of_first_appeal(body: Sequence[str]) -> str:
    """The side of the first appeal that lost it, if the opinion says how that appeal ended."""
    told = _FIRST_APPEAL.search(" ".join(body[:-1]).lower())
    return "" if told is None else APPELLEE if told[1] else APPELLANT
