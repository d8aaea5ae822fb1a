"""The words of a header, in any order and style, and the words that mark a side."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

import attrs

Words = frozenset[str]


def word_list(text: str) -> list[str]:
    """The words of a text in which spaces part them, in order of preference."""
    return text.split()


def word_set(text: str) -> Words:
    """The words of a text in which spaces part them."""
    return frozenset(text.split())


@attrs.frozen
class Markers:
    """The words that tell side a's columns from side b's, as ``home`` and ``away``."""

    a: Words
    b: Words

    def swapped(self) -> Markers:
        """The same words for the other sides."""
        return Markers(self.b, self.a)


def _markers(a: str, b: str) -> Markers:
    return Markers(word_set(a), word_set(b))


HOME = _markers(
    "home h host hosts local heim casa domicile thuis mandante",
    "away a visitor visitors visiting v vis guest guests road gast auswärts visitante "
    "extérieur uit",
)
WHITE = _markers("white w", "black b")
LETTERS = _markers("a", "b")
NUMBERS = _markers("1 one", "2 two")
#: The winner comes first, so that neither side has an advantage.
WINNER = _markers(
    "winner winners w winning win won victor chosen selected preferred better gewinner sieger",
    "loser losers l losing lose lost loss looser notchosen rejected unchosen worse verlierer",
)
#: The two choices from a set of several.
BEST = _markers("best most", "worst least")
#: One side's own record. Its columns may lack a marker, as ``score`` beside ``opp_score``.
OPPONENT = _markers("team player for tm", "opponent opp against")
#: Markers that headers often have for other reasons.
WEAK = (_markers("first", "second"), _markers("x", "y"), _markers("i", "j"), _markers("0", "1"))
#: In order of preference.
MARKERS = (
    HOME,
    _markers("left l", "right r"),
    WHITE,
    _markers("red r", "blue b"),
    LETTERS,
    NUMBERS,
    WINNER,
    _markers("opponent o", "visitor v"),
    OPPONENT,
    *WEAK,
)

#: What competes.
NOUNS = word_set(
    "team player item model side fighter candidate club school competitor contestant participant "
    "entrant entity option object stimulus script system agent bot engine boxer wrestler deck "
    "driver rider runner horse athlete skier racer product alternative p t equipo mannschaft"
)
NAMES = word_set("name names full display username")
IDS = word_set("id ids code abbr abbrev abbreviation key slug short index idx no number")
#: What is scored, in order of preference.
POINTS = ("score", "scores", "goals", "goal", "points", "pts", "runs", "tore", "goles", "g", "r")
SETS = ("sets", "frames", "maps", "legs", "games", "votes")
WINS = word_set("wins win won winner victories")
DRAWS = word_set("draw draws drawn tie ties tied")
FINAL = word_set("ft final full time total scored")
#: What is better the lower it is.
PLACES = word_set("place rank ranking ranked position pos finish placement placing")
RESULTS = word_set("result res outcome winner choice preferred preference verdict decision")

_KNOWN = (
    NOUNS | NAMES | IDS | WINS | DRAWS | FINAL | RESULTS | {*POINTS, *SETS}
    | {word for markers in MARKERS for word in markers.a | markers.b}
    | word_set("loc date game match race event place position rank neutral site day is losses utc")
    | BEST.a | BEST.b | {"both"}
)  # fmt: skip
_SHORTHANDS = {
    "fthg": "ft h goals",
    "ftag": "ft a goals",
    "hg": "h goals",
    "ag": "a goals",
    "ftr": "ft result",
    "htr": "ht result",
    "gf": "goals for",
    "ga": "goals against",
    "1st": "first",
    "2nd": "second",
    "3rd": "third",
}
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_NOT_CHOSEN = re.compile(r"\bnot? ?(?:chosen|selected|preferred)\b")
_TWIN = re.compile(r"(.+?)(?: \(2\)|\.1)")
_UNNAMED = re.compile(r"column \d+|Unnamed: \d+")


@lru_cache(maxsize=2048)
def words(header: str) -> tuple[str, ...]:
    """``('w', 'team', 'id')`` for ``WTeamID``, ``('h', 'goal')`` for ``hgoal``."""
    text = re.sub(r"[\W_]+", " ", _HUMP.sub(" ", header[:200]).casefold())
    found = re.findall(r"1st\b|2nd\b|3rd\b|[^\W\d]+|\d+", _NOT_CHOSEN.sub("notchosen", text))
    return tuple(part for word in found for part in _parts(word, 3) or [word])


def _parts(word: str, most: int) -> list[str] | None:
    """Known words that were written as one. At most one is a single letter."""
    if word in _SHORTHANDS:
        return _SHORTHANDS[word].split()
    if word in _KNOWN:
        return [word]
    for cut in range(min(len(word) - 1, 12), 0, -1) if most > 1 and len(word) > 3 else ():
        if word[:cut] in _KNOWN and (rest := _parts(word[cut:], most - 1)):
            parts = [word[:cut], *rest]
            letters = [part for part in parts if len(part) == 1]
            if len(letters) < 2 and not {"p", "t", "g"}.intersection(letters):
                return parts
    return None


def is_unnamed(header: str) -> bool:
    """Whether the header's cell was empty."""
    return _UNNAMED.fullmatch(header) is not None


