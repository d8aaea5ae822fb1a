"""What one paragraph orders: to affirm, reverse, modify, remand or dismiss.

Only the court's own present voice counts. "We reverse" and "the judgment is reversed" are orders;
"the court of appeals reversed" and "we reverse only for clear error" are not.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

AFFIRM, REVERSE, PARTLY, REMAND, DISMISS = "affirm", "reverse", "partly", "remand", "dismiss"
ENFORCE, REFUSE_TO_ENFORCE = "enforce", "refuse to enforce"


class Order(NamedTuple):
    """``of`` is ``cross`` for a cross-appeal, ``first appeal`` for an intermediate court's
    decision, ``trial`` for a trial court's, and otherwise empty. A ``formula`` stands alone, as
    "Reversed and remanded." does.
    """

    kind: str
    of: str = ""
    formula: bool = False


CROSS, FIRST_APPEAL, TRIAL_COURT = "cross", "first appeal", "trial"
INTERMEDIATE_COURT = (
    r"(?:courts? of (?:\w+ )?appeals?|appellate (?:division|court|term)|appeals court|ica\b"
    r"|district court of appeal|(?:first|second|third|fourth|fifth) district|commonwealth court)"
)

_ANY_ORDER = re.compile(
    r"affirm|revers|vacat|modif|remand|dismiss|den[yi]|grant|aside|quash|enforc|annul|amend|writ"
    r"|overrul|sustain|error|approv|uph[eo]ld|reinstat|discharg|new trial|reform|remit"
)
_QUOTED = re.compile(r"“[^“”]{25,}”|\((?=[^()]{12})[^()]*\)")
# Scanners break words, and misread the small capitals in which courts print their orders.
_REPAIRS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"-(?<=[a-z]{2}-)\s?(?=firm|vers|cat|mand|miss|ni|ed\b)", ""),
        (r"a(?<!\wa)(?!ffirm)[fepr]{2}i[rebk]m(?=ed\b|\b)", "affirm"),
        (r"eve(?<=\b[rbe]eve)[ebk]se", "everse"),
        (r" he (?<=[tdl] he )(?=affirmed|reversed|dismissed)", " be "),
    )
]
_SENTENCE_END = re.compile(
    r"(?<=[a-z]{3}[.:])(?<!inc\.)(?<!corp\.)(?<!nos\.)[”\"]? +|(?<=[\d)]\.) +"
)
_CITATION = re.compile(r"\d+ (?:[a-z]+\. ?){1,3}(?:\dd )?\d|\d [a-z]{1,3}\dd \d|\bsupra\b")
_NOT_AN_ORDER = re.compile(
    r"\b(?:argu(?:es?|ing)|contends?|urg(?:es?|ing)|asks?|asserts?|insists?|requests? that|claims? "
    r"that|suggests?|maintains?|submits?|prays?|i (?:would|dissent|concur|think)|whether)\b"
)
_CONDITION = re.compile(
    r"\b(?:unless|only (?:if|when|where|for|upon)|if(?! any| necessary)"
    r"|so long as|as long as|whenever)\b"
)
_CONCLUDES = re.compile(r"\b(?:accordingly|therefore|thus|hence|consequently|reasons?|hereby)\b")
_FOR_A_REASON = re.compile(r"\W*(?:because|since|as|having|although)\b.*, we (?:must )?")
_ADVERB = (
    r"(?:,? (?:\w+ly|therefore|thus|hereby|now|also|further|then|however"
    r"|in all (?:things|respects)|and (?:it|they|the same)(?: hereby)? (?:is|are)"
    r"|in part|each|both|all|likewise),?){0,4}"
)
_WE = (
    rf"\b(?:we|this court|the court now){_ADVERB}"
    rf"(?: (?:will|must|shall|do|(?:are|feel) (?:\w+ed|bound) to|have no \w+ but to))?{_ADVERB} "
)
_IS = rf"\b(?:is|are|be|stands?|(?<=, )unanimously){_ADVERB},? "
_ACTIVE = re.compile(
    r"(?:(?P<affirm>affirms?|uphold|approve(?= the (?:\w+ ){0,3}decision))"
    r"|(?P<reverse>reverses?|vacates?|set (?:\w+ )?aside|quash|annul)"
    r"|(?P<partly>modify|amend|reform)|(?P<remand>remands?|remit)|(?P<dismiss>dismiss)"
    r"|(?P<grant>grant|issue)|(?P<deny>deny|decline to enforce)|(?P<enforce>enforce))\b"
)
_PASSIVE = re.compile(
    r"(?:(?P<affirm>affirmed)|(?P<reverse>reversed|vacated|set aside|quashed|annulled)"
    r"|(?P<partly>modified|amended|reformed)|(?P<remand>remanded|remitted)|(?P<dismiss>dismissed)"
    r"|(?P<grant>granted|issued?|made absolute|(?<=writ )awarded|(?<=exceptions )sustained)"
    r"|(?P<deny>denied|refused|discharged|overruled)|(?P<enforce>enforced))\b"
)
_WE_ORDER = re.compile(_WE + f"(?={_ACTIVE.pattern})")
_IS_ORDERED = re.compile(
    rf"(?:{_IS}|\b(?:shall|will|should|writ) (?=issue\b))(?={_PASSIVE.pattern})"
)
_GOES_ON = re.compile(rf"(?:\band|\bbut|[,;]|\(\d\)){_ADVERB}(?: otherwise)? ")
_FORMULA_START = re.compile(
    r"\W*(?:\d+\W+)?(?:by the court\W+|the entry is\W+|per curiam\W+)?(?:(?:the )?(?:judge?ments?|"
    r"orders?|decrees?|decisions?|appeals?|petitions?|writs?|awards?|determination|cause|case|review"
    r"|enforcement|exceptions|application|rule|peremptory|relief|cross|"
    r"(?:(?:district|trial|circuit|appellate) court|court of appeals?)"
    r"\W*s? (?:judge?ment|decision))\b"
    r"(?:[^.]|\.(?<=nos\.)|\.(?<=no\.)){0,260})?"
)
_FINITE_VERB = re.compile(
    r"\b(?:was|were|is|are|had|has|have|been|not|that|which|who|court (?:\w+ly )?\w+ed)\b"
)
_OBJECT = re.compile(r" (?:the|an?|its?|his|her|their|that|by|him|them)\b")
_MAYBE = re.compile(r"\b(?:not|never|may|might|can|could|would|(?<!due )to),? $")
_DECISION = re.compile(
    r"judge?ment|order|decree|decision|ruling|award|case|cause|matter|determination|dismissal|"
    r"appeal|petition|grant|denial|injunction|verdict|court|finding|holding|portion|part|action|"
    r"respects?\b|otherwise|\bit\b|same|remainder|opinion|writ|application|enforcement|exceptions"
)
_RELIEF = re.compile(
    r"\b(?:petitions?|writs?|mandamus|prohibition|exceptions|review|rule|relief)\b"
    r"(?! (?:for|to|of) (?:\w+ )?(?:rehearing|reconsideration|attorney|fees|costs|transfer|leave|"
    r"allowance|appeal|certif|certiorari))"
)
_SIDE_MATTER = re.compile(r"rehearing|reargument|\bmotions?\b|\bfees\b|\bcosts\b|supreme court")
_ENFORCEMENT = re.compile(r"enforce")
_THE_APPEAL = re.compile(r"\b(?:appeals?|petitions?|writ|review|certiorari)\b(?! court)")
_PARTLY = re.compile(
    r"\b(?:in part\b(?! [ivx\d]+\b)|as (?:so |thus |herein )?(?:modified|amended|reformed)"
    r"|except\b|other respects|otherwise,? (?:we )?affirm|with (?:\w+ )?modification"
    r"|on condition|remittitur)"
)
_OF_THE_CROSS_APPEAL = re.compile(r"cross.?(?:appeal|petition)(?! for enforce)")
_OF_FIRST_APPEAL = re.compile(INTERMEDIATE_COURT)
_OF_TRIAL = re.compile(
    r"(?:trial|district|circuit|superior|chancery|family|county) (?:court|judge)"
)
_NO_ERROR = re.compile(r"(?:there is |we find )?no error\W*$")
_ERROR = re.compile(r"(?:there is error\b|error\W*$|new trial\W*$|error and remand|reverse and re)")
_WRIT_ISSUES = re.compile(r"\blet (?:a|the) (?:\w+ )?writ (?:of [\w/ ]{1,30} )?issue")
_DIRECTIONS = re.compile(r"\b(?:with|for) (?:\w+ )?(?:instruct|direct|determin|proceedings)")
_CLAUSE_END = re.compile(r";|, (?:and|but) | and (?=the |we |that )|,? which | but ")


@functools.lru_cache(maxsize=1 << 10)  # an opinion is read for its result, and again for its sides
def orders_in(paragraph: str) -> tuple[Order, ...]:
    """The orders of a paragraph, in the order in which it gives them."""
    text = paragraph.lower()
    for pattern, replacement in _REPAIRS:
        text = pattern.sub(replacement, text)
    if not _ANY_ORDER.search(text):
        return ()
    orders = []
    for sentence in _SENTENCE_END.split(_QUOTED.sub("", text)):
        if _ANY_ORDER.search(sentence):
            orders += _orders_of(" ".join(sentence[:1200].split()))
    return tuple(orders)


def _orders_of(sentence: str) -> list[Order]:
    if _NO_ERROR.match(sentence):
        return [Order(AFFIRM)]
    if _WRIT_ISSUES.search(sentence):
        return [Order(REVERSE)]
    if _ERROR.match(sentence):
        return [Order(PARTLY if "in part" in sentence else REVERSE)]
    verbs = [*_active_verbs(sentence), *_passive_verbs(sentence)]
    formula = not verbs
    if formula:
        verbs = list(_formula_verbs(sentence))
    elif _is_hypothetical(sentence, min(verb.start() for verb in verbs)):
        return []
    verbs.sort(key=lambda verb: verb.start())
    orders = []
    for verb in verbs:
        about = _what_about(sentence, verb, verbs)
        if kind := _kind(verb.lastgroup or "", about, sentence):
            orders.append(Order(kind, _whose(about, sentence), formula))
    decisive = [order for order in orders if order.kind in (AFFIRM, REVERSE, ENFORCE)]
    # Whoever loses a part, and has the rest dismissed, has won nothing.
    kinds = {order.kind for order in orders}
    whole = kinds == {AFFIRM, DISMISS} or any(order.of == CROSS for order in orders)
    if decisive and not whole and _PARTLY.search(_DIRECTIONS.split(sentence)[0]):
        orders.append(decisive[0]._replace(kind=PARTLY))
    return orders


def _active_verbs(sentence: str) -> Iterator[re.Match[str]]:
    """As in "we affirm in part, reverse in part, and remand"."""
    if first := _WE_ORDER.search(sentence):
        starts = {lead.end() for lead in _WE_ORDER.finditer(sentence)}
        directions = re.search(r"(?:instructions?|directions?|court) (?:to|that) |$", sentence)
        end = directions.start() if directions and directions.start() > first.end() else None
        starts |= {m.end() for m in _GOES_ON.finditer(sentence[:end], first.end())}
        yield from filter(None, (_ACTIVE.match(sentence, start) for start in starts))


def _passive_verbs(sentence: str) -> Iterator[re.Match[str]]:
    """As in "the judgment is reversed and the cause remanded"."""
    leads = [m for m in _IS_ORDERED.finditer(sentence) if not _MAYBE.search(sentence, 0, m.start())]
    if leads and _DECISION.search(sentence):
        for verb in _PASSIVE.finditer(sentence, leads[0].end()):
            before = sentence[max(0, verb.start() - 45) : verb.start()]
            if any(lead.end() == verb.start() for lead in leads) or re.search(
                r"(?:\band|\bbut|[,;])(?: otherwise| as \w+,?|(?: the)? (?:\w+ )?(?:case|cause|"
                r"order|judgment|decree|petition|appeal|proceedings?))? $",
                before,
            ):
                yield verb


def _formula_verbs(sentence: str) -> Iterator[re.Match[str]]:
    """As in "Judgment reversed, with costs." and "AFFIRMED in part."."""
    first = _PASSIVE.search(sentence)
    if first is None or _CITATION.search(sentence):
        return
    subject = sentence[: first.start()]
    # "The order granted the motion" tells a story, and a formula has no object.
    tells_a_story = _FINITE_VERB.search(subject) or _OBJECT.match(sentence, first.end())
    if _FORMULA_START.fullmatch(subject) and not tells_a_story:
        yield from _PASSIVE.finditer(sentence)


def _is_hypothetical(sentence: str, at: int) -> bool:
    """Whether the sentence gives a party's wish, a standard of review, or another case."""
    if _CONCLUDES.search(sentence, 0, at) or _FOR_A_REASON.fullmatch(sentence, 0, at):
        return False
    if _NOT_AN_ORDER.search(sentence, 0, at) or sentence.startswith(("see ", "cf. ")):
        return True
    return (
        _CONDITION.search(_DIRECTIONS.split(sentence)[0]) is not None
        and "remittitur" not in sentence
    )


