"""From a side's lawyers to its firms, with mail domains as evidence of who works where."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache

from pairrank import Mention
from pairrank_legal.counsel import mention_of
from pairrank_legal.counsel.offices import FIRM, LAWYER, PRO_SE
from pairrank_legal.sources.dockets.appearances import Appearance

#: A domain is one firm's if this share of the lawyers who use it and name a firm name that one.
MAJORITY = 0.6

_NO_COUNSEL = Mention("Pro se", PRO_SE)
_GENERIC = re.compile(r"^(?:(?:the|law|offices?|firm|of)\W+)+")


class Directory:
    """The firm behind each mail domain, learned from all the dockets at hand."""

    def __init__(self, appearances: Iterable[Appearance]) -> None:
        named: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        for domain, firm, kind, _ in {(a.domain, a.firm, a.kind, a.lawyer) for a in appearances}:
            if domain and firm:
                named[domain][firm, kind] += 1
        self._firms: dict[str, tuple[str, str]] = {}
        for domain, counts in named.items():
            firm, kind = min(counts, key=lambda key: (-counts[key], key[0].isupper(), key))
            alike = sum(n for (name, _), n in counts.items() if _lead(name) == _lead(firm))
            if alike >= MAJORITY * counts.total():
                self._firms[domain] = firm, kind
        # Lawsuits share their mentions, which keeps half a million of them small.
        self._mention = lru_cache(maxsize=1 << 18)(_mention)

    def mentions(self, side: Iterable[Appearance]) -> tuple[Mention, ...]:
        """A side's firms and offices; failing those its lawyers, or its lack of counsel."""
        practices: dict[tuple[str, str], list[Appearance]] = defaultdict(list)
        spellings: dict[str, tuple[str, str]] = {}
        for appearance in sorted(side, key=lambda each: each.firm.isupper()):
            practice = self._practice(appearance)
            practices[spellings.setdefault(practice[0].casefold(), practice)].append(appearance)
        for unwanted in ((LAWYER, PRO_SE), (PRO_SE,)):
            if chosen := [key for key in practices if key[0] and key[1] not in unwanted]:
                return tuple(self._mention(*key, tuple(practices[key])) for key in chosen)
        return (_NO_COUNSEL,) if ("", PRO_SE) in practices else ()

    def _practice(self, appearance: Appearance) -> tuple[str, str]:
        """The domain's firm stands in for a missing name, and for a variant of its own."""
        firm, kind = self._firms.get(appearance.domain, ("", ""))
        if not appearance.firm:
            return (firm, kind) if firm else (appearance.lawyer, appearance.kind)
        if kind == appearance.kind == FIRM and _lead(firm) == _lead(appearance.firm):
            return firm, kind
        return appearance.firm, appearance.kind


@lru_cache(maxsize=1 << 16)
def _lead(firm: str) -> str:
    """The first word that tells one firm from another."""
    return re.split(r"\W", _GENERIC.sub("", firm.lower()))[0]


def _mention(name: str, kind: str, appearances: tuple[Appearance, ...]) -> Mention:
    places = dict.fromkeys((a.city, a.state) for a in appearances if a.state)
    return mention_of(name, kind, [a.lawyer for a in appearances if a.lawyer], places, typed=True)
