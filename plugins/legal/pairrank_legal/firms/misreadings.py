"""Mending the words of a firm's name from its other spellings and from lawyers' surnames."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from rapidfuzz.distance import OSA

from pairrank_legal.counsel.cleaning import in_title_case, unscanned
from pairrank_legal.counsel.terms import term_of

#: A word that is long enough to be told from its misprints.
WORD = re.compile(r"[^\W\d]{4,}")

# What a scanner reads, and what was printed. It seldom errs the other way.
_MISREADINGS = [
    *[("i", "l"), ("e", "c"), ("m", "rn"), ("q", "u")],
    *[("R", "K"), ("E", "K"), ("l", "I")],
]
_PARTICLES = ("De", "Di", "La", "Le", "Mc")  # whose next capital some reporters lose
# A lawyer of the firm who bears a word counts for this many mentions of it.
_LAWYER_WEIGHT = 3


class _Record(NamedTuple):
    """A firm's spellings with their counts, and the surname of each of its lawyers."""

    spellings: Mapping[str, int]
    surnames: list[str]

    def in_names(self, word: str) -> int:
        capitals = word.upper()
        return sum(
            count
            for name, count in self.spellings.items()
            if (word in name or capitals in name) and word in _words(name)
        )

    def in_capitals(self, word: str) -> bool:
        return any(word.upper() in WORD.findall(name) for name in self.spellings)

    def support(self, word: str) -> int:
        return self.in_names(word) + _LAWYER_WEIGHT * self.surnames.count(word)


def mended(
    name: str, spellings: Mapping[str, int], lawyers: Collection[str], bearers: Mapping[str, int]
) -> str:
    """The name without misread words, given the firm's ``spellings`` and its ``lawyers``.

    ``bearers`` counts all the lawyers in the data by their surnames, in lower case.
    """
    surnames = [lawyer.rpartition(" ")[2] for lawyer in lawyers]
    seen = set(surnames)
    if len(spellings) > 1:
        seen.update(_words(" ".join(spellings)))
    words = WORD.findall(name)
    seen.update(words)
    seen.discard("")
    distance = OSA.distance
    for word in words:
        # One slip leaves a word's first or last letter alone.
        head, tail = word[0], word[-1]
        near = [o for o in seen if (o[0] == head or o[-1] == tail) and 0 < distance(word, o) < 3]
        if not near:
            continue
        record = _Record(spellings, surnames)
        strangers = [other for other in near if other not in words]
        better = _misread(word, near, record) or _outvoted(word, strangers, record, bearers)
        if better:
            name = re.sub(rf"\b{word}\b", unscanned(better), name)
    return name


def _words(text: str) -> list[str]:
    return [in_title_case(word) if word.isupper() else word for word in WORD.findall(text)]


def _printed(word: str) -> list[str]:
    """What may have been printed where a scanner read this word."""
    options = [word[:2] + word[2].upper() + word[3:]] if word[:2] in _PARTICLES else []
    for read, printed in _MISREADINGS:
        at = word.find(read)
        while at >= 0:
            options.append(word[:at] + printed + word[at + len(read) :])
            at = word.find(read, at + 1)
    return options


def _misread(word: str, near: list[str], record: _Record) -> str | None:
    """A scanner's usual slips go one way, so a little support is enough."""
    for option in (option for option in _printed(word) if option in near):
        if 5 * record.support(option) >= record.support(word):
            return option
        # Scanners make other mistakes in capitals, so one mention in those is enough.
        if word[0] == option[0] and record.in_capitals(option) and not record.in_capitals(word):
            return option
    return None


def _outvoted(
    word: str, near: list[str], record: _Record, bearers: Mapping[str, int]
) -> str | None:
    """Any other slip can go either way, so it takes a majority and a second witness."""
    options = sorted(option for option in near if _is_slip(word, option))
    if not options or word in record.surnames:
        return None
    best = max(options, key=record.support)
    known, rivals = (bearers.get(each.lower(), 0) for each in (best, word))
    if record.support(best) <= record.support(word) or known < rivals:
        return None
    # Steves and Stevens, or Smarto and Smart, can well be two names.
    misprinted = known > 1 and not rivals and not best.startswith(word[:-1])
    return best if misprinted or record.in_names(best) else None


def _is_slip(word: str, option: str) -> bool:
    """Whether the word is one letter from the option, and the option is not its misreading."""
    if term_of(word) == term_of(option):  # Office and Offices, or MacKay and Mackay
        return word[-1].isupper() and option.istitle() and not word.isupper()
    return (
        len(option) > 4
        and option.isascii()
        and option.isalpha()
        and OSA.distance(word, option) == 1
        and word not in _printed(option)
    )
