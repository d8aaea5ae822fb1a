"""What is left of a firm's name without its punctuation, its filler and its scanning errors."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from rapidfuzz.distance import OSA

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.memo import memo
from pairrank_legal.counsel.terms import term_of, terms_of

_IGNORED = frozenset(
    terms_of("""
    the of and y at et al us usa llp lllp llc pllc pllp plc pc pa psc lpa apc ltd chtd chartered inc
    esq esqs etc jr sr ii iii iv
    und scp sarl selarl selarlu selas selafa aarpi gmbh mbb mbh partg partgmbb srl slp ehf slf pty
    """)
)
_FORM_WORDS = frozenset(
    terms_of("""
    law lawfirm firm office group associates attorney lawyers legal partners co company corporation
    professional bufete
    cabinet avocat avocats associés abogados asociados despacho advogados associados
    studio legale associati associato avvocati kanzlei anwaltskanzlei rechtsanwalt rechtsanwälte
    advocaten advokat advokatfirma advokatfirman advokatfirmaet solicitors barristers
    """)
)
#: Words that say what a firm does or where, which strangers share.
GENERIC_WORDS = frozenset(
    terms_of("""
    litigation trial justice consumer consumers employment employee employees labor disability
    intellectual property ip patent civil rights injury accident business corporate commercial
    complex family immigration environmental education special tax bankruptcy appellate class
    action advocates advocacy counsel counselors consulting services practice center solutions
    strategies strategic national american united international global general public community
    first liberty freedom affinity alliance capital capitol metro pacific atlantic western eastern
    northern southern central midwest coast mountain valley peoples workers health insurance for
    maître
    """)
)
_PARTICLES = frozenset({"mc", "mac", "o", "de", "di", "del", "van", "von", "la", "le", "st", "du"})
_INNER_CAPITAL = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})")  # WilmerHale, but not MacLean
_LEADING_LETTERS = re.compile(r"^([A-Z])\.? ?(?:&|and) ?([A-Z])\b")  # K & L Gates
_SEPARATORS = re.compile(
    r"[\s,&+/]+|\.(?=[A-Z][a-z])|-(?<=[a-z]{3}-)(?=[A-Z][a-z]{2})|-(?<=[A-ZÀ-Þ]{3}-)(?=[A-ZÀ-Þ]{4})"
)
_USUAL = re.compile(r"(?:[A-Z](?:[a-z]++|\.)(?:,? |$)|& |of |and )+")
_GLUED = re.compile(r"(?<=[a-z]{4})(?=(?:law|llp)\b)")
_BRACKETS = re.compile(r"\([^()]*\)")
_PARTNERS = re.compile(r"(?:,|&|\+| and )(?! ?(?:assoc|jr|law|co\b))", re.IGNORECASE)


class Spelling(NamedTuple):
    """``names`` are the proper names in order; ``form`` is filler such as ``law group``.

    A ``personal`` name is one lawyer's, so its first word is a first name and not a brand.
    One that ``lists_partners`` has a comma or an ampersand between them.
    """

    names: tuple[str, ...]
    initials: str
    form: str
    personal: bool
    lists_partners: bool

    @property
    def key(self) -> str:
        """Spellings with one key are one firm. A lone surname or lawyer is too little for that."""
        joined = "".join(self.names)
        if len(self.names) > 1 and not self.personal:
            return joined
        return f"{joined} {self.initials} {self.form}".rstrip()


def spelling_of(name: str, *, lawyer: bool = False) -> Spelling:
    """Take a firm's name apart, or that of a ``lawyer`` who was listed without one."""
    text = name
    if _USUAL.fullmatch(name) and "law" not in name and "llp" not in name and name[1:2] != ".":
        words = name.replace(",", "").split()
    else:
        text = _GLUED.sub(" ", _LEADING_LETTERS.sub(r"\1\2", _BRACKETS.sub(" ", name)))
        words = [word for word in _SEPARATORS.split(_INNER_CAPITAL.sub(" ", text)) if word]
    names: list[str] = []
    kept: list[str] = []
    form: list[str] = []
    initials = particle = ""
    for word in words:
        part, term = _part_of_name(word)
        if part == "name":
            names.append(particle + term)
            particle = ""
        elif part == "initial":
            initials += term
        elif part == "particle":
            particle += term
        else:
            if part == "form":
                form.append(term)
            continue
        kept.append(word)
    if particle:
        names.append(particle)
    # "Ann Lee" alone may be two partners, as "Bryan Cave" is.
    marked = initials or form or (len(kept) == 3 and all(map(people.is_first_name, kept[:2])))
    lists_partners = _PARTNERS.search(text) is not None
    personal = lawyer or (bool(marked) and not lists_partners and people.is_person(kept))
    if personal and len(names) > 2 and not initials:
        names, initials = [names[0], names[-1]], names[1][0]
    proper = tuple(names) or (initials or name.casefold(),)
    return Spelling(proper, initials, " ".join(form), personal, lists_partners)


@memo
def _part_of_name(
    word: str,
) -> tuple[Literal["form", "filler", "initial", "particle", "name"], str]:
    term = term_of(word)
    if term in _FORM_WORDS:
        return "form", term
    if not term or term in _IGNORED:
        return "filler", ""
    if people.is_initial(word):
        return "initial", term
    return ("particle", term) if term in _PARTICLES else ("name", letters(word))


def outline(word: str) -> str:
    """The word with the letters that scanners confuse made equal: rn and m, c and e, l and i."""
    return (
        word.replace("rn", "m")
        .replace("cl", "d")
        .replace("c", "e")
        .replace("l", "i")
        .replace("v", "y")
    )


def alike(first: str, second: str) -> bool:
    """Whether one word could be a misprint of the other."""
    if first == second:
        return True
    longer = max(len(first), len(second))
    edits = 2 if longer > 7 else longer // 4
    distance = OSA.distance(first, second)
    if distance <= edits or distance > edits + 3:
        return distance <= edits
    return OSA.distance(outline(first), outline(second)) <= edits


def has_alike(word: str, others: Iterable[str]) -> bool:
    """Whether the word is `alike` to any of the others."""
    most = min(len(word), 6)
    for other in others:  # noqa: SIM110 (a generator takes twice as long)
        if OSA.distance(word, other) < most and alike(word, other):
            return True
    return False
