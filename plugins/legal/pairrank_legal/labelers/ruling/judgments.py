"""Statements that decide a case without ruling on a motion, and findings that lean one way."""

from __future__ import annotations

import re
from collections.abc import Iterator

import attrs

from pairrank_legal.labelers.ruling.motions import Finding
from pairrank_legal.labelers.ruling.parties import DEFENDANT, PLAINTIFF, Parties


@attrs.frozen
class _Formula:
    """A form of words, and whom it favours.

    With a group ``who``, ``side`` is +1 for the party named there and -1 for its opponent. ``cue``
    is a word that the pattern needs, and is much quicker to look for.
    """

    cue: str
    pattern: re.Pattern[str] = attrs.field(converter=lambda words: re.compile(words, re.IGNORECASE))
    side: int
    weight: float


_IS = r"(?:is|are|be|stands?|hereby)\b(?:(?!not )[\w, ]){0,30}?"
_WHO_NEXT = r"(?=(?P<who>(?:(?!against|\bon\b|\bas to\b)[^;]){1,45}))"
_WHO = r"(?P<who>(?:[\w.,'&-]{1,25} ){1,4})"
_COURT = r"\b(?:court|i|we)\b(?:(?!not )[\w, ]){0,25}?"
_DECISION = r"(?:decision|determination|order|ruling|judgment|findings?|denial)"
_FOR, _AGAINST = 1, -1

_DECISIVE = (
    _Formula(
        "favor",
        rf"\b(?:judge?ment|decree|verdict|finds?|rules?)\b[^;]{{0,90}}?favor of {_WHO_NEXT}",
        _FOR,
        1.5,
    ),
    _Formula("favor", rf"judge?ment\b[^;]{{0,40}}? in {_WHO}favor\b(?! of)", _FOR, 1.5),
    _Formula(
        "",
        r"\b(?:judge?ment|decree|finds?)(?: (?:is|be|will|shall|should|must|may|hereby|therefore"
        r"|accordingly|enter|entered|granted|rendered|awarded|go|issue)){0,5}"
        rf" (?:for|to(?! dismiss)) {_WHO_NEXT}",
        _FOR,
        1.3,
    ),
    _Formula(
        "against",
        rf"\b(?:enter\w{{0,2}} judge?ment|judge?ment [\w ]{{0,20}}entered) against {_WHO_NEXT}",
        _AGAINST,
        1.0,
    ),
    _Formula(
        "entitled",
        rf"{_WHO}(?:is|are) (?:\w+ )?(?<!not )entitled to (?:an? |the )?(?:\w+ )?"
        r"(?:judgment|recover|decree|injuncti|refund|damages|relief)",
        _FOR,
        0.8,
    ),
    _Formula(
        "not entitled",
        rf"{_WHO}(?:is|are) not entitled to (?:an? |the |any )?(?:\w+ )?"
        r"(?:judgment|recover|injuncti|refund|relief|benefits)",
        _AGAINST,
        0.6,
    ),
    _Formula("nothing", r"\b(?:take|recover|have)s? nothing\b(?! to)", DEFENDANT, 1.5),
    _Formula(
        "",
        rf"{_WHO}(?:(?:shall|will|do|have and) recover(?! nothing)"
        r"|(?:is|are|be) (?:hereby )?awarded)",
        _FOR,
        0.8,
    ),
    _Formula(
        "dismissed",
        r"\b(?:complaints?|actions?|case|ease|suit|petition|cause|libel|bill|appeal)\b(?! of action)"
        rf"[^;]{{0,70}}?\b{_IS}dismissed(?! as moot)",
        DEFENDANT,
        0.9,
    ),
    _Formula(
        "dismissed",
        rf"(?<!counter-)(?<!cross-)\b(?:claims?|counts?)\b[^;]{{0,90}}?\b{_IS}dismissed",
        DEFENDANT,
        0.4,
    ),
    _Formula(
        "dismiss",
        rf"{_COURT}(?<!to )dismiss(?:es)? (?![^;]{{0,30}}counter)[^;]{{0,40}}?"
        r"\b(?:complaint|action|case|suit|petition|claims)",
        DEFENDANT,
        0.7,
    ),
    _Formula("counter", rf"counter-?claims?\b[^;]{{0,60}}?\b{_IS}dismissed", PLAINTIFF, 0.5),
    _Formula("", rf"\b{_IS}(?:enjoined|restrained)\b|{_COURT}enjoins\b", PLAINTIFF, 1.2),
    _Formula(
        "injunction",
        r"injunction\b[^;]{0,40}?\b(?:will|shall|may|should|must) (?:be )?(?:issue|enter)",
        PLAINTIFF,
        0.8,
    ),
    _Formula(
        "injunction",
        r"^(?:\w+ ){0,4}(?:judgment and |order of )?(?:permanent|preliminary) injunction"
        r"(?: against|$)",
        PLAINTIFF,
        1.0,
    ),
    _Formula(
        "affirm",
        rf"{_DECISION}\b[^;]{{0,90}}?\b{_IS}affirmed|{_COURT}affirms?\b[^;]{{0,50}}{_DECISION}",
        DEFENDANT,
        1.0,
    ),
    _Formula(
        "",
        rf"{_DECISION}\b[^;]{{0,90}}?\b{_IS}(?:reversed|vacated|set aside)"
        rf"|{_COURT}(?:reverses?|vacates?)\b[^;]{{0,50}}{_DECISION}",
        PLAINTIFF,
        1.0,
    ),
    _Formula("remand", rf"\b{_IS}remanded|{_COURT}remands\b", PLAINTIFF, 0.6),
    _Formula(
        "",
        rf"{_WHO}(?:shall|must|(?:is|are) (?:hereby )?(?:ordered|directed) to) (?:pay|refund)\b",
        _AGAINST,
        0.6,
    ),
    _Formula("costs", rf"costs\b[\w ]{{0,20}} (?:taxed|assessed) \w+ {_WHO_NEXT}", _AGAINST, 0.6),
    _Formula(
        "",
        rf"(?:counsel|attorneys?) for {_WHO}(?:\w+ ){{0,3}}(?:submit|present|prepare)\b"
        r"[^;]{0,40}(?:judgment|decree|order)",
        _FOR,
        0.6,
    ),
)

