"""The labeler that needs no training: it reads the disposition and works out who prevailed."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import attrs

from pairrank import Contest, Label, Labeler
from pairrank_legal.appeals.disposition import APPELLEES_SHARE, read_disposition
from pairrank_legal.labelers.opinion import Opinion
from pairrank_legal.labelers.ruling.case_types import case_type
from pairrank_legal.labelers.ruling.judgments import judgments, leanings
from pairrank_legal.labelers.ruling.motions import Docket
from pairrank_legal.labelers.ruling.parties import DEFENDANT, PLAINTIFF, Finding, Parties
from pairrank_legal.labelers.ruling.sentences import OPENING, Part, plain, sentences
from pairrank_legal.records.cases import caption_and_text
from pairrank_legal.records.courts import APPEAL, LEVEL

# What a party wants, what might happen, or what happened before.
_NOT_A_HOLDING = re.compile(
    r"\b(?:(?P<wish>argu(?:es?|ed|ing|ments? (?:for|that))|contend(?:s|ed|ing)?"
    r"|assert(?:s|ed|ing)?|urges?|maintains?|asks?"
    r"|alleg(?:es?|ed|ing)|seeks?|sought|moves?|moved|claims that|requests? that|submits? that)"
    r"|if(?! any)|unless|whether|in the event|failure to (?:file|do|submit|comply))\b",
    re.IGNORECASE,
)
_CONCLUDES = re.compile(
    r"(?i:\b(?:accordingly|therefore|thus|reasons|ordered|hereby)\b)"
    r"|GRANTED|DENIED|\bis (?:granted|denied)"
)


@attrs.frozen
class Evidence:
    """Three balances, each from -1 (all for the plaintiff) to 1 (all for the defendant)."""

    disposition: float
    discussion: float
    reasoning: float


#: Log-odds for the defendant per unit of each balance. `benchmarks/labelers.py` refits them.
WEIGHTS = Evidence(disposition=3.6, discussion=0.2, reasoning=1.3)
# A ruling is split if the lesser side has this much of the disposition, in weight and as a share.
_LEAST_WEIGHT, _LEAST_SHARE = 0.3, 0.15
# An appeal states its result, so a reading is about as sure as the rules have been right.
_SURE = 0.98


class RulingLabeler(Labeler):
    """Reads who won a ruling, and the type of case, by rules."""

    name = "ruling"
    description = "reads the disposition by rules; needs no training"

    def fingerprint(self) -> str:
        """The rules' revision. Raise it with a correction, so that stored labels are redone."""
        return f"{self.name}:1"

    def label(self, contests: Sequence[Contest]) -> Sequence[Label]:
        """The chance that the defendant prevailed, or ``None`` where nothing points either way.

        A split ruling gets the defendant's share, from 0.25 to 0.75, as its ``p_a`` too.
        For an appeal, it is the appellee's chance or share.
        """
        return [
            (_label_appeal if c.attributes.get(LEVEL) == APPEAL else _label)(c.text or "")
            for c in contests
        ]


def _label_appeal(text: str) -> Label:
    caption, opinions = caption_and_text(text)
    if not opinions.strip():
        return Label()
    share = APPELLEES_SHARE.get(read_disposition(text).result)
    kind = case_type(caption, opinions)
    if share is None or 0 < share < 1:
        return Label(share, kind, share)
    return Label(_SURE if share else round(1 - _SURE, 2), kind)


def _label(text: str) -> Label:
    opinion = Opinion.parse(text)
    if not opinion.body:
        return Label()
    found = _findings(opinion)
    kind = case_type(opinion.caption, opinion.body)
    if (share := _share(found[0])) is not None:
        return Label(share, kind, share)
    evidence = attrs.astuple(_evidence(*found))
    odds = sum(w * e for w, e in zip(attrs.astuple(WEIGHTS), evidence, strict=True))
    p_defendant = round(1 / (1 + math.exp(-odds)), 4) if any(evidence) else None
    return Label(p_defendant, kind)


def weigh(opinion: Opinion) -> Evidence:
    """Balance what the court orders, what it rules along the way, and how it reasons."""
    return _evidence(*_findings(opinion))


def _evidence(
    disposition: list[Finding], discussion: list[Finding], reasoning: list[Finding]
) -> Evidence:
    return Evidence(_balance(disposition, 0.3), _balance(discussion, 1.0), _balance(reasoning, 2.0))


def _share(disposition: list[Finding]) -> float | None:
    """The defendant's share of a ruling that gives each side something of weight."""
    defendant, plaintiff = _weights(disposition)
    less, whole = min(defendant, plaintiff), defendant + plaintiff
    if less < _LEAST_WEIGHT or less < _LEAST_SHARE * whole:
        return None
    return round(min(max(defendant / whole, 0.25), 0.75), 2)


def _findings(opinion: Opinion) -> tuple[list[Finding], list[Finding], list[Finding]]:
    """The findings of the disposition, the discussion and the reasoning."""
    parties = Parties.read(plain(opinion.caption), plain(opinion.body[:OPENING]))
    said = list(sentences(opinion.body))
    docket = Docket.read(said[:30], parties)
    disposition: list[Finding] = []
    discussion: list[Finding] = []
    reasoning: list[Finding] = []
    for sentence in said:
        sentence = attrs.evolve(sentence, text=_holding(sentence.text))
        found = [*docket.rulings(sentence), *judgments(sentence.text, parties)]
        if sentence.part is Part.DISCUSSION:
            discussion += [Finding(f.side, f.weight * sentence.position) for f in found]
        else:
            disposition += found
        for leaning in leanings(sentence.text, parties):
            reasoning.append(Finding(leaning.side, sentence.position))
    return disposition, discussion, reasoning


def _holding(sentence: str) -> str:
    """The sentence without what a party wants, or what would follow on some condition."""
    doubt = _NOT_A_HOLDING.search(sentence)
    if doubt is None or _CONCLUDES.search(sentence, doubt.end()):
        return sentence
    if doubt["wish"] and _CONCLUDES.search(sentence):
        return sentence  # "Accordingly, the motion seeking dismissal is denied"
    return sentence[: doubt.start()]


def _balance(findings: list[Finding], doubt: float) -> float:
    """The lead of one side as a share of all the weight, which ``doubt`` dilutes."""
    defendant, plaintiff = _weights(findings)
    return (defendant - plaintiff) / (defendant + plaintiff + doubt)


def _weights(findings: list[Finding]) -> tuple[float, float]:
    defendant = sum(finding.weight for finding in findings if finding.side == DEFENDANT)
    return defendant, sum(finding.weight for finding in findings if finding.side == PLAINTIFF)
