"""Undoing what scanning and line breaks did to a line of counsel."""

import re
import unicodedata
from functools import lru_cache

_AFTER_A_HYPHEN = "at|in|of|and|by|for|counsel|party|law"
# In order: a repair may rely on those before it. Each is tried only if the line holds its mark.
_REPAIRS = [
    (mark, re.compile(pattern), replacement)
    for mark, pattern, replacement in [
        ("", r"[^A-Za-zÀ-ɏ0-9 .,;:&'()/+<\-](?<![^\W_])", " "),  # specks
        ("  ", r"  +", " "),
        ("<", r"<(?<![^ ]<)(?:&|fe|Sc|\d(?: \d)?)(?= )", "&"),
        ("<", r"<", ""),
        ("&", r"&(?:amp;|(?:[;:.,']| -)(?= ))", "&"),
        ("(U", r"\((U\.?S\.?A?\.?)\)", r"\1"),
        (" 0.", r"0\.(?<=[a-z] 0\.)", "O."),
        ("'", r"'(?:(?<![^\W\d]')|(?![^\W\d])(?<!s'))", ""),  # quotes that are not apostrophes
        ("-", rf"-(?<=[^\W\d]-)[,.]? ?(?=[a-zà-ÿ])(?!(?:{_AFTER_A_HYPHEN})\b)", ""),
        ("Mc-", r"\bMc- ?", "Mc"),
        ("..", r"\.\.+", "."),
        ("U. S.", r"U\. S\.", "U.S."),
        (" .", r" \.", " "),
        (". &", r"\.(?<=[a-z]{4}\.) &", " &"),
        ("", r",(?<=[a-z] [A-HJ-UW-Z],)(?= [A-Z][a-z'])", "."),  # the stop of an initial
        ("t,", r"t,(?:(?<=\b[SF]t,)|(?<=Dept,)(?= of)|(?<=Asst,))", "t."),
        ("U.S,", r"U\.S,", "U.S."),
        ("&", r"&(?:(?<=[a-z,]&)|(?=[A-Z][a-z]))", " & "),
        (" &", r", +&", " &"),
        ("  ", r"  +", " "),
    ]
]
_MARKS = {"‘": "'", "’": "'", "´": "'", "–": "-", "—": "-"}
# Normalising sorts a run of accents in quadratic time.
_LONG_FOREIGN_RUN = re.compile(r"[^\x00-\x7f][^\x00-\x7f]{99,}")
_NOT_LETTERS = re.compile(r"[\W\d_]+")
_AFTER_MC = re.compile(r"(?<=\bMc)[a-z]")


def clean(line: str) -> str:
    """The line without specks, broken words and misread ampersands."""
    if not line.isascii():
        for typeset, plain in _MARKS.items():
            line = line.replace(typeset, plain)
        line = unicodedata.normalize("NFKC", _LONG_FOREIGN_RUN.sub(" ", line))
    for mark, pattern, replacement in _REPAIRS:
        if mark in line:
            line = pattern.sub(replacement, line)
    return line.strip()


def without_accents(text: str) -> str:
    """The text without its accents, most of which are scanning errors."""
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFKD", text)
    return "".join(part for part in parts if not unicodedata.combining(part))


def fold(text: str) -> str:
    """Lower case without accents."""
    return without_accents(text).casefold()


@lru_cache(maxsize=1 << 17)
def letters(text: str) -> str:
    """The folded letters alone: ``N.Y. 10022`` gives ``ny``."""
    return _NOT_LETTERS.sub("", fold(text))


def in_title_case(name: str) -> str:
    """``JOHN McKAY`` gives ``John McKay``."""
    return _AFTER_MC.sub(lambda found: found[0].upper(), name.title())
