"""Whether the party that the Integrated Database names is one that a caption names.

The database has the first party only, in capitals, abbreviated freely and cut at 30 characters.
"""

from __future__ import annotations

import re
import unicodedata

from rapidfuzz.distance import OSA

_WORD = re.compile(r"[a-z]+|\d+")
_GOVERNMENT = re.compile(r"\b(?:united states(?: of america)?|u ?s ?a|u s|us)\b")
_WITHHELD = re.compile(r"(?:no name|sealed|unknown|na|8|)")
_FILLER = frozenset(
    """
    al and co company corp corporation et etal etc in inc incorporated jr limited llc llp lp ltd
    of re sr the plaintiff plaintiffs defendant defendants
    """.split()  # noqa: SIM905
)
#: Words so common in parties' names that sharing one shows nothing.
_COMMON = frozenset(
    """
    america american assn association bank board city county department dept first general group
    ins insurance international intl national natl services state systems united unitedstates
    """.split()  # noqa: SIM905
)


def party_agrees(recorded: str, captioned: str) -> bool | None:
    """Whether most of the recorded name is in the caption; ``None`` if no name is recorded."""
    words = _words(recorded)
    if _WITHHELD.fullmatch(" ".join(words)):
        return None
    printed = _words(captioned)
    telling = [word for word in words if word not in _COMMON] or words
    found = sum(any(_same_word(word, other) for other in printed) for word in telling)
    return 2 * found > len(telling) or _run_together(words, printed)


def share_a_party(caption: str, other: str) -> bool:
    """Whether two captions have a telling word in common, or one of them has no such word."""
    ours, theirs = (set(telling_words(text)) - {"v"} for text in (caption, other))
    return not ours or not theirs or not ours.isdisjoint(theirs)


def telling_words(name: str) -> list[str]:
    """The words of a party's name, without those that many parties have."""
    return [word for word in _words(name) if word not in _COMMON and word not in ("", "vs")]


def is_telling(recorded: str) -> bool:
    """False for a name such as "USA", which is a party to too many cases to pick one out."""
    return any(word not in _COMMON for word in _words(recorded))


def _words(name: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", name.lower().replace("’", "'"))
    plain = plain.encode("ascii", "ignore").decode().replace("'", "")
    plain = _GOVERNMENT.sub("unitedstates", " ".join(_WORD.findall(plain)))
    words = [word for word in plain.split() if word not in _FILLER]
    return [word for word in words if len(word) > 1] or ["".join(words)]


def _same_word(word: str, other: str) -> bool:
    """Equal, or cut short on either side, or one slip apart in a long word."""
    shorter, longer = sorted((word, other), key=len)
    if word == other or (len(shorter) >= 4 and longer.startswith(shorter)):
        # "John" is not short for "Johnson".
        return longer[len(shorter) :] not in ("son", "ston", "sen", "man")
    return len(shorter) >= 7 and OSA.distance(word, other, score_cutoff=1) <= 1


def _run_together(words: list[str], printed: list[str]) -> bool:
    """The same letters with other spaces, as in "MC DONALD" or "WALMART"."""
    joined = "".join(words)
    runs = ("".join(printed[at : at + n]) for at in range(len(printed)) for n in (1, 2, 3))
    return joined in runs
