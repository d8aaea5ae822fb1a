"""The numbers that a fit holds."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np

from pairrank.arrays import Floats, Ints


class _ReadOnly:
    __slots__ = ()

    def __attrs_post_init__(self) -> None:
        for name in self.__match_args__:  # type: ignore[attr-defined]
            if isinstance(value := getattr(self, name), np.ndarray):
                value.flags.writeable = False


@attrs.frozen(eq=False)
class History(_ReadOnly):
    """Scores by entity and month (since 1970), in that order. ``drift`` is a year's change.

    ``persistence`` is the share of a lead that is left in the months after the last.
    """

    owner: Ints
    month: Ints
    score: Floats
    variance: Floats
    drift: float
    persistence: float = 1.0


@attrs.frozen
class Stranger:
    """What the prior says of an entity that was never seen. ``levels`` add to it, by kind."""

    score: float = 0.0
    variance: float = 0.0
    type_variance: float = 0.0
    levels: Mapping[str, float] = attrs.field(factory=dict)


@attrs.frozen(eq=False)
class Estimates(_ReadOnly):
    """All that predictions need: arrays by entity, by type, and by entity and type.

    Variances are zero where a fit is a posterior mode, whose predictions take scores as known.
    """

    score: Floats
    variance: Floats
    advantage: Floats
    advantage_variance: Floats
    valence: Floats
    draw: Floats | None = None
    type_score: Floats | None = None
    type_variance: Floats | None = None
    stranger: Stranger = Stranger()
    history: History | None = None

    @classmethod
    def of_scores(cls, score: Floats, n_types: int, advantage: float = 0.0) -> Estimates:
        """Known scores, one advantage for all types, and no luck."""
        zeros = np.zeros(n_types)
        return cls(score, np.zeros(len(score)), zeros + advantage, zeros, zeros + 1)

    @property
    def depend_on_type(self) -> bool:
        """Whether any prediction differs from one type to another."""
        by_type = [self.advantage, self.valence, *([] if self.draw is None else [self.draw])]
        return self.type_score is not None or any(np.ptp(values) > 0 for values in by_type)


@attrs.frozen(eq=False)
class Errors(_ReadOnly):
    """Standard errors, NaN for what was not estimated. Scores' are from the average score.

    ``covariance`` is the scores', and is kept for small fits only.
    """

    score: Floats
    advantage: Floats
    valence: Floats
    type_score: Floats | None = None
    history: Floats | None = None
    covariance: Floats | None = None

    @classmethod
    def unknown(cls, n_entities: int, n_types: int) -> Errors:
        """The errors of a model that has none."""
        return cls(np.full(n_entities, np.nan), np.full(n_types, np.nan), np.full(n_types, np.nan))
