"""Telling a lawyer's name from a row of partners' surnames."""

from __future__ import annotations

import re
from importlib import resources

from pairrank_legal.counsel.cleaning import in_title_case, letters
from pairrank_legal.counsel.memo import memo


def _listed(file: str) -> frozenset[str]:
    text = resources.files("pairrank_legal.counsel").joinpath(file).read_text("utf-8")
    return frozenset(re.sub(r"#.*", "", text).split())


GIVEN_NAMES = _listed("given_names.txt")
COMMON_SURNAMES = _listed("surnames.txt")
_SURNAME_FORM = re.compile(
    r"^mc|(?:son|sen|mann?|berg|burg|stein|sk[iy]|witz|ez|ton|field|ford|wood|er|baum|feld|ff|tz"
    r"|ck|ll|[^aeiou]s|worth|strom|rd|dt)$"
)
# Large firms that the reporters print with no suffix and whose names read like a person's.
_SUFFIXLESS = """
    Allen Matkins, Arnall Golden Gregory, Blank Rome, Bradley Arant, Bryan Cave, Carlton Fields,
    Carter Ledyard, Clark Hill, Clifford Chance, Cole Schotz, Cozen OConnor, Dickinson Wright,
    Duane Morris, Gordon Rees, Gray Robinson, Harris Beach, Jackson Kelly, Jackson Lewis,
    Jackson Walker, Jones Day, Kaye Scholer, Kelley Drye, Kutak Rock, Lane Powell, Leonard Street,
    Lewis Brisbois, Lewis Rice, Lewis Roca, Marshall Dennehey, Michael Best, Morgan Lewis,
    Morris James, Morrison Mahoney, Nelson Mullins, Ogletree Deakins, Paul Hastings, Paul Weiss,
    Pierce Atwood, Quinn Emanuel, Reed Smith, Saul Ewing, Seyfarth Shaw, Sidley Austin,
    Warner Norcross, Wiley Rein, Wilmer Cutler, Wilmer Hale, Wilson Elser, Wilson Sonsini,
    Winston Strawn
"""
LARGE_FIRMS = frozenset(map(letters, _SUFFIXLESS.split(",")))
_PARTICLES = frozenset({"van", "von", "de", "del", "der", "di", "la", "le", "st", "du", "mc", "o"})
_INITIALS = re.compile(r"[A-Z]\.?|(?:[A-Z]\.-?){2,3}|[A-Z]\.[A-Z]|Wm\.|Chas\.|Geo\.|Thos\.|Jos\.")
_GENERATIONS = frozenset({"jr", "sr", "ii", "iii", "iv", "esq", "esquire"})
_TIDY = re.compile(
    r"(?:(?:[A-Z]\.|(?:Mc|De|O'|[A-Z][a-z]+-)?(?!Mcl|Jr|Sr|Esq)[A-Z][a-z]+)(?: |$))+"
)
_STRAY_MARK = re.compile(r"(?<![^ ])[-'./]+|[-'/]+(?![^ ])|(?<=[a-z]{3})\.(?= |$)")
_RUN_TOGETHER = re.compile(r"(?<=[a-z]{3})'(?=[A-Z])|(?<=\b[A-Z]\.)(?=[A-Z][a-z])")
_BARE_INITIAL = re.compile(r"(?<![^ ])[A-Z](?= )")
_AFTER_A_NAME = re.compile(r"(?:[-, ]+(?:Jr|Sr|II|III|IV|Esq|Esquire)\.?)+$", re.IGNORECASE)
_CAPITALS = re.compile(r"[A-Z]{3}")


@memo
def is_given_name(word: str) -> bool:
    """Whether the word, or its part before a hyphen, is a common first name."""
    return letters(word) in GIVEN_NAMES or letters(word.partition("-")[0]) in GIVEN_NAMES


@memo
def is_initial(word: str) -> bool:
    """Whether the word is an initial, or several."""
    return _INITIALS.fullmatch(word) is not None


def is_first_name(word: str) -> bool:
    """Whether the word is a common first name and not a common surname too."""
    return is_given_name(word) and letters(word) not in COMMON_SURNAMES


def may_be_given_name(word: str) -> bool:
    """First names that are not listed often end like Ximena or Tomoko, and surnames seldom do."""
    name = letters(word)
    return name.endswith(("a", "ah", "ko")) and not name.endswith(("ema", "sma", "stra", "ska"))


def is_one_surname(words: list[str]) -> bool:
    """True of ``Smith`` and ``Van Dyke``."""
    return 0 < len(words) < 4 and _PARTICLES.issuperset(map(letters, words[:-1]))


def is_person(words: list[str]) -> bool:
    """Whether these words are surely a person's name: they hold an initial or a first name."""
    size = len(words)
    if not 2 <= size <= 6 or words[0] == "U.S.":
        return False
    if any(map(is_initial, words[:-1])) or letters(words[-1]) in _GENERATIONS:
        return True
    if is_known_firm(words):
        return False
    if size > 2 and is_given_name(words[1]) and not starts_with_surname(words):
        return size == 3 or is_given_name(words[0])
    if size > 3 and _PARTICLES.isdisjoint(map(letters, words)):
        return is_given_name(words[0]) and not starts_with_surname(words)
    return is_given_name(words[0])


def starts_with_surname(words: list[str]) -> bool:
    """Whether the first word is much likelier a surname than a first name."""
    first = letters(words[0])
    if first in COMMON_SURNAMES or is_known_firm(words):
        return True
    return first not in GIVEN_NAMES and _SURNAME_FORM.search(first) is not None


def lawyer_key(name: str) -> str:
    """First name and surname, which stay the same when a middle name is left out."""
    words = [word for word in map(letters, name.split()) if len(word) > 1]
    if len(words) > 2 and words[-1] in _GENERATIONS:
        words.pop()
    return f"{words[0]} {words[-1]}" if len(words) > 1 else letters(name)


def lawyer_name(name: str) -> str:
    """The name as it is shown: without capitals, specks, or the "Jr." that most lines set apart."""
    if _TIDY.fullmatch(name):
        return name
    name = _RUN_TOGETHER.sub(" ", _STRAY_MARK.sub("", _AFTER_A_NAME.sub("", name)))
    name = _BARE_INITIAL.sub(r"\g<0>.", " ".join(name.split()))
    return in_title_case(name) if _CAPITALS.search(name) or name.islower() else name


def is_known_firm(words: list[str]) -> bool:
    """Whether the words open the name of a large firm that often goes without a suffix."""
    return len(words) > 1 and letters(words[0]) + letters(words[1]) in LARGE_FIRMS
