"""Nouns and sides from the headers of a user's file, where no domain has given any."""

from __future__ import annotations

import re
from collections.abc import Mapping

import attrs

from pairrank.games.parsing.vocabulary import HOME, NAMES, NOUNS, WINNER, word_set
from pairrank.interface.words import Words
from pairrank.models.fit import Fit

_CONTESTS = word_set(
    "race match game bout fight heat event vote battle debate ballot comparison regatta duel "
    "tournament trial"
)
_NO_NOUNS = word_set("p t side entity id name names a b x y first second one two equipo mannschaft")
_SIDES = word_set("home away left right white black red blue host guest visitor")
_IRREGULAR = {"stimulus": "stimuli", "person": "people", "fish": "fish", "species": "species"}
_FOR_LAY_READERS = {
    "entity": "competitor",
    "entities": "competitors",
    "side_a": "first side",
    "side_b": "second side",
}


def own_words(words: Words, how_read: Mapping[str, str], *, lay: bool = False) -> Words:
    """The words, with those that are still the core's taken from the headers.

    For ``lay`` readers, the core's terms of art are replaced where the headers do not help.
    """
    headers = {role: _words(header) for role, header in how_read.items()}
    found = dict(_FOR_LAY_READERS) if lay else {}
    a = headers.get("a") or headers.get("winner", [])
    b = headers.get("b") or headers.get("loser", [])
    named = headers.get("entrant") or [word for word in a if word in b]
    nouns = [word for word in named if word not in _NO_NOUNS | NAMES and word.isalpha()]
    if len(nouns) == 1 or (nouns := [word for word in nouns if word in NOUNS]):
        found |= {"entity": nouns[0], "entities": _plural(nouns[0])}
    events = [*headers.get("event", []), *headers.get("id", [])]
    if contest := next((word for word in events if word in _CONTESTS), None):
        found |= {"contest": contest, "contests": _plural(contest)}
    if len(type_ := headers.get("type", [])) in (1, 2):
        found["type"] = " ".join(type_)
    if "a" in headers and (sides := _sides(a, b)):
        found |= {"side_a": sides[0], "side_b": sides[1]}
    usual = Words()
    changes = {k: word for k, word in found.items() if getattr(words, k) == getattr(usual, k)}
    return attrs.evolve(words, **changes)  # type: ignore[arg-type]


def in_own_words(fit: Fit, *, lay: bool = False) -> Fit:
    """The fit for people to read. Programs keep the words that they know."""
    words = own_words(fit.about.words, fit.about.how_read, lay=lay)
    if words == fit.about.words:
        return fit
    return attrs.evolve(fit, about=attrs.evolve(fit.about, words=words))


def _words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d_])(?=\d)", " ", header)
    return re.findall(r"[^\W_]+", spaced.lower())


def _sides(a: list[str], b: list[str]) -> tuple[str, str] | None:
    if not a or not b or a == b or set(a) & (WINNER.a | WINNER.b) - {"w", "l"}:
        return None
    own_a = [word for word in a if word not in b]
    own_b = [word for word in b if word not in a]
    if len(own_a) == len(own_b) == 1 and {*own_a, *own_b} <= _SIDES:
        return own_a[0], own_b[0]
    if set(own_a) & HOME.a and set(own_b) & HOME.b and len(own_a[0]) == 1 and own_a != ["a"]:
        return "home", "away"
    first, second = (" ".join(word for word in side if word not in NAMES) for side in (a, b))
    is_a_name = min(len(first), len(second)) > 2 and not first.startswith("side ")
    return (first, second) if is_a_name else None


def _plural(noun: str) -> str:
    if noun in _IRREGULAR:
        return _IRREGULAR[noun]
    if re.search(r"[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return noun + ("es" if re.search(r"(s|x|z|ch|sh)$", noun) else "s")
