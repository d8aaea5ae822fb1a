"""What one cell says of who won: a word, a side's marker, or a score."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from pairrank.games.parsing import vocabulary
from pairrank.games.parsing.vocabulary import Markers, word_set
from pairrank.tables.header import name_key
from pairrank.tables.numbers import parse_number
from pairrank.tables.texts import FLAGS, MISSING

#: The meaning of a cell that has none.
UNREAD = -1.0
_DRAWS = word_set(
    "tie tied draw drawn d equal both neither bothbad bothgood tiebothbad tiebothgood same even "
    "nopreference stalemate remis unentschieden empate nul matchtied matchdrawn = ½"
)
_UNPLAYED = word_set(
    "* postponed ppd pp cancelled canceled abandoned void noresult nr nocontest nc tbd tba vs "
    "unplayed notplayed scheduled pending skip skipped notstarted upcoming"
)
_FORFEITS = word_set("+/- -/+ -/- +:- -:+ +- -+")
_FOR_A = dict.fromkeys(["w", "win", "won"], 1.0) | dict.fromkeys(["l", "loss", "lost", "lose"], 0.0)
_PADDING = vocabulary.NOUNS | word_set("win wins won is better corner")
_POINTS = r"(\d{1,9}(?:[.,]\d{1,2}|½)?|½|1/2)"
_ASIDE = r"(?:\([^()]{1,40}\)|a\.?e\.?t\.?|n\.?v\.?|\d?ot|so|\*)"
_SCORE = re.compile(rf"(?:\(\d+\) ?)?{_POINTS} ?[-–—:] ?{_POINTS}(?: ?{_ASIDE}){{0,3}}", re.I)
_LISTED = re.compile(r'\["?(\d{1,9}(?:\.\d+)?)"?, ?"?(\d{1,9}(?:\.\d+)?)"?\]')
_LETTER_AND_SCORE = re.compile(r"([WLDT]),? ?\d+ ?[-–] ?\d+.{0,12}")
_COMPARISON = re.compile(r"([AB]) ?(>+|<+|=) ?(?!\1)[AB]", re.I)


def score(text: str) -> tuple[float, float] | None:
    """The points in ``2-1``, ``½-½`` or ``[2, 1]``. A shoot-out in brackets is left out."""
    if match := _SCORE.fullmatch(text) or _LISTED.fullmatch(text):
        return _points(match[1]), _points(match[2])
    return None


def _points(text: str) -> float:
    return float(text.replace("1/2", "½").replace("½", ".5").replace(",", "."))


def is_draw(text: str) -> bool:
    """Whether the cell says, in any way, that nobody won."""
    if (points := score(text)) is not None:
        return points[0] == points[1]
    key = name_key(text)
    return text in ("0.5", "0,5", ".5", "1/2") or key in _DRAWS or key.startswith("drawby")


def is_own_result(text: str) -> bool:
    """Whether the cell says how someone did, as ``W`` and ``no`` do, without saying who."""
    key = name_key(text)
    is_said = key in _FOR_A or key in FLAGS or key == "t" or key in _DRAWS
    return is_said or _LETTER_AND_SCORE.fullmatch(text) is not None


def is_unplayed(text: str) -> bool:
    """Whether the cell is empty, or says that there was no game."""
    return text.lower() in MISSING or text in _FORFEITS or name_key(text) in _UNPLAYED


def known_words(a: str, b: str, markers: Markers, role: str, present: set[str]) -> dict[str, float]:
    """Each word's share for side a. Single letters depend on the others that are ``present``."""
    sides = dict.fromkeys(markers.a, 1.0) | dict.fromkeys(markers.b, 0.0)
    words = {"a": 1.0, "b": 0.0, "first": 1.0, "second": 0.0}
    is_home = vocabulary.HOME in (markers, markers.swapped())
    if role == "outcome":
        words |= {word: float(flag) for word, flag in FLAGS.items() if len(word) > 1} | _FOR_A
        words |= {"t": 0.5} if present & {"w", "l"} else {}
    if not is_home and "h" in present:
        sides = {"h": 1.0, "home": 1.0, "away": 0.0, "a": 0.0} | sides
    if "b" in present and (is_home or "h" in present):
        del sides["a"]
    # W and L are a win and a loss, unless the other side's letter shows that they are markers.
    if role == "outcome" and present.isdisjoint(set("rb") & sides.keys()):
        sides = {word: share for word, share in sides.items() if word not in "wl"}
    words |= {word: share for word, share in sides.items() if not word.isdecimal()}
    counts_sides = "2" in present or "x" in present or markers == vocabulary.NUMBERS
    if counts_sides and "0" not in present and "x" not in sides:
        first = float("2" not in markers.a and "away" not in markers.a)
        words |= {"1": first, "2": 1 - first, "x": 0.5}
    return dict.fromkeys(_DRAWS, 0.5) | words | {name_key(a): 1.0, name_key(b): 0.0}


def meaning(text: str, words: Mapping[str, float], role: str) -> float:
    """Side a's share; NaN for a game that was not played, `UNREAD` for anything else."""
    key = name_key(text)
    if is_unplayed(text) and (key not in _UNPLAYED or key not in words):
        return np.nan
    if points := score(text):
        return float(np.sign(points[0] - points[1]) + 1) / 2
    if text in words:
        return words[text]
    if (share := parse_number(text.replace(",", "."), ".")) is not None:
        return share if role == "outcome" and 0 <= share <= 1 else words.get(f"{share:g}", UNREAD)
    if match := _COMPARISON.fullmatch(text):
        is_a = (match[1].upper() == "A") == (match[2][0] == ">")
        return 0.5 if match[2] == "=" else float(is_a)
    if role == "outcome" and (match := _LETTER_AND_SCORE.fullmatch(text)):
        return {"W": 1.0, "L": 0.0}.get(match[1], 0.5)
    if key in words:
        return words[key]
    rest = [word for word in vocabulary.words(text) if word not in _PADDING]
    return words.get(rest[0], UNREAD) if len(rest) == 1 and rest[0].isalpha() else UNREAD
