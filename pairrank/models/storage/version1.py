"""Version 1 of ``model.json``, which held tables of scores, as terms that forecast the same."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Dates, Floats, Texts
from pairrank.likelihoods.base import sigmoid
from pairrank.likelihoods.outcomes import Outcomes, win_probability
from pairrank.likelihoods.quadrature import Rule, hermite
from pairrank.models.storage.packing import pack
from pairrank.terms.base import Coefficients, EntityTerm, Seats
from pairrank.terms.columns import Columns, Entries, TermPrior

_NEW_IN_ABOUT: dict[str, Any] = {"how_read": {}, "reading": {}, "type_words": {}, "value_words": {}}
_NEW_IN_ABOUT["places"] = []
_NEW_WORDS = {"members": "members", "series": "series"}


@attrs.frozen(kw_only=True)
class _UnseenEntity:
    score: float
    variance: float
    type_variance: float
    levels: dict[str, float]


@attrs.frozen(kw_only=True)
class _Months:
    """Scores by entity and month since 1970. Later leads shrink by ``persistence``."""

    owner: list[int]
    month: list[int]
    score: list[float]
    variance: list[float]
    drift: float
    persistence: float

    def at(self, entity: Any, date: Dates) -> tuple[Floats, Floats, Floats]:
        """The last score up to that month or else the first, its variance, and what lasts of it."""
        owner, months = np.array(self.owner), np.array(self.month)
        month = date.astype("datetime64[M]").astype(np.int64)
        month[np.isnat(date)] = months.max()
        first, span, entity = months.min(), np.ptp(months) + 1, np.maximum(entity, 0)
        wanted = entity * span + np.clip(month - first, 0, span - 1)
        index = np.searchsorted(owner * span + months - first, wanted, "right") - 1
        index = np.maximum(index, np.searchsorted(owner, entity))
        drifted = self.drift**2 * np.abs(month - months[index]) / 12
        lasting = np.where(month > months.max(), self.persistence, 1.0)
        return np.take(self.score, index), np.take(self.variance, index) + drifted, lasting


@attrs.frozen(kw_only=True)
class StoredScores(EntityTerm):
    """Each entity's whole score. ``in_types`` holds its means and variances by type."""

    kind = "scores of version 1"

    stranger: _UnseenEntity
    months: _Months | None
    in_types: dict[str, list[list[float]]]

    @property
    def name(self) -> str:
        return "scores"

    @property
    def by_type(self) -> bool:  # type: ignore[override]
        return bool(self.in_types)

    def strength(self, seats: Seats) -> Columns:
        return Columns(pd.Index(seats.games.entities, dtype=object), [Entries(seats.entity)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(sd=self.stranger.variance**0.5)

    def timeline(self, keys: pd.Index[Any]) -> tuple[Texts, Dates] | None:
        if self.months is None:
            return None
        days = np.array(self.months.month, "datetime64[M]").astype("datetime64[D]")
        return np.asarray(keys, object)[self.months.owner], days

    def forecast_seats(self, seats: Seats, known: Coefficients) -> tuple[Floats, Floats]:
        games, stranger, lasting = seats.games, self.stranger, np.ones(len(seats))
        index = known.keys.get_indexer(pd.Index(games.entities))[seats.entity]
        overall = np.array([known.mean, known.variance])[:, index]
        found = overall.copy()
        for place, name in enumerate(games.types):
            if name in self.in_types:
                rows = games.type[seats.row] == place
                found[:, rows] = np.array(self.in_types[name])[:, index[rows]]
        if self.months is not None:
            *then, lasting = self.months.at(index, games.date[seats.row])
            found += then - overall
        levels = [stranger.levels.get(games.kinds.get(name, ""), 0.0) for name in games.entities]
        mean = np.where(index < 0, stranger.score + np.take(levels, seats.entity), found[0])
        variance = np.where(index < 0, stranger.variance + stranger.type_variance, found[1])
        return lasting * mean, np.maximum(variance, 0)


@attrs.frozen(kw_only=True)
class StoredOutcomes(Outcomes):
    """Its draws depended on z itself, whatever the valence."""

    kind = "outcomes of version 1"
    rule: ClassVar[Rule] = hermite(7)

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        draw = sigmoid(values["draw"] - np.logaddexp(z / 2, -z / 2)) if self.draws else 0 * z
        return np.array([(1 - draw) * win_probability(z, values["valence"]), draw])


def migrated(content: Mapping[str, Any]) -> dict[str, Any]:
    """The content of a file of version 1 as that of version 2."""
    found, entities, types = content["estimates"], content["entities"], content["types"]
    in_types, history, last_played = {}, found["history"], np.full(len(entities), "NaT", "M8[D]")
    if found["type_score"] is not None:
        tables = np.array([found["type_score"], found["type_variance"]], float)
        in_types = dict(zip(types, tables.transpose(2, 0, 1).tolist(), strict=True))
    if history is not None:
        last_played[history["owner"]] = np.array(history["month"], "datetime64[M]")
    settings = {"stranger": found["stranger"], "months": history, "in_types": in_types}
    values = {name: found[name] for name in ("valence", "draw") if found[name] is not None}
    names = ("score", "advantage", "valence", "type_score", "history", "covariance")
    errors = {name: _packed(content["errors"][name]) for name in names}
    if history is not None and np.shape(content["errors"]["history"]) != np.shape(history["owner"]):
        raise ValueError("its 'history' is not as it was saved")
    terms = [
        (StoredScores.kind, settings, entities, found["score"], found["variance"]),
        ("advantage", {}, types, found["advantage"], found["advantage_variance"]),
    ]
    about = content["about"]
    fields = ("kind", "settings", "keys", "mean", "variance")
    unknown: dict[str, Any] = {"typical": None, "widths": {}}
    return {
        **content,
        "about": _NEW_IN_ABOUT | about | {"words": _NEW_WORDS | about["words"]},
        **{name: _packed(content[name]) for name in ("type_games", "record")},
        "p_luck": None,
        "games": None,
        "tallies": {},
        "activity": {"last_played": pack(last_played), "series": None},
        "errors": errors | {"factor": None, "least_valence": None, "effects": {}, "parameters": {}},
        "posterior": {
            "terms": [dict(zip(fields, term, strict=True)) | unknown for term in terms],
            "likelihood": {
                "kind": StoredOutcomes.kind,
                "settings": {"valence": True, "draws": "draw" in values},
            },
            "parameters": [
                {"name": name, "by": "type", "keys": types, "values": by_type}
                for name, by_type in values.items()
            ],
        },
    }


def _packed(numbers: Any) -> Any:
    return None if numbers is None else pack(np.array(numbers, float))
