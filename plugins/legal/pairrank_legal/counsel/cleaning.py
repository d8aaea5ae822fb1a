"""Undoing what scanning and line breaks did to a line of counsel."""

import re
import unicodedata
from functools import lru_cache

# In order: a repair may rely on those before it. Most start with a literal, which is fast to find.
_REPAIRS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"[‘’`´]", "'"),
        (r"[–—]", "-"),
        (r"[^A-Za-zÀ-ɏ0-9 .,;:&'()/+<\-](?<![^\W_])", " "),  # specks
        (r"  +", " "),
        (r"<(?<![^ ]<)(?:&|fe|Sc|\d(?: \d)?)(?= )", "&"),
        (r"<", ""),
        (r"&(?:amp;|(?:[;:.,']| -)(?= ))", "&"),
        (r"\((U\.?S\.?A?\.?)\)", r"\1"),
        (r"0\.(?<=[a-z] 0\.)", "O."),
        (r"'(?:(?<![^\W\d]')|(?![^\W\d])(?<!s'))", ""),  # quotes that are not apostrophes
        (r"-(?<=[^\W\d]-)[,.]? ?(?=[a-zà-ÿ])(?!(?:at|in|of|and|by|for|counsel|party|law)\b)", ""),
        (r"-(?<=\bMc-) ?", ""),
        (r"\.(?:\.+|(?<=U\.) (?=S\.))", "."),
        (r"\.(?:(?<= \.)|(?<=[a-z]{4}\.)(?= &))", ""),
        (r",(?<=[a-z] [A-HJ-UW-Z],)(?= [A-Z][a-z'])", "."),  # the stop of an initial
        (r",(?:(?<=\b[SF]t,)|(?<=Dept,)(?= of)|(?<=U\.S,)|(?<=Asst,))", "."),
        (r", ?&", " &"),
        (r"&(?:(?<=[a-z]&)|(?=[A-Z][a-z]))", " & "),
        (r"  +", " "),
    ]
]
# Normalising sorts a run of accents in quadratic time.
_LONG_FOREIGN_RUN = re.compile(r"[^\x00-\x7f][^\x00-\x7f]{99,}")
_NOT_LETTERS = re.compile(r"[\W\d_]+")


def clean(line: str) -> str:
    """The line without specks, broken words and misread ampersands."""
    if not line.isascii():
        line = unicodedata.normalize("NFKC", _LONG_FOREIGN_RUN.sub(" ", line))
    for pattern, replacement in _REPAIRS:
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
