"""Undoing what scanning and line breaks did to a line of counsel."""

import re
import unicodedata

_QUOTES = str.maketrans({"’": "'", "‘": "'", "`": "'", "´": "'", "–": "-", "—": "-", "\u00ad": ""})

# In order: each repair may rely on those before it.
_REPAIRS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"[^\w\s.,;:&'()/+<\-]|_", " "),  # specks
        (r"\s{2,}|[^\S ]", " "),
        (r"&amp;|<(?:&|fe|6|£|Sc|&c)(?= )|&[;:.,'](?= )", "&"),
        (r"<", ""),
        (r"'(?:(?<![^\W\d]')|(?![^\W\d])(?<!s'))", ""),  # quotes that are not apostrophes
        (r"-(?<=[^\W\d]-) ?(?=[a-zà-ÿ])(?!(?:at|in|of|and|by|for|[cC]ounsel|party|law)\b)", ""),
        (r"-(?<=\bMc-) ?", ""),
        (r" [.\-]+(?=[ A-Z])(?<! -)(?! ?\.)", " "),
        (r",(?<=[a-z] [A-HJ-UW-Z],)(?= [A-Z][a-z'])", "."),  # the stop of an initial
        (r",(?:(?<=\bSt,)|(?<=\bFt,)|(?<=Dept,)(?= of)|(?<=U\.S,)|(?<=Asst,))", "."),
        (r"[,.](?<=[a-z].) ?&", " &"),
        (r"&(?:(?<=[a-z]&)|(?=[A-Z][a-z]))", " & "),
        (r" {2,}", " "),
    ]
]


def clean(line: str) -> str:
    """The line without specks, broken words and misread ampersands."""
    if not line.isascii():
        line = unicodedata.normalize("NFKC", line.translate(_QUOTES))
    for pattern, replacement in _REPAIRS:
        line = pattern.sub(replacement, line)
    return line.strip()


def fold(text: str) -> str:
    """Lower case without accents, most of which are scanning errors."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text.translate(_QUOTES))
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return text.casefold()


_NOT_LETTERS = re.compile(r"[\W\d_]+")


def letters(text: str) -> str:
    """The folded letters alone: ``N.Y. 10022`` gives ``ny``."""
    return _NOT_LETTERS.sub("", fold(text))
