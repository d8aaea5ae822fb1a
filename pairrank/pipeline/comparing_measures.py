"""``compare`` for an amount or a duration: what knowing the context and the entities gains."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import SettingError, unknown_name
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.interface.domain import Domain
from pairrank.interface.measure import Measure
from pairrank.interface.settings import Settings
from pairrank.models.panel import held_out
from pairrank.models.panel.contests import as_of, opening_days
from pairrank.models.panel.measured import Expected, is_open
from pairrank.models.panel.ratios import is_supported
from pairrank.pipeline.measuring import context_of, last_training_day

_FOLDS = 5
_FEWEST_CLUSTERS = 30


@attrs.frozen(eq=False, kw_only=True)
class MeasureComparison:
    """A row for each model, with its mean held-out log density and its gain over ``no names``."""

    measure: str
    method: str
    table: pd.DataFrame
    halves: list[dict[str, Any]]
    verdict: str

    def to_dict(self) -> dict[str, Any]:
        """Everything as JSON values."""
        return attrs.asdict(self, recurse=False) | {"table": self.table.to_dict("records")}


def compare_measure(
    contests: Games | None,
    domain: Domain,
    settings: Settings,
    folds: int | None = None,
    fold_by: str | None = None,
) -> MeasureComparison:
    """In random folds, unless the settings cut the contests in time."""
    supported = [m for m in domain.measures if contests is not None and is_supported(m, contests)]
    measure = next((m for m in supported if settings.measure in (None, m.name)), None)
    if measure is None or contests is None:
        raise SettingError(f"These files have too little on {settings.measure!r} to compare by it.")
    splits, method = _splits(measure, contests, domain, settings, folds, fold_by)
    context = context_of(domain, settings, contests)
    models = {"default": (context, True), "no names": (context, False), "no context": ([], False)}
    scored = {
        name: list(held_out.held_out(measure, splits, terms, names=names))
        for name, (terms, names) in models.items()
    }
    if not scored["default"]:
        raise SettingError(f"No held-out {domain.words.contest} has a value of {measure.name}.")
    density = {name: np.concatenate([e.log_density() for e in its]) for name, its in scored.items()}
    clusters = _clusters(scored["default"])
    rows = [
        {
            "model": name,
            "contests": len(own),
            "log_density": float(own.mean()),
            "gain": float((own - density["no names"]).mean()),
            "se": max(_error(own - density["no names"], cluster) for cluster in clusters),
            "in_80_range": float(
                np.concatenate([*map(held_out.within_range, scored[name])]).mean()
            ),
        }
        for name, own in density.items()
    ]
    sides = {"a": domain.words.side_a, "b": domain.words.side_b}
    agreement = held_out.halves_agreement(measure, contests, context, settings.seed)
    halves = [
        {"side": sides[side], "correlation": correlation, "entities": count}
        for side, (correlation, count) in agreement.items()
    ]
    verdict = _verdict(rows[0], halves, domain)
    table = pd.DataFrame(rows)
    return MeasureComparison(
        measure=measure.name, method=method, table=table, halves=halves, verdict=verdict
    )


def _splits(
    measure: Measure,
    contests: Games,
    domain: Domain,
    settings: Settings,
    folds: int | None,
    fold_by: str | None,
) -> tuple[list[held_out.Split], str]:
    lead = f"The log density of {measure.name}, for {domain.measured_noun} held out"
    if (day := last_training_day(settings, contests)) is not None:
        if folds or fold_by:
            raise SettingError("Give --folds or a cut in time, not both.")
        # A time that had begun by then is partly known, and an amount is not.
        later = (contests.date > day) & ~is_open(contests)
        if measure.is_duration:
            later = opening_days(contests, domain.measures) > day
        split = as_of(contests, domain.measures, day), contests.take(later)
        return [split], f"{lead} after {day}. Higher is better."
    by = None
    if fold_by is not None:
        if fold_by.lower() not in contests.attributes and fold_by not in contests.attributes:
            raise unknown_name("attribute", fold_by, contests.attributes)
        values = contests.attributes[fold_by if fold_by in contests.attributes else fold_by.lower()]
        by = pd.factorize(as_texts(values))[0]
    splits = held_out.random_splits(contests, folds or _FOLDS, settings.seed, by)
    return splits, f"{lead} in {folds or _FOLDS} random folds. Higher is better."


def _clusters(scored: list[Expected]) -> list[Ints]:
    """Each contest alone, and then by its first entity on each side that has many."""
    found: list[Ints] = [np.arange(sum(len(one.games) for one in scored))]
    for side in "ab":
        names = []
        for games in (one.games for one in scored):
            own = getattr(games, side)
            names.append(
                np.array(games.entities, object)[own.members[own.sizes.cumsum() - own.sizes]]
            )
        found.append(pd.factorize(np.concatenate(names))[0])
    return [cluster for cluster in found if cluster.max() >= _FEWEST_CLUSTERS] or found[:1]


def _error(gains: Floats, cluster: Ints) -> float:
    return float(np.sqrt((np.bincount(cluster, gains - gains.mean()) ** 2).sum()) / len(gains))


def _verdict(row: dict[str, Any], halves: list[dict[str, Any]], domain: Domain) -> str:
    entities = domain.words.entities
    is_clear = row["gain"] > Z_95 * row["se"]
    verdict = (
        f"Knowing the {entities} gains {row['gain']:z.3f} ± {Z_95 * row['se']:.3f}, which "
        f"{'is more than chance' if is_clear else 'does not show that it helps'}."
    )
    for half in halves:
        verdict += (
            f" Two halves agree at {half['correlation']:.2f} on the {half['side']}'s side, over "
            f"{half['entities']:,} {entities} with {held_out.IN_EACH_HALF} in each."
        )
    return verdict