_LEANING = (
    _Formula(
        "",
        rf"{_WHO}(?:(?:has|have) (?:\w+ )?(?:failed to|not)|fails? to|cannot|did not|do(?:es)? not)"
        r" (?:\w+ly )?(?:establish|show|prove|demonstrat|state|me[e]?t|carr|sustain|allege|prevail)",
        _AGAINST,
        1.0,
    ),
    _Formula(
        "",
        rf"{_WHO}(?:has|have) (?:\w+ly )?(?:established|shown|prove[dn]|demonstrated|met|stated)",
        _FOR,
        1.0,
    ),
    _Formula(
        "",
        rf"{_WHO}(?:arguments?|contentions?|claims?|position|reliance|defenses?)\b[^;]{{0,60}}?"
        r"(?:fails?\b|without merit|lacks? merit|unpersuasive|unavailing|misplaced|barred)",
        _AGAINST,
        1.0,
    ),
    _Formula("liable", r"\b(?:is|are) (?:\w+ly (?:and \w+ly )?)?liable\b", PLAINTIFF, 1.0),
    _Formula("liable", r"\b(?:is|are|be) not liable\b|cannot be held liable", DEFENDANT, 1.0),
    _Formula("violated", rf"{_WHO}(?:has |have )violated", _AGAINST, 1.0),
    _Formula("not violate", r"\b(?:do|does|did) not violate", DEFENDANT, 1.0),
    _Formula("", r"\b(?:is|are) (?:\w+ )?(?<!not )(?:unconstitutional|null and)", PLAINTIFF, 1.0),
)


def judgments(sentence: str, parties: Parties) -> Iterator[Finding]:
    """Judgments, dismissals, injunctions, awards, and the ends of appeals."""
    return _findings(_DECISIVE, sentence, parties)


def leanings(sentence: str, parties: Parties) -> Iterator[Finding]:
    """Steps of the reasoning, such as "Plaintiff has failed to show"."""
    return _findings(_LEANING, sentence, parties)


def _findings(formulas: tuple[_Formula, ...], sentence: str, parties: Parties) -> Iterator[Finding]:
    lowered = sentence.lower()
    for formula in formulas:
        if formula.cue in lowered and (found := formula.pattern.search(sentence)):
            named = parties.first(found["who"]) if "who" in formula.pattern.groupindex else 1
            yield Finding(named * formula.side, formula.weight)
