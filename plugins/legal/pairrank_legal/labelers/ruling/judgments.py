"""Statements that decide a case without ruling on a motion, and findings that lean one way."""

from __future__ import annotations

import enum
import re
from collections.abc import Iterator, Sequence

import attrs

from pairrank_legal.labelers.ruling.parties import DEFENDANT, PLAINTIFF, Finding, Parties


class _For(enum.Enum):
    """Whom a form of words favours."""

    DEFENDANT = enum.auto()
    PLAINTIFF = enum.auto()
    APPELLEE = enum.auto()
    APPELLANT = enum.auto()
    SUBJECT = enum.auto()  # the party named just before the words
    NOT_SUBJECT = enum.auto()
    OBJECT = enum.auto()  # the party named just after them
    NOT_OBJECT = enum.auto()


@attrs.frozen
class _Formula:
    """A pattern in lower case. It is tried only on sentences that hold one of its ``cues``."""

    favours: _For
    weight: float
    cues: Sequence[str]
    pattern: re.Pattern[str]


def _formula(favours: _For, weight: float, cues: str, pattern: str) -> _Formula:
    return _Formula(favours, weight, cues.split("|"), re.compile(rf"\b(?:{pattern})"))


_IS = r"\b(?:is|are|be|stands?|hereby)\b(?:(?!not )[\w, ]){0,30}?"
_COURT = r"(?:court|i|we)\b(?:(?!not )[\w, ]){0,25}?"
_JUDGMENT = r"(?<!grant of summary )(?<!deny summary )(?<!denies summary )(?:judge?ment|decree)"
_ENTERED = (
    r"(?: (?:is|be|will|shall|should|must|may|hereby|therefore|accordingly|enter|entered|granted"
    r"|rendered|awarded|go|issue|of dismissal)){0,6}"
)
_DECISION = r"(?:decision|determination|order|ruling|judgment|findings?|denial)\b"
_CASE = r"(?:complaints?|actions?|[ce]ase|suit|petition|cause(?! of)|libel|bill)\b"
_RELIEF = r"(?:an? |the |any )?(?:\w+ )?(?:judgment|recover|decree|injuncti|refund|damages|relief)"
_END_OF_OBJECT = re.compile(r"\b(?:against|on|as to|extent|dismiss)\b")

# fmt: off
_DECISIVE = (
    _formula(_For.OBJECT, 1.5, "favor of",
             rf"(?:{_JUDGMENT}|verdict|finds?|rules?)\b.{{0,90}}?favor of "),
    _formula(_For.OBJECT, 1.5, "favor",
             rf"{_JUDGMENT}.{{0,40}}? in (?=(?:\S+ ){{1,3}}favor(?! of))"),
    _formula(_For.OBJECT, 1.3, "judg|decree|find",
             rf"(?:{_JUDGMENT}|finds?){_ENTERED} (?:for|to) "),
    _formula(_For.NOT_OBJECT, 1.0, "against",
             rf"(?:enters? {_JUDGMENT}|{_JUDGMENT}[\w ]{{0,20}} entered) against "),
    _formula(_For.SUBJECT, 0.8, "entitled", rf"(?:is|are) (?:(?!not)\w+ )?entitled to {_RELIEF}"),
    _formula(_For.NOT_SUBJECT, 0.6, "not entitled", rf"(?:is|are) not entitled to {_RELIEF}"),
    _formula(_For.DEFENDANT, 1.5, "nothing",
             r"(?:take|recover|shall have)s? nothing\b(?! to)"),
    _formula(_For.SUBJECT, 0.8, "recover|awarded",
             r"(?:shall|will|do|have and) recover(?! nothing)|(?:is|are|be) (?:hereby )?awarded"),
    _formula(_For.OBJECT, 0.8, "awards", rf"{_COURT}awards "),
    _formula(_For.DEFENDANT, 0.9, "dismissed",
             rf"(?<!of the )(?<!of ){_CASE}(?:.{{0,70}}?{_IS}| )dismissed(?! as moot)"),
    _formula(_For.APPELLEE, 0.9, "dismissed", rf"appeal\b.{{0,40}}?{_IS}dismissed"),
    _formula(_For.DEFENDANT, 0.4, "dismissed",
             rf"(?<!-)(?:claims?|counts?|causes? of action)\b.{{0,90}}?{_IS}dismissed"),
    _formula(_For.DEFENDANT, 0.7, "dismiss",
             rf"{_COURT}(?<!to )dismiss(?:es)? (?!.{{0,30}}counter).{{0,40}}?\b(?:{_CASE}|claims)"),
    _formula(_For.PLAINTIFF, 0.5, "counter", rf"counter-?claims?\b.{{0,60}}?{_IS}dismissed"),
    _formula(_For.PLAINTIFF, 1.2, "enjoin|restrained",
             rf"{_IS}(?:enjoined|restrained)\b|{_COURT}enjoins\b"),
    _formula(_For.PLAINTIFF, 0.8, "injunction|writ",
             r"(?:injunction|writ)\b.{0,40}?\b(?:will|shall|may|should|must) (?:be )?issue"),
    _formula(_For.PLAINTIFF, 1.0, "injunction",
             r"^(?:(?:\w+ ){0,2}(?:judgment|order) (?:and|of) )?(?:permanent|preliminary) "
             r"injunction(?: against| order|$)"),
    _formula(_For.APPELLEE, 1.0, "affirm",
             rf"{_DECISION}.{{0,90}}?{_IS}affirmed|{_COURT}affirms?\b.{{0,50}}{_DECISION}"
             r"|^affirmed"),
    _formula(_For.APPELLANT, 1.0, "revers|vacate|set aside",
             rf"{_DECISION}.{{0,90}}?{_IS}(?:reversed|vacated|set aside)"
             rf"|{_COURT}(?:reverses?|vacates?)\b.{{0,50}}{_DECISION}|^reversed"),
    _formula(_For.APPELLANT, 0.6, "remand", rf"{_IS}remanded|{_COURT}remands\b"),
    _formula(_For.NOT_SUBJECT, 0.6, " pay|refund",
             r"(?:shall|must|(?:is|are) (?:hereby )?(?:ordered|directed) to) (?:pay|refund)\b"),
    _formula(_For.NOT_OBJECT, 0.6, "costs",
             r"costs\b[\w ]{0,20} (?:taxed|assessed) (?:to|against) "),
    # The winner drafts the judgment.
    _formula(_For.OBJECT, 0.6, "counsel for|attorney for|attorneys for",
             r"(?:counsel|attorneys?) for (?=(?:\S+ ){1,6}(?:submit|present|prepare)\b"
             r".{0,40}(?:judgment|decree|order))"),
)

