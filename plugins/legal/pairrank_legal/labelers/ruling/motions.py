"""Who moved for what, and whether the court granted it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

import attrs

from pairrank_legal.labelers.ruling.parties import DEFENDANT, NEITHER, PLAINTIFF, Finding, Parties
from pairrank_legal.labelers.ruling.sentences import Part, Sentence


@attrs.frozen
class _Relief:
    """A kind of motion: who usually makes it, and how much of a case hangs on it."""

    words: str
    usual_movant: int
    stake: float


_RELIEFS = {
    "housekeeping": _Relief(
        r"leave|extension|extend|seal|oral argument|hearing|judicial notice|withdraw|supplement"
        r"|sur-?reply|excess|expedite|continu|definite statement|appointment of|forma pauperis",
        NEITHER,
        0.1,
    ),
    "fees": _Relief(r"fees?\b|costs|sanctions|interest\b|punitive|liquidated", NEITHER, 0.25),
    "evidence": _Relief(
        r"strike|compel(?! arbitra)|quash|protective|limine|exclude|preclude|discovery|sever\b"
        r"|bifurcat|consolidat|interven|stay\b|disqualif",
        NEITHER,
        0.25,
    ),
    "amendment": _Relief(r"amend\b", PLAINTIFF, 0.3),
    "second thoughts": _Relief(r"reconsider|new trial|alter\b|reargu|rehear", NEITHER, 0.7),
    "counterclaim": _Relief(r"dismiss\b[^.;]{0,50}counter-?claim", PLAINTIFF, 0.8),
    "dismissal": _Relief(
        r"dismiss|12 ?b|demurrer|state a claim|lack of \w+ (?:matter )?jurisdiction", DEFENDANT, 1.0
    ),
    "forum": _Relief(r"transfer|venue|arbitration|decertif", DEFENDANT, 0.8),
    "default": _Relief(r"default", PLAINTIFF, 1.0),
    "judgment": _Relief(r"judge?ment|summary|verdict|adjudication", NEITHER, 1.0),
    "injunction": _Relief(r"injuncti|restraining|\btro\b|enjoin", PLAINTIFF, 1.0),
    "writ": _Relief(r"habeas|\bwrit\b|mandamus|2255|exoneration|limitation of", PLAINTIFF, 1.0),
    "remand": _Relief(r"remand|revers|certif", PLAINTIFF, 0.8),
    "affirmance": _Relief(r"affirm(?!ative)", DEFENDANT, 1.0),
}
_RELIEF = re.compile("|".join(f"({relief.words})" for relief in _RELIEFS.values()), re.IGNORECASE)
_REQUEST = re.compile(
    r"\b(?:cross-? ?)?(?:mo-?tions?|petitions?|applications?|requests?|prayer|objections?"
    r"|exceptions|demurrers?)\b",
    re.IGNORECASE,
)
_BARE_RELIEF = re.compile(r"\b(?:summary judgment|injuncti(?:on|ve relief)|writ)\b", re.IGNORECASE)
_MOVES = re.compile(r"\b(?:cross-)?(?:moves?|moved|filed|brings?|seeks?)\b", re.IGNORECASE)
_BY = re.compile(r"\b(?:by|(?<!favor )of|behalf of) (?=(.{1,45}))", re.IGNORECASE)
_VERB = re.compile(
    r"\b(?:(?P<yes>grant|allow|sustain)|den(?=y|ie)[yi]|overrul)(?P<ending>ed|e?s|ing|e|)\b",
    re.IGNORECASE,
)
_PASSIVE = re.compile(r"\b(?:is|are|be|hereby|stands?)\b[\w, ]{0,32}$", re.IGNORECASE)
_PAST = re.compile(r"\b(?:was|were|been|had|has|have|previously)\b[\w, ]{0,15}$", re.IGNORECASE)
_BY_THE_COURT = re.compile(
    r"\b(?:court|i|we|undersigned|order|recommends?|hereby)\b[\w, ]{0,40}$", re.IGNORECASE
)
_NEGATED = re.compile(r"\b(?:not|cannot|declines? to)\b[\w ]{0,12}$", re.IGNORECASE)
_HYPOTHETICAL = re.compile(r"\b(?:may|can|could|would|might)\b[\w ]{0,14}$", re.IGNORECASE)
_CONDITION = re.compile(r"[ ,]{1,2}(?:only|if|when|where|unless)\b", re.IGNORECASE)
_IN_PART = re.compile(r"\bin part\b|\bpartially\b|\bto the extent\b", re.IGNORECASE)
_MOOT = re.compile(r"[^.;]{0,30}\bmoot", re.IGNORECASE)
_LEAVE = re.compile(r" (?:\S+ ){0,2}leave\b")
_GENERIC = re.compile(r"\b(?:a|an|any|other|remaining|pending)\W{1,2}$", re.IGNORECASE)


@attrs.frozen
class _Motion:
    movant: int
    relief: str | None


@attrs.frozen
class Docket:
    """The motions that an opinion says are before the court, for rulings on "the motion"."""

    parties: Parties
    pending: Counter[_Motion]

    @classmethod
    def read(cls, opening: Iterable[Sentence], parties: Parties) -> Docket:
        """Collect "Defendant's motion to dismiss" and "Smith moves for summary judgment"."""
        pending: Counter[_Motion] = Counter()
        for sentence in opening:
            text = sentence.text
            found = [_motion_at(text, request, parties) for request in _REQUEST.finditer(text)]
            for moves in _MOVES.finditer(text):
                asked = text[moves.end() : moves.end() + 90]
                if "move" in moves[0] or _REQUEST.search(asked[:30]):
                    subject = text[: moves.start()].rpartition(", and ")[2]
                    found.append(_Motion(parties.first(subject[-120:]), _relief(asked)))
            pending.update(motion for motion in found if motion.movant and motion.relief)
        return cls(parties, pending)

    def rulings(self, sentence: Sentence) -> Iterator[Finding]:
        """What each "granted" or "denies" of the sentence does for either side."""
        text = sentence.text
        verbs = [verb for verb in _VERB.finditer(text) if _is_ruling(verb, sentence.part)]
        motions: list[_Motion] = []
        for number, verb in enumerate(verbs):
            start = verbs[number - 1].end() if number else 0
            end = verbs[number + 1].start() if number + 1 < len(verbs) else len(text)
            before, after = text[start : verb.start()], text[verb.end() : end]
            passive = verb["ending"].lower() == "ed"
            # "Granted in part and denied in part" names its motion once, before or after both.
            named = self._motions(before if passive else after)
            motions = named or (motions if passive else self._motions(text[end:]) or motions)
            if _LEAVE.match(after):
                continue
            if _MOOT.match(after) or (not passive and "moot" in after.lower()):
                continue
            granted = bool(verb["yes"]) != bool(_NEGATED.search(before[-30:]))
            share = 0.5 if _IN_PART.search(f"{before[-12:]} {after[:24]}") else 1.0
            for motion in motions:
                finding = self._finding(motion, granted)
                yield attrs.evolve(finding, weight=finding.weight * share)
                if share < 1:  # some of it went the other way
                    yield Finding(-finding.side, finding.weight * share / 2)

    def _motions(self, phrase: str) -> list[_Motion]:
        requests = list(_REQUEST.finditer(phrase))
        if not requests and (bare := _BARE_RELIEF.search(phrase)):
            relief = _relief(bare[0])
            # Whom summary judgment is granted to is read with the other judgments.
            to_whom = relief == "judgment" and re.search(r"\b(?:favor|to|for)\b", phrase)
            return [] if to_whom else [_Motion(NEITHER, relief)]
        motions: list[_Motion] = []
        for request in requests:
            if _GENERIC.search(phrase[max(0, request.start() - 12) : request.start()]):
                continue
            motion = _motion_at(phrase, request, self.parties)
            if request[0].lower().startswith(("objection", "exception")):
                motion = _Motion(motion.movant, "second thoughts")
            elif not motion.movant and motions:
                motion = _Motion(motions[-1].movant, motion.relief)
            elif request[0].lower().startswith("petition") and not motion.relief:
                motion = _Motion(motion.movant, "writ")
            motions.append(motion)
        return list(dict.fromkeys(motions))

    def _finding(self, motion: _Motion, granted: bool) -> Finding:
        movant = motion.movant or self._likely_movant(motion.relief)
        stake = _RELIEFS[motion.relief].stake if motion.relief else 0.8
        if not granted and motion.relief == "judgment":
            stake *= 0.7  # it only sends the case to trial
        return Finding(movant if granted else -movant, stake)

    def _likely_movant(self, relief: str | None) -> int:
        votes = {DEFENDANT: 0.0, PLAINTIFF: 0.0}
        for motion, count in self.pending.items():
            if motion.relief and relief in (None, motion.relief):
                votes[motion.movant] += count * _RELIEFS[motion.relief].stake
        for side, share in votes.items():
            if share > 2 * votes[-side]:
                return side
        return _RELIEFS[relief].usual_movant if relief else NEITHER


def _relief(phrase: str) -> str | None:
    found = _RELIEF.search(phrase)
    return list(_RELIEFS)[found.lastindex - 1] if found and found.lastindex else None


def _motion_at(text: str, request: re.Match[str], parties: Parties) -> _Motion:
    before = text[max(0, request.start() - 90) : request.start()]
    before = _REQUEST.split(before)[-1]
    after = _REQUEST.split(text[request.end() : request.end() + 160])[0]
    owner = re.split(r"\b(?:that|on|to|because|of the court)\b", before)[-1]
    movant = parties.last(" ".join(owner.split()[-3:]))
    for by in _BY.finditer(after):
        if by[0].lower().startswith(("by", "behalf")) or by.start() < 3:
            movant = movant or parties.first(by[1])
    movant = movant or parties.last(owner)
    return _Motion(movant, _relief(request[0] + after[:90]) or _relief(before[-25:]))


def _is_ruling(verb: re.Match[str], part: Part) -> bool:
    """Whether this court is ruling now, and not recounting history or stating a standard."""
    before = verb.string[max(0, verb.start() - 60) : verb.start()]
    ending = verb["ending"].lower()
    if part is Part.TITLE:
        return ending == "ing"
    if _HYPOTHETICAL.search(before) or _CONDITION.match(verb.string, verb.end()):
        return False
    if verb[0].isupper():
        return True
    if ending == "ed":
        continues = part is Part.ENDING and not _BY_THE_COURT.search(before[-12:])
        return not _PAST.search(before) and bool(continues or _PASSIVE.search(before))
    follows = bool(re.search(r"\b(?:and|but) $", before)) and part is not Part.DISCUSSION
    return ending != "ing" and bool(follows or _BY_THE_COURT.search(before))
