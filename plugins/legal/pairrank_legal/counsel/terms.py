"""Finding the set phrases, such as "legal aid", that show what kind of name a phrase is."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from pairrank_legal.counsel.cleaning import letters

_ABBREVIATIONS = """
    admin:administration assn:association assoc:associates assocs:associates asst:assistant
    assts:assistant assistants:assistant att:attorney attorneys:attorney atty:attorney
    attys:attorney bd:board cnty:county commn:commission commonwealths:commonwealth
    corp:corporation counsels:counsel ctr:center cty:county defenders:defender dep:department
    dept:department dist:district div:division fed:federal gen:general generals:general
    govt:government incorporated:inc ins:insurance natl:national ofc:office offices:office
    prosecutors:prosecutor serv:services service:services servs:services sol:solicitor
    solicitors:solicitor svcs:services univ:university
"""
_SPELT_OUT = dict(pair.split(":") for pair in _ABBREVIATIONS.split())


@lru_cache(maxsize=1 << 17)
def term_of(word: str) -> str:
    """The word as vocabularies list it: ``Dep't`` gives ``department``, ``&`` gives ``and``."""
    bare = "and" if word in ("&", "+") else letters(word)
    return _SPELT_OUT.get(bare, bare)


def terms_of(text: str) -> list[str]:
    """`term_of` for each word that has letters."""
    return [term for term in map(term_of, text.replace("-", " ").replace("/", " ").split()) if term]


class Vocabulary:
    """Set phrases of one or more words, given with commas between them."""

    def __init__(self, phrases: str) -> None:
        self._phrases = [terms_of(phrase) for phrase in phrases.split(",")]
        #: A text without any of these words holds none of the phrases.
        self.first_words = frozenset(phrase[0] for phrase in self._phrases)
        self._spaced = {
            word: [f" {' '.join(phrase)} " for phrase in self._phrases if phrase[0] == word]
            for word in self.first_words
        }

    def found_in(self, terms: Sequence[str]) -> bool:
        """Whether the terms hold one of the phrases."""
        if self.first_words.isdisjoint(terms):
            return False
        text = f" {' '.join(terms)} "
        return any(phrase in text for term in terms for phrase in self._spaced.get(term, ()))
