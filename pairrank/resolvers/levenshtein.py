"""The resolver of Mojon, Mahari and Lera, and their way to choose its threshold."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from pairrank.base.errors import InputError, SettingError
from pairrank.interface.parts import Resolver
from pairrank.records.contests import Mention

if TYPE_CHECKING:
    import pandas as pd

#: Past this, most short names are neighbours and the stored pairs approach a full matrix.
MAX_THRESHOLD = 10.0


class LevenshteinResolver(Resolver):
    """Clusters names, apart from case, while their average edit distance is under ``threshold``.

    Each cluster takes its commonest spelling; a tie goes to the first in alphabetical order.
    """

    name = "levenshtein"
    description = "Merge names whose average edit distance is under 2.7, as the paper does."

    def __init__(self, threshold: float = 2.7) -> None:
        self.threshold = _checked(threshold)

    def resolve(self, mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        from pairrank.resolvers.linkage import clusters_under

        counts: Counter[str] = Counter()
        for mention, count in mentions.items():
            counts[mention.name] += count
        strings = _distinct(counts)
        cluster_of = dict(zip(strings, clusters_under(strings, self.threshold), strict=True))
        entities: dict[int, str] = {}
        return {
            name: entities.setdefault(cluster_of[name.lower()], name)
            for name in sorted(counts, key=lambda name: (-counts[name], name))
        }


def sweep_thresholds(
    names: Iterable[str],
    clean: Iterable[str],
    thresholds: Sequence[float] = (0.1, 1.1, 2.1, 3.1, 4.1),
) -> pd.DataFrame:
    """How many clusters are left at each threshold of edit distance.

    Parameters
    ----------
    names, clean
        The extracted names, and a correctly spelt list.
    thresholds
        Those to try.

    Returns
    -------
    A row for each threshold. ``merged`` and ``clean_merged`` are the shares lost since the one
    before. While the first is well above the second, a higher threshold is mending spellings, not
    confusing entities.

    Examples
    --------
    >>> studies.sweep_thresholds(["Rowan", "Rowen"], ["Rowan", "Birch"], [0.1, 1.1]).shape
    (2, 5)
    """
    import pandas as pd

    from pairrank.resolvers.linkage import merges_under

    steps = sorted({_checked(threshold) for threshold in thresholds})
    if not steps:
        raise SettingError("Give at least one threshold.")
    columns: dict[str, Sequence[float]] = {"threshold": steps}
    for prefix, strings in (("", _distinct(names)), ("clean_", _distinct(clean))):
        if not strings:
            raise InputError(f"There are no {prefix.replace('_', ' ')}names to cluster.")
        distances = [merge.distance for merge in merges_under(strings, steps[-1])]
        left = [len(strings) - sum(distance < step for distance in distances) for step in steps]
        columns[f"{prefix}clusters"] = left
        columns[f"{prefix}merged"] = [
            1 - after / before for before, after in zip([len(strings), *left], left, strict=False)
        ]
    return pd.DataFrame(columns)


def _distinct(names: Iterable[str]) -> list[str]:
    return sorted({name.lower() for name in names})


def _checked(threshold: float) -> float:
    if not (math.isfinite(threshold) and 0 < threshold <= MAX_THRESHOLD):
        raise SettingError(
            f"A threshold must be above 0 and at most {MAX_THRESHOLD:g}, not {threshold:g}."
        )
    return threshold
