"""Undoing what scanning and line breaks did to a line of counsel."""

import re
import string
import unicodedata
from functools import lru_cache

from pairrank_legal.counsel.memo import memo

_AFTER_A_HYPHEN = "at|in|of|and|by|for|counsel|party|law"
_SPECKS = re.compile(r"[^A-Za-zÀ-ɏ0-9 .,;:&'()/+<\-](?<![^\W_])")
# In order: a repair may rely on those before it. Each is tried only if the line holds its mark.
_REPAIRS = [
    (mark, re.compile(pattern), replacement)
    for mark, pattern, replacement in [
        ("  ", r"  +", " "),
        ("<", r"<(?<![^ ]<)(?:&|fe|Sc|\d(?: \d)?)(?= )", "&"),
        ("<", r"<", ""),
        ("&", r"&(?:amp;|(?:[;:.,']| -)(?= ))", "&"),
        ("(U", r"\((U\.?S\.?A?\.?)\)", r"\1"),
        (" 0.", r"0\.(?<=[a-z] 0\.)", "O."),
        ("'", r"'(?:(?<![^\W\d]')|(?![^\W\d])(?<!s'))", ""),  # quotes that are not apostrophes
        ("'", r"'(?<=[a-z]{2}')(?<!D[ae]ll')(?=[A-Z][\w.]|(?:and|of|at)\b)", " "),
        ("-", r"-(?:(?<= -)(?=[A-Za-z&])|(?<=\b[A-Z]-)(?=\.)|(?<=\band-)|(?<=\bof-))", " "),
        ("-", r"-(?<=[a-z]-)(?=and |, [A-Z]| &)", " "),
        ("-", rf"-(?<=[^\W\d]-)[,.]? ?(?=[a-zà-ÿ])(?!(?:{_AFTER_A_HYPHEN})\b)", ""),
        ("Mc-", r"\bMc- ?", "Mc"),
        ("..", r"\.\.+", "."),
        ("U. S.", r"U\. S\.", "U.S."),
        (" .", r" \.(?<!\b[A-Z] \.)", " "),
        (" .", r" \.", "."),
        (". &", r"\.(?<=[a-z]{4}\.) &", " &"),
        (".and", r"\.and ", " and "),
        ("and. ", r" and\. ", " and "),
        (",", r"[,:;](?<=[a-z] [A-HJ-UW-Z].)(?= [A-Z][a-z'])", "."),  # the stop of an initial
        ("t,", r"t,(?:(?<=\b[SF]t,)|(?<=Dept,)(?= of)|(?<=Asst,))", "t."),
        ("U.S,", r"U\.S,", "U.S."),
        ("&", r"&(?:(?<=[a-z,.]&)|(?=[A-Z][a-z]))", " & "),
        ("  ", r"  +", " "),
        (", &", r", &", " &"),
    ]
]
# A mark that is not where it usually stands. A line without one needs no repair.
_ODD_MARK = re.compile(
    r"[^A-Za-z0-9 ](?:(?<=,)(?:(?<= [A-Z],)|(?<=[SFps]t,)|(?<=\.S,))"
    r"|(?<=\.)(?:[.a]|(?<=[ d0]\.)| S\.(?<=U\. S\.))"
    r"|(?<=&)(?:(?! [A-Z])|(?<![A-Za-z] &))|(?<![,.&]))"
)
_USUAL = f"{string.ascii_letters}{string.digits} .,".encode()
_MARKS = {"‘": "'", "’": "'", "´": "'", "–": "-", "—": "-"}
# Normalising sorts a run of accents in quadratic time.
_LONG_FOREIGN_RUN = re.compile(r"[^\x00-\x7f][^\x00-\x7f]{99,}")
_NOT_LETTERS = re.compile(r"[\W\d_]+")
_SLIPS = [
    (re.compile(r"Mcl(?=[lnr][a-z])"), "McI"),
    (re.compile(r"Macl(?=n[a-z])"), "MacI"),
    (re.compile(r"l(?<![^ ]l)(?=[lnrsv][a-z]{2})"), "I"),
    (re.compile(r"Me(?<![^ -]Me)(?=[A-Z][a-z]{2})"), "Mc"),
    (re.compile(r"[-.](?<=[a-z].)(?=[a-z]{2})(?!(?:com|org|net|at|in|of|and|law)\b)"), ""),
]
_ANY_SLIP = re.compile("|".join(pattern.pattern for pattern, _ in _SLIPS))
# Scanners add the accents of Spanish to any word, so those stay only on words that look Spanish.
_STRAY_ACCENT = re.compile(r"\w*[áéíóúñÁÉÍÓÚÑ]\w*")
_SPANISH = re.compile(r"(?:[ei]z|íaz|ías|rcía|ría|sé|és|án|ús|ínez)$|\wñ[ao]|ñez")
_AFTER_MC = re.compile(r"(?<=\bMc)[a-z]")


def clean(line: str) -> str:
    """The line without specks, broken words and misread ampersands."""
    if not line.isascii():
        for typeset, plain in _MARKS.items():
            line = line.replace(typeset, plain)
        if not line.isascii():
            line = unicodedata.normalize("NFKC", _LONG_FOREIGN_RUN.sub(" ", line))
    if "  " not in line and _ODD_MARK.search(line) is None:
        return line.strip()
    unusual = line.encode(errors="replace").translate(None, _USUAL)
    for mark, pattern, replacement in _repairs(frozenset(unusual)):
        if mark in line:
            line = pattern.sub(replacement, line)
    return line.strip()


@lru_cache(maxsize=1 << 10)
def _repairs(unusual: frozenset[int]) -> list[tuple[str, re.Pattern[str], str]]:
    """The repairs that a line with only these characters besides the usual ones can need."""
    if not unusual.issubset(b"&'-:;()/"):
        return [("", _SPECKS, " "), *_REPAIRS]
    possible = unusual.union(_USUAL)
    return [repair for repair in _REPAIRS if possible.issuperset(repair[0].encode())]


def without_accents(text: str) -> str:
    """The text without its accents, most of which are scanning errors."""
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFKD", text)
    return "".join(part for part in parts if not unicodedata.combining(part))


def fold(text: str) -> str:
    """Lower case without accents."""
    return without_accents(text).casefold()


@memo
def letters(text: str) -> str:
    """The folded letters alone: ``N.Y. 10022`` gives ``ny``."""
    if text.isalpha() and text.isascii():
        return text.lower()
    return _NOT_LETTERS.sub("", fold(text))


def in_title_case(name: str) -> str:
    """``JOHN McKAY`` gives ``John McKay``."""
    return _AFTER_MC.sub(lambda found: found[0].upper(), name.title())


def unscanned(name: str) -> str:
    """A name without the slips that no real name has, such as ``Mclntyre`` and ``Hiñe``."""
    if _ANY_SLIP.search(name):
        for pattern, replacement in _SLIPS:
            name = pattern.sub(replacement, name)
    return name if name.isascii() else _STRAY_ACCENT.sub(_plain_word, name)


def _plain_word(word: re.Match[str]) -> str:
    return (
        word[0]
        if _SPANISH.search(word[0])
        else without_accents(word[0].replace("lí", "ll", word[0].endswith("elí")))
    )
