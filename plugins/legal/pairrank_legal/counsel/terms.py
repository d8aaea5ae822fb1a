"""Finding the set phrases, such as "legal aid", that show what kind of name a phrase is."""

from __future__ import annotations

from collections.abc import Sequence

from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.memo import memo

_ABBREVIATIONS = """
    admin:administration assn:association assoc:associates assocs:associates asst:assistant
    assts:assistant assistants:assistant att:attorney attorneys:attorney atty:attorney
    attys:attorney bd:board cnty:county commn:commission commonwealths:commonwealth
    corp:corporation counsels:counsel ctr:center cty:county defenders:defender dep:department
    dept:department dist:district div:division fed:federal gen:general generals:general
    govt:government incorporated:inc ins:insurance natl:national ofc:office offices:office
    prosecutors:prosecutor serv:services service:services servs:services sol:solicitor
    solicitors:solicitor svcs:services univ:university colleges:college schools:school
    ofice:office offiee:office offiees:office offce:office ofices:office offfice:office
    oifice:office oifices:office deparment:department departmen:department departement:department
    asociates:associates assoeiates:associates assocates:associates asspciates:associates
    fum:firm
"""
_SPELT_OUT = dict(pair.split(":") for pair in _ABBREVIATIONS.split())


@memo
def term_of(word: str) -> str:
    """The word as vocabularies list it: ``Dep't`` gives ``department``, ``&`` gives ``and``."""
    bare = "and" if word in ("&", "+") else letters(word)
    return _SPELT_OUT.get(bare, bare)


def terms_of(text: str) -> list[str]:
    """`term_of` for each word that has letters."""
    return list(filter(None, map(term_of, text.replace("-", " ").replace("/", " ").split())))


def spellings_of(terms: frozenset[str]) -> frozenset[str]:
    """The terms, and the abbreviations of which they are `term_of`."""
    return terms.union(short for short, term in _SPELT_OUT.items() if term in terms)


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
        for term in self.first_words.intersection(terms):
            for phrase in self._spaced[term]:
                if phrase in text:
                    return True
        return False