def _what_about(sentence: str, verb: re.Match[str], verbs: list[re.Match[str]]) -> str:
    """The words that say what a verb acts on: its object, or its subject."""
    if verb.re is _ACTIVE:
        end = min((v.start() for v in verbs if v.start() > verb.start()), default=len(sentence))
        return _CLAUSE_END.split(sentence[verb.end() : end])[0]
    start = max((v.end() for v in verbs if v.end() <= verb.start()), default=0)
    after = re.match(r" (?:on|as to) (?:the )?[\w-]+(?: appeal)?", sentence[verb.end() :])
    before = re.sub(
        r"^ (?:on|as to) (?:the )?[\w-]+(?: appeal)?", "", sentence[start : verb.start()]
    )
    return before.rpartition(";")[2] + (after[0] if after else "")


def _kind(verb: str, about: str, sentence: str) -> str | None:
    """What an order comes to. To grant a petition for review is to reverse."""
    if verb in (AFFIRM, REMAND):
        return verb
    if verb == ENFORCE:
        return verb if re.search(r"order|^\W*$", about) else None
    if verb == REVERSE:
        if re.search(r"\bstay\b|\bour (?:\w+ )?(?:opinion|decision|order)|submission", about):
            return None
        return DISMISS if re.match(r"\W*(?:the )?(?:appeal|writ)\b[^,]*$", about) else REVERSE
    if verb == PARTLY:
        is_judgment = re.search(r"judge?ment|order|decree|award|decision|^\W*(?:\w+ ){0,3}$", about)
        return PARTLY if is_judgment and not re.search(r"opinion|caption|\bact\b", about) else None
    if verb == DISMISS:
        subject = about.strip() or sentence
        of_the_appeal = _THE_APPEAL.search(subject) or sentence.startswith("dismissed")
        return DISMISS if of_the_appeal and not _SIDE_MATTER.search(about) else None
    if _ENFORCEMENT.search(about) or "decline to enforce" in sentence:
        return ENFORCE if verb == "grant" else REFUSE_TO_ENFORCE
    if _RELIEF.search(about) and not _SIDE_MATTER.search(about) and "supreme court" not in sentence:
        return REVERSE if verb == "grant" else AFFIRM
    return None


def _whose(about: str, sentence: str) -> str:
    if _OF_THE_CROSS_APPEAL.search(about) or re.match(
        r"(?:on|as to) [^,]{0,30}cross.?app", sentence
    ):
        return CROSS
    first_appeal = _OF_FIRST_APPEAL.search(about)
    trial = _OF_TRIAL.search(about)
    if first_appeal and (not trial or first_appeal.start() <= trial.start()):
        return FIRST_APPEAL
    return TRIAL_COURT if trial else ""
