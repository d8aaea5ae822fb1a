"""Judges' names, as opinions sign them and dockets list them."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from pairrank_legal.counsel.cleaning import fold

_RANK = (
    r"(?:(?:united states|chief|senior|district|magistrate|circuit|bankruptcy|presiding|visiting"
    r"|designated|acting|associate|assistant|deputy|retired|recalled|special|federal|referred to"
    r"|administrative(?: law)?|supervising|status|pro tem\w*"
    r"|(?:superior |supreme |county )?court(?: of (?:\w+ ){0,2}?\w+(?= judge))?)\b"
    r"|u\.? ?s\b\.?|(?:mag|dist|ret|assoc|ch|sen)\b\.?|sr\b\.?(?=[ -][djum]))[ /-]*"
)
_TITLE = re.compile(
    rf"\b(?:(?:the )?(?:right |rt\.? )?hon(?:ou?rable)?\b\.?|(?:his|her) honou?r\b"
    rf"|(?:sitting )?by designation|(?:{_RANK}){{0,6}}"
    r"(?:(?:mag)?judge(?: pro tem\w*| emerit\w+)?|magistrate)\b"
    rf"|^(?:mrs?\. |madam |lord |lady )?(?:{_RANK}){{0,6}}"
    r"(?:justice|mag\.?|[dm]j|alj|commissioner|referee|arbitrator|hearing officer"
    r"|(?:vice )?chancellor|special master)[ -](?=\w)"
    r"|chief\b|(?:u\.?s\.?[dmb]\.?j|j\.?s\.?c)\b\.?|(?:referred|presiding)\b)",
    re.IGNORECASE,
)
_HEADING = re.compile(r"^.*\b(?:opinion|order|memorandum|decision)\b(?: by| of)?", re.IGNORECASE)
_NOBODY = re.compile(
    r"per curiam|unassigned|not assigned|vacant|unknown|^(?:none|n/?a|tbd)$|\bcourt\b",
    re.IGNORECASE,
)
_GENERATION = re.compile(r"(?:jr|sr|ii|iii|iv)\.?", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_][^\s,:;\d*]*")


@functools.lru_cache(maxsize=1 << 14)
def judge_name(line: str) -> str:
    """The first judge in a line such as "JACK B. WEINSTEIN, Senior District Judge:", or ""."""
    line = unicodedata.normalize("NFKC", line)
    line = _HEADING.sub("", " ".join(re.sub(r"\(.*?\)", "", line).split()))
    pieces = _TITLE.split(line)
    for piece in pieces[1:] if _opens_with_a_title(pieces) else pieces:
        first, _, rest = piece.strip(" ,.:/-").partition(",")
        words = _WORD.findall(first)
        given = [word for word in _WORD.findall(rest) if not _GENERATION.fullmatch(word)]
        if len(words) == 1 and given and len(given[0].strip(".")) > 2:  # "Ash, Mary"
            words = [*given, *words]
        words = [word for word in words if not _GENERATION.fullmatch(word)]
        if words:
            name = " ".join(map(_capitalized, words)).rstrip(".")
            return "" if len(words) > 5 or _NOBODY.search(name) else name
    return ""


def _opens_with_a_title(pieces: list[str]) -> bool:
    """In "Settlement Judge Mary Ash", the word before "Judge" belongs to the title."""
    is_no_name = re.fullmatch(r"[\w-]+ *|.* (?:by|to):? *", pieces[0]) is not None
    # "ASH District Judge" is followed by nothing, or by a stop and another judge.
    return is_no_name and len(pieces) > 1 and re.match(r" +[^\W\d]", pieces[1]) is not None


def fullest_names(judges: Iterable[tuple[str, str]]) -> dict[tuple[str, str], str]:
    """One name for each judge, given pairs of a court and a name.

    In one court, "Ash" and "Mary Ash" are "Mary J. Ash" unless another Ash sits there. Accents
    only break a tie. A bare surname that several courts have is followed by its court.
    """
    namesakes: dict[tuple[str, str], list[str]] = defaultdict(list)
    for court, name in sorted(
        set(judges), key=lambda pair: (-len(pair[1]), pair[1].isascii(), pair)
    ):
        namesakes[court, fold(name).split()[-1]].append(name)
    fullest = {}
    for (court, _), names in namesakes.items():
        distinct: list[str] = []
        for name in names:
            fitting = [other for other in distinct if _is_short_for(name, other)]
            if not fitting:
                distinct.append(name)
            fullest[court, name] = fitting[0] if len(fitting) == 1 else name
    courts = defaultdict(set)
    for (court, _), name in fullest.items():
        courts[name].add(court)
    return {
        (court, given): f"{name} ({court})"
        if court and " " not in name and len(courts[name] - {""}) > 1
        else name
        for (court, given), name in fullest.items()
    }


def _is_short_for(name: str, full: str) -> bool:
    given = zip(fold(name).split()[:-1], fold(full).split()[:-1], strict=False)
    return all(a.startswith(b.rstrip(".")) or b.startswith(a.rstrip(".")) for a, b in given)


def _capitalized(word: str) -> str:
    if sum(map(str.isupper, word)) * 2 <= len(word) and not word.islower():
        return word
    return re.sub(r"^Mc(\w)", lambda match: f"Mc{match[1].upper()}", word.title())
