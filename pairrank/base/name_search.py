"""Searching among names as people type them. The page's ``names.js`` follows the same steps."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence

from rapidfuzz.distance import OSA

from pairrank.base.names import unaccented

#: Words that people add to a name or leave off it.
FILLER = frozenset(
    "the and of at llp llc lllp pllc pllp plc lpa pc pa lp ltd inc co corp gmbh fc afc cf".split()  # noqa: SIM905
)
#: Words that are also written shorter.
SHORT_FORMS = {"saint": "st", "fort": "ft", "mount": "mt", "utd": "united"}
#: Words of at least these lengths may have one typing error, and two.
ONE_ERROR = 4
TWO_ERRORS = 9
_APOSTROPHES = re.compile("['`\u00b4\u02bb\u02bc\u2018\u2019]")

Test = Callable[[Sequence[str]], bool]


def words_of(text: str) -> list[str]:
    """A name's words, without case, accents and punctuation. ``L.L.P.`` is one word."""
    plain = re.sub(r"(?<=\b[a-z])\.(?=[a-z]\b)", "", unaccented(_APOSTROPHES.sub("", text)))
    plain = re.sub(r"(?<=\d)\.(?=\d)", "\x00", plain)
    words = [word.replace("\x00", ".") for word in re.findall(r"(?:[^\W_]|[+#\x00])+", plain)]
    return [SHORT_FORMS.get(word, word) for word in words]


def search(query: str, spellings: Mapping[str, str]) -> set[str]:
    """The entities that a query finds, by the strictest way that finds any.

    A spelling holds the text, or the start of each word; or does so but for typing errors; or, as a
    former name may, it shares the first word and at least half of them. Unless the text is a whole
    name, the first way also finds those of which it is a misspelling: ``Akeman`` is in ``Wakeman``,
    but may mean ``Akerman``.
    """
    wanted = _telling(words_of(query))
    if not wanted:
        return {entity for name, entity in spellings.items() if query.strip() in name}
    known = [(words_of(name), entity) for name, entity in spellings.items()]

    def holds_all(words: Sequence[str]) -> bool:
        joined = "".join(words)
        return "".join(wanted) in joined or all(
            any(own.startswith(word) for own in words) for word in wanted
        )

    def nearly_holds_all(words: Sequence[str]) -> bool:
        return all(any(_is_near(word, own) for own in words) for word in wanted)

    def shares_most(words: Sequence[str]) -> bool:
        shared = [word in words for word in wanted]
        digits_agree = all(word in words for word in wanted if re.search(r"\d", word))
        own = sum(word not in FILLER for word in words)
        return shared[0] and digits_agree and (2 * sum(shared) >= len(wanted) or sum(shared) >= own)

    def is_misspelt(words: Sequence[str]) -> bool:
        return len(_telling(words)) == len(wanted) and nearly_holds_all(words)

    if found := {entity for words, entity in known if holds_all(words)}:
        if any("".join(_telling(words)) == "".join(wanted) for words, _ in known):
            return found
        return found | {entity for words, entity in known if is_misspelt(words)}
    tests: list[Test] = [nearly_holds_all, shares_most]
    for test in tests:
        if found := {entity for words, entity in known if test(words)}:
            return found
    return set()


def _telling(words: Sequence[str]) -> Sequence[str]:
    return [word for word in words if word not in FILLER] or words


def _is_near(typed: str, word: str) -> bool:
    errors = (len(typed) >= ONE_ERROR) + (len(typed) >= TWO_ERRORS)
    if word.startswith(typed):
        return True
    return not re.search(r"\d", typed) and OSA.distance(typed, word, score_cutoff=errors) <= errors
