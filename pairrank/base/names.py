"""Finding a name as a user typed it, and naming names in messages."""

from __future__ import annotations

import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence

from rapidfuzz import fuzz, process

from pairrank.base.errors import DataWarning, did_you_mean

_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")
_IGNORED = re.compile(r"[^\w+#\x00]|_")
_MOST_ANNOUNCED = 8
#: Letters that Unicode does not take apart, as they are typed without their keys.
PLAIN_LETTERS = dict(zip("øłđðħŧıæœþß", [*"olddhti", "ae", "oe", "th", "ss"], strict=True))
_PLAIN = str.maketrans(PLAIN_LETTERS)


def unaccented(text: str) -> str:
    """The text in lower case and without accents, even those that are part of a letter."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def folded(name: str) -> str:
    """A name without its case, accents, spaces and punctuation. 1.3 stays apart from 13."""
    letters = unaccented(name.replace("&", "and"))
    return _IGNORED.sub("", _BETWEEN_DIGITS.sub("\x00", letters)).replace("\x00", ".") or name


def numbers_in(name: str) -> list[str]:
    """The runs of digits in a name. Names that differ in them are never the same name."""
    return re.findall(r"\d+", unicodedata.normalize("NFKD", name))


def find_names(names: Iterable[str], spellings: Mapping[str, str]) -> dict[str, str]:
    """The entity of each name that is a known spelling, or the only one that folds the same."""
    wanted = list(names)
    found = {name: spellings[name] for name in wanted if name in spellings}
    if missing := [name for name in wanted if name not in found]:
        by_fold: dict[str, set[str]] = {}
        for spelling, entity in spellings.items():
            by_fold.setdefault(folded(spelling), set()).add(entity)
        for name in missing:
            if len(entities := by_fold.get(folded(name), set())) == 1:
                (found[name],) = entities
    return found


def announce(found: Mapping[str, str]) -> None:
    """Warn of each name that was taken to mean another."""
    changes = [f"{name!r} as {entity!r}" for name, entity in found.items() if name != entity]
    if len(changes) > _MOST_ANNOUNCED:
        changes[_MOST_ANNOUNCED:] = [f"and {len(changes) - _MOST_ANNOUNCED:,} more"]
    if changes:
        warnings.warn(f"Read {', '.join(changes)}.", DataWarning, stacklevel=3)


def suggestion(name: str, spellings: Mapping[str, str]) -> str:
    """A sentence that offers the entities nearest to an unknown name, if any are near."""
    # A name of a letter or two is a part of almost any text.
    long_enough = [known for known in spellings if len(known) > 2 or len(name) <= 4]
    nearest = process.extract(
        name, long_enough, scorer=fuzz.WRatio, processor=str.casefold, limit=20, score_cutoff=70
    )
    entities = list(dict.fromkeys(spellings[spelling] for spelling, _, _ in nearest))[:3]
    return did_you_mean(entities)


def listed(names: Sequence[str], most: int = 3, shown: Callable[[str], str] = repr) -> str:
    """A few names for a message."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(shown, names[:most])) + more