_LEANING = (
    _formula(_For.NOT_SUBJECT, 1.0, "fail|not ",
             r"(?:(?:has|have) (?:\w+ )?(?:failed to|not)|fails? to|cannot|did not|do(?:es)? not) "
             r"(?:\w+ly )?(?:establish|show|prove|demonstrat|state|mee?t|carr|sustain|prevail)"),
    _formula(_For.SUBJECT, 1.0, "established|shown|prove|demonstrated| met |stated",
             r"(?:has|have) (?:\w+ly )?(?:established|shown|prove[dn]|demonstrated|met|stated)"),
    _formula(_For.NOT_SUBJECT, 1.0, "fail|merit|unpersuasive|unavailing|misplaced|barred",
             r"(?:arguments?|contentions?|claims?|position|reliance|defenses?)\b.{0,60}?"
             r"(?:fails?\b|without merit|lacks? merit|unpersuasive|unavailing|misplaced|barred)"),
    _formula(_For.PLAINTIFF, 1.0, "liable", r"(?:is|are) (?:\w+ly (?:and \w+ly )?)?liable\b"),
    _formula(_For.DEFENDANT, 1.0, "liable", r"(?:is|are|be) not liable\b|cannot be held liable"),
    _formula(_For.NOT_SUBJECT, 1.0, "violated", r"(?:has|have) violated"),
    _formula(_For.DEFENDANT, 1.0, "not violate", r"(?:do|does|did) not violate"),
    _formula(_For.PLAINTIFF, 1.0, "unconstitutional|and void",
             r"(?:is|are) (?:(?!not)\w+ )?(?:unconstitutional|null and void)"),
)
# fmt: on


def judgments(sentence: str, parties: Parties) -> list[Finding]:
    """Judgments, dismissals, injunctions, awards and the ends of appeals: one for each side."""
    found = sorted(_findings(_DECISIVE, sentence, parties), key=lambda finding: finding.weight)
    return list({finding.side: finding for finding in found}.values())


def leanings(sentence: str, parties: Parties) -> list[Finding]:
    """Steps of the reasoning, such as "Plaintiff has failed to show"."""
    return list(_findings(_LEANING, sentence, parties))


def _findings(formulas: Sequence[_Formula], sentence: str, parties: Parties) -> Iterator[Finding]:
    lowered = sentence.lower()
    for formula in formulas:
        for cue in formula.cues:
            if cue in lowered:
                if found := formula.pattern.search(lowered):
                    before, after = sentence[: found.start()], sentence[found.end() :]
                    yield Finding(_side(formula.favours, before, after, parties), formula.weight)
                break


def _side(favours: _For, before: str, after: str, parties: Parties) -> int:
    match favours:
        case _For.DEFENDANT | _For.PLAINTIFF:
            return DEFENDANT if favours is _For.DEFENDANT else PLAINTIFF
        case _For.APPELLEE | _For.APPELLANT:
            # Whoever sues an agency is appealing from it.
            appellee = parties.first("appellee") or DEFENDANT
            return appellee if favours is _For.APPELLEE else -appellee
        case _For.SUBJECT | _For.NOT_SUBJECT:
            subject = parties.last(" ".join(before.split()[-4:]))
            return subject if favours is _For.SUBJECT else -subject
        case _For.OBJECT | _For.NOT_OBJECT:
            named = parties.first(_END_OF_OBJECT.split(after[:45])[0])
            return named if favours is _For.OBJECT else -named
