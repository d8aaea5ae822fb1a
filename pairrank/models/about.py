"""What a fit knows of its domain and its input, and how it finds a name as a user typed it."""

from __future__ import annotations

import re
import unicodedata
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import attrs
from rapidfuzz import fuzz, process

from pairrank.base.errors import DataWarning
from pairrank.interface.type_words import TypeWord
from pairrank.interface.words import Words

if TYPE_CHECKING:
    from pairrank.interface.domain import Domain
    from pairrank.interface.settings import Settings

#: The settings, beside columns and table options, that decide what is read from a file.
_READING = ("labeler", "covariates", "groups", "voter")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")
_IGNORED = re.compile(r"[^\w+#\x00]|_")
_MOST_ANNOUNCED = 8


@attrs.frozen(kw_only=True)
class About:
    """Enough to speak in the domain's words, and to read new files as the old ones were read.

    ``notice`` says that the data is fictional, where it is. ``aliases`` maps spellings to entities.
    ``how_read`` is the funnel's, and ``reading`` holds other fields of `Settings` as JSON values.
    ``places``, ``type_words`` and ``value_words`` are the domain's, kept so that a saved fit
    understands a question without its plugin.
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
    how_read: Mapping[str, str] = attrs.field(factory=dict)
    places: tuple[str, ...] = ()
    reading: Mapping[str, Any] = attrs.field(factory=dict)
    type_words: Mapping[str, TypeWord] = attrs.field(factory=dict, repr=False)
    value_words: Mapping[str, Mapping[str, str]] = attrs.field(factory=dict, repr=False)

    @classmethod
    def of(
        cls,
        domain: Domain,
        settings: Settings,
        *,
        notice: str | None,
        kinds: Collection[str],
        aliases: Mapping[str, str],
        how_read: Mapping[str, str] | None = None,
    ) -> About:
        """What to keep of one run. ``kinds`` are those of the fitted entities."""
        return cls(
            plugin=settings.plugin,
            words=domain.words,
            caveats=tuple(domain.caveats),
            notice=notice,
            main_kind=domain.main_kind if domain.main_kind in kinds else None,
            catch_all_type=domain.catch_all_type,
            resolver=settings.resolver,
            pairing=settings.pairing,
            aliases=aliases,
            how_read=dict(how_read or {}),
            places=(*getattr(domain, "places", ()), *(settings.groups or ())),
            reading=_plain({name: getattr(settings, name) for name in _READING}),
            type_words=dict(getattr(domain, "type_words", {})),
            value_words=_plain(getattr(domain, "value_words", {})),
        )


def _plain(value: Any) -> Any:
    """A setting as JSON holds it, without what is unset."""
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items() if item is not None}
    return list(value) if isinstance(value, tuple) else value


def folded(name: str) -> str:
    """A name without its case, accents, spaces and punctuation. 1.3 stays apart from 13."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("&", "and"))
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
    return f" Did you mean {' or '.join(map(repr, entities))}?" if entities else ""
