"""What a fit knows of its domain, and how it finds a name as a user typed it."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Mapping

import attrs
from rapidfuzz import fuzz, process

from pairrank.words import Words


@attrs.frozen(kw_only=True)
class About:
    """Enough to speak in the domain's words, and to read new files as the old ones were read.

    ``notice`` says that the data is fictional, where it is. ``aliases`` maps spellings to entities.
    """

    plugin: str | None = None
    words: Words = attrs.field(factory=Words)
    caveats: tuple[str, ...] = ()
    notice: str | None = None
    main_kind: str | None = None
    catch_all_type: str | None = None
    resolver: str = "exact"
    pairing: str = "teams"
    aliases: Mapping[str, str] = attrs.field(factory=dict, repr=False)


def folded(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("&", "and"))
    return "".join(letter for letter in letters if letter.isalnum() or letter in "+#") or name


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


def suggestion(name: str, spellings: Mapping[str, str]) -> str:
    """A sentence that offers the entities nearest to an unknown name, if any are near."""
    nearest = process.extract(
        name, list(spellings), scorer=fuzz.WRatio, processor=str.casefold, limit=20, score_cutoff=70
    )
    entities = list(dict.fromkeys(spellings[spelling] for spelling, _, _ in nearest))[:3]
    return f" Did you mean {' or '.join(map(repr, entities))}?" if entities else ""
