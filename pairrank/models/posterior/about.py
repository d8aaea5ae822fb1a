"""What a fit knows of its domain and its input."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from pairrank.interface.type_words import TypeWord
from pairrank.interface.words import Words

if TYPE_CHECKING:
    from pairrank.interface.domain import Domain
    from pairrank.interface.settings import Settings

#: The settings, beside columns and table options, that decide what is read from a file.
_READING = ("labeler", "covariates", "groups", "voter", "means", "only")
#: The settings that `About.chosen` leaves out: those of one run, and those that are kept elsewhere.
_NOT_CHOSEN = ("strict", "aliases", "traits", "anchor", "columns", "how_read")


@attrs.frozen(kw_only=True)
class About:
    """Enough to speak in the domain's words, and to read new files as the old ones were read.

    ``notice`` says that the data is fictional, where it is. ``aliases`` maps spellings to entities.
    ``how_read`` is the funnel's, and ``reading`` holds other fields of `Settings` as JSON values.
    Those two are for forecasts. An update follows ``chosen``, which holds all that were set.
    ``places``, ``type_words`` and ``value_words`` are the domain's, kept so that a saved fit
    understands a question without its plugin. So are ``place_notes`` and ``search_url``.
    ``sources`` names the input, and ``id_note`` says what its ids are. ``title`` and ``scale`` are
    those under which the ranking is published.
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
    chosen: Mapping[str, Any] = attrs.field(factory=dict, repr=False)
    type_words: Mapping[str, TypeWord] = attrs.field(factory=dict, repr=False)
    value_words: Mapping[str, Mapping[str, str]] = attrs.field(factory=dict, repr=False)
    place_notes: Mapping[str, str] = attrs.field(factory=dict, repr=False)
    search_url: str = attrs.field(default="", repr=False)
    sources: tuple[str, ...] = attrs.field(default=(), eq=False)
    id_note: str = attrs.field(default="", repr=False)
    title: str | None = None
    scale: str = attrs.field(default="logit", validator=attrs.validators.in_(("logit", "elo")))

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
            chosen=_chosen(domain, settings),
            type_words=dict(getattr(domain, "type_words", {})),
            value_words=_plain(getattr(domain, "value_words", {})),
            place_notes=dict(getattr(domain, "place_notes", {})),
            search_url=getattr(domain, "search_url", ""),
        )


def _chosen(domain: Domain, settings: Settings) -> Any:
    values = attrs.asdict(settings, recurse=False)
    values["table"] = attrs.asdict(settings.table)
    values["options"] = {o.name: settings.options.get(o.name) for o in domain.options if o.lasting}
    return _plain({name: value for name, value in values.items() if name not in _NOT_CHOSEN})


def _plain(value: Any) -> Any:
    """A setting as JSON holds it, without what is unset or is an object of the model's."""
    if isinstance(value, Mapping):
        items = {name: _plain(item) for name, item in value.items()}
        return {name: item for name, item in items.items() if item is not None}
    if isinstance(value, tuple | list):
        return list(map(_plain, value))
    if isinstance(value, dt.date | os.PathLike):
        return str(value)
    if isinstance(value, np.generic):
        return value.item()
    return value if isinstance(value, str | int | float) else None
