"""What changed since an earlier edition of a ranking, and which changes are more than noise."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
import pandas as pd
from scipy.special import ndtr

from pairrank.advice.activity import moves_in_time
from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.errors import SettingError
from pairrank.base.names import listed
from pairrank.games import Games
from pairrank.models.fit import Fit
from pairrank.models.results.scales import points_a_unit

# The chance that any entity's change is called clear although none has changed.
_LEVEL = 0.05
# Learned widths and the opponents move a score too, even if it has had no new game.
_LEAST_SHARE = 0.2


def earlier_places(fit: Fit, previous: Fit) -> Ints:
    """Each entity's place among those of the earlier edition, under any spelling; or -1."""
    place = {name: k for k, name in enumerate(previous.entities)}
    found = {
        entity: place[previous.spellings[spelling]]
        for spelling, entity in fit.spellings.items()
        if spelling in previous.spellings
    }
    places = np.array([place.get(name, found.get(name, -1)) for name in fit.entities])
    if (places < 0).all():
        raise SettingError(
            f"The previous model has none of these {fit.about.words.entities}, so there is no "
            "change to show."
        )
    return places


def shown_alike(fit: Fit, previous: Fit) -> Fit:
    """The earlier edition, on the scale and from the anchor of this one."""
    anchor = None
    if fit.anchor is not None:
        place = earlier_places(fit, previous)[fit.entities.index(fit.anchor[0])]
        if place < 0:
            raise SettingError(
                f"The previous model lacks the anchor, {fit.anchor[0]}, so the scores cannot be "
                "compared. Choose an --anchor that both have."
            )
        anchor = previous.entities[place], fit.anchor[1]
    about = attrs.evolve(previous.about, scale=fit.about.scale)
    return attrs.evolve(previous, anchor=anchor, about=about)


def with_changes(
    fit: Fit, table: pd.DataFrame, previous: Fit, before: pd.DataFrame, type_: str | None = None
) -> pd.DataFrame:
    """A ranking with its changes since ``before``, the same list of the earlier edition.

    ``rank_change`` is the places gained. Both changes are missing for those who were not listed.
    """
    own = pd.Index(fit.entities).get_indexer(pd.Index(table["entity"]))
    names = np.array([*previous.entities, None], object)[earlier_places(fit, previous)[own]]
    earlier = before.set_index("entity").reindex(pd.Index(names))
    gained = earlier["rank"].to_numpy(float) - table["rank"].to_numpy()
    return table.assign(
        rank_change=pd.Series(
            [None if np.isnan(places) else int(places) for places in gained], table.index, object
        ),
        score_change=table["score"].to_numpy() - earlier["score"].to_numpy(float),
        clear_change=clear_changes(fit, previous, type_)[own] & ~np.isnan(gained),
    )


def clear_changes(fit: Fit, previous: Fit, type_: str | None = None) -> Bools:
    """Whose score moved against the field's by more than noise, by Holm's test of them all.

    If the edition adds games to the earlier one's, their errors are largely the same, and the
    variance of a change is the variance that the new games removed (Hausman 1978).
    """
    places = earlier_places(fit, previous)
    shared = np.flatnonzero(places >= 0)
    now, variance = (column[shared] for column in _beliefs(fit, type_))
    then, earlier = (column[places[shared]] for column in _beliefs(previous, type_))
    if _extends(fit.games, previous.games) and not moves_in_time(fit):
        variance = np.maximum(earlier - variance, _LEAST_SHARE * earlier)
    else:
        variance = variance + earlier
    change = now - then - np.median(now - then)
    p = np.nan_to_num(2 * ndtr(-np.abs(change) / np.sqrt(np.maximum(variance, 1e-18))), nan=1)
    order = np.argsort(p, kind="stable")
    passed = np.logical_and.accumulate(p[order] * np.arange(len(p), 0, -1) < _LEVEL)
    clear = np.zeros(len(places), bool)
    clear[shared[order[passed]]] = True
    return clear


def changes_note(table: pd.DataFrame) -> str:
    """A sentence or two on a whole ranking `with_changes`."""
    clear = table[table["clear_change"]]
    note = "Since the previous edition, no change in a score is more than noise."
    if "se" in table and table["se"].isna().all():
        note = "This model has no errors, so it cannot say which changes are more than noise."
    elif len(clear):
        names = listed(list(clear["entity"]), 5, str)
        note = f"Since the previous edition, these changed by more than noise (*): {names}."
    new = int(table["score_change"].isna().sum())
    return note + (f" New to the list: {new:,}." if new else "")


def _beliefs(fit: Fit, type_: str | None) -> tuple[Floats, Floats]:
    """Scores and their errors' variances, in a unit that luck and the link do not change."""
    column = fit.type_index(type_) if type_ is not None and fit.by_type else None
    unit = points_a_unit(fit, "elo", column)
    return unit * fit.beliefs(type_)[0], (unit * fit.errors.in_type(column).score) ** 2


def _extends(games: Games | None, earlier: Games | None) -> bool:
    """Whether nearly all the earlier games are among these: on the same day, or in the same row."""
    if games is None or earlier is None:
        return False

    def keys(some: Games) -> pd.Series[Any]:
        names = pd.util.hash_array(np.array(some.entities, object)) % 2**20
        a, b = (side.mean(names[side.members].astype(float)) for side in (some.a, some.b))
        when = np.where(np.isnat(some.date), np.arange(len(some)), some.date.astype(np.int64))
        rows = pd.DataFrame({"a": a, "b": b, "when": when, "outcome": some.outcome})
        return pd.util.hash_pandas_object(rows, index=False)

    return bool(keys(earlier).isin(keys(games)).mean() >= 0.9)
