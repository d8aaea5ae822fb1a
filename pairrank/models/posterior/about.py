"""What a fit knows of its domain and its input."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

import attrs

from pairrank.interface.type_words import TypeWord
from pairrank.interface.words import Words

if TYPE_CHECKING:
    from pairrank.interface.domain import Domain
    from pairrank.interface.settings import Settings

#: The settings, beside columns and table options, that decide what is read from a file.
_READING = ("labeler", "covariates", "groups", "voter")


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
