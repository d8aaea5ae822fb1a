"""An opinion's sentences, each with the part of the opinion that it stands in."""

from __future__ import annotations

import enum
import re
from collections.abc import Iterator

import attrs

OPENING = 5_000
_ENDING = 1_500
_LONGEST_ENDING = 8_000
_LONGEST_SENTENCE = 1_200

_ASIDE = re.compile(r"\([^()\n]{0,400}\)|\[[^\[\]\n]{0,80}\]")
_LONG_QUOTATION = re.compile(r"“[^“”\n]{40,800}”")
_BREAK = re.compile(r"\n|;|(?<=[a-zA-Z\d\"' ])\.[\"']? +(?=[A-Z\"])")
_ABBREVIATION = re.compile(
    r"(?:\b[A-Z]|\b(?:Inc|INC|Co|CO|Corp|CORP|Ltd|Bros|Nos?|Doc|Dkt|Mrs?|Ms|Dr|Jr|St|Fed|Civ|Proc"
    r"|Ins|Mfg|vs?|al))$"
)
_JUDGE = re.compile(r"\b(?:Judge|JUDGE|J\.)\W{0,3}$", re.MULTILINE)
_HEADING = re.compile(
    r"^\W{0,3}(?:\w{1,4}\W{1,3})?(?:conclusions?|order|judgment|decree|disposition|recommendation)"
    r"(?: and \w+)?\W{0,3}$",
    re.IGNORECASE | re.MULTILINE,
)
_ANNOUNCES = re.compile(
    r"\b(?:reasons?|as (?:explained|discussed|set forth|detailed)|following|below|herein|hereby"
    r"|having (?:\w+ )?(?:considered|reviewed)|(?:upon|after) (?:\w+ )?(?:consider|review)\w*)\b",
    re.IGNORECASE,
)
_DECREES = re.compile(r"\b(?:ORDERED|ADJUDGED|DECREED|RECOMMEND(?:S|ED)|foregoing reasons)\b")
_NOT_OF_THIS_COURT = re.compile(r"\d (?:F\. ?(?:\dd|Supp)|U\.S\. \d|S\. ?Ct)")


class Part(enum.Enum):
    """Where a sentence stands. Courts announce a ruling at the start and make it at the end."""

    TITLE = enum.auto()
    ANNOUNCEMENT = enum.auto()
    DISCUSSION = enum.auto()
    ENDING = enum.auto()


@attrs.frozen
class Sentence:
    """``position`` runs from 0 at the start of the body to 1 at its end."""

    text: str
    part: Part
    position: float


def plain(text: str) -> str:
    """The text with straight quotation marks."""
    return text.replace("‘", "'").replace("’", "'").replace("“", '"').replace("”", '"')


def sentences(body: str) -> Iterator[Sentence]:
    """The court's own words: without long quotations, asides in brackets, or cited cases."""
    text = plain(_ASIDE.sub("", _ASIDE.sub("", _LONG_QUOTATION.sub("", body))))
    judge = _JUDGE.search(text, 0, 700)
    title_end = judge.start() if judge else 0
    ending = _start_of_ending(text)
    for start, sentence in _split(text):
        if len(sentence) < 8 or _NOT_OF_THIS_COURT.search(sentence):
            continue
        if start < title_end:
            part = Part.TITLE
        elif start + len(sentence) >= ending or _DECREES.search(sentence):
            part = Part.ENDING
        elif start < OPENING and (start < _ENDING or _ANNOUNCES.search(sentence)):
            part = Part.ANNOUNCEMENT
        else:
            part = Part.DISCUSSION
        yield Sentence(" ".join(sentence[:_LONGEST_SENTENCE].split()), part, start / len(text))


def _start_of_ending(text: str) -> int:
    """Where the closing headings start, or else the last few paragraphs."""
    heading = _HEADING.search(text, max(len(text) // 2, len(text) - _LONGEST_ENDING))
    if heading and len(text) - heading.start() > 120:
        return heading.start()
    return len(text) - _ENDING


def _split(text: str) -> Iterator[tuple[int, str]]:
    start = 0
    for stop in _BREAK.finditer(text):
        end = stop.start()
        if stop[0][0] == "." and _ABBREVIATION.search(text, max(0, end - 6), end):
            continue
        yield start, text[start:end]
        start = stop.end()
    yield start, text[start:]