def says(header: str, needed: Iterable[str], allowed: Iterable[str] = ()) -> bool:
    """Whether the header has one of the ``needed`` words, and otherwise only ``allowed`` ones."""
    own, wanted = set(words(header)), set(needed)
    return bool(own & wanted) and own <= wanted.union(allowed)


def marked_pairs(columns: Iterable[str], markers: Markers) -> Iterator[tuple[Words, str, str]]:
    """Columns that differ only in their marker: the words that they share, a's, and b's."""
    found: dict[str, dict[Words, str]] = {"a": {}, "b": {}, "neither": {}}
    for column in columns:
        own = words(column)
        at = next((k for k, word in enumerate(own) if word in markers.a or word in markers.b), None)
        if at is not None and not is_unnamed(column):
            side = "a" if own[at] in markers.a else "b"
            found[side].setdefault(frozenset(own[:at] + own[at + 1 :]), column)
        if markers == OPPONENT and markers.b.isdisjoint(own):
            found["neither"].setdefault(frozenset(own), column)
    for stem, b in found["b"].items():
        if (a := found["a"].get(stem) or found["neither"].get(stem)) is not None:
            yield stem, a, b


def twins(columns: list[str]) -> Iterator[tuple[Words, str, str]]:
    """Columns under one header, as this reader and pandas number them, with that header's words."""
    present = set(columns)
    for column in columns:
        if (match := _TWIN.fullmatch(column)) and match[1] in present:
            yield frozenset(words(match[1])), match[1], column


def markers_of(a: str, b: str) -> Markers:
    """The markers that two columns of sides have, be they the usual ones or their own."""
    own_a, own_b = set(words(a)) - set(words(b)), set(words(b)) - set(words(a))
    for markers in MARKERS:
        for way in (markers, markers.swapped()):
            if own_a & way.a and own_b & way.b:
                return way
    initials = [{word[0] for word in own} for own in (own_a, own_b)]
    return Markers(
        frozenset(own_a | (initials[0] - initials[1])),
        frozenset(own_b | (initials[1] - initials[0])),
    )


#: Names that tell a header row from a title, a sheet of games from others, and records in JSON.
HEADERS = (
    *("outcome", "result", "a", "b", "left", "right", "white", "black", "chosen", "rejected"),
    *(f"{side}{end}" for side in ("home", "away", "visitor") for end in ("", " team", " score")),
    *(f"{side}{end}" for side in ("winner", "loser") for end in ("", " name", " id", "/tie")),
    *(f"{noun} {mark}" for noun in ("team", "player", "item", "model", "side") for mark in "ab12"),
    *("winning team", "losing team", "home/neutral", "visitor/neutral", "team home", "team away"),
)
