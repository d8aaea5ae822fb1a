"""`Panel`: what a fit knows of amounts and durations."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np
import pandas as pd

from pairrank.base.errors import SettingError, unknown_name
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.interface.measure import RATIO
from pairrank.models.panel.measured import Measured, forecasts, is_open
from pairrank.models.panel.sides import SIDES
from pairrank.models.results.rank_ranges import NormalScores
from pairrank.terms.base import Term

#: A ratio that rests on fewer contests is ranked after the others: one huge size could make it.
FEWEST_TO_LEAD = 3
# A side on which one entity has more than this share of the contests is not the one to compare.
_MOSTLY = 0.8


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Panel:
    """Each entity's amounts and durations against expectation. It is a fit's ``panel``.

    Attributes
    ----------
    measures, context
        The fit of each measure by name, and the terms that they were to adjust for.
    table
        A row for each ``side`` and ``entity``: its contests, how they ended, and for each measure
        such as ``paid`` the columns ``paid_count``, ``paid_ratio``, ``paid_ratio_low`` and
        ``paid_ratio_high``.
    noun, notes
        What the contests are called here, and what limits the comparison.
    contests
        Decided or not. They hold single amounts, so `Fit.without_games` leaves them out.

    Examples
    --------
    >>> panel = pairrank.prepare(plugin="legal", measure="paid").fit().panel
    >>> list(panel.measures)
    ['paid', 'days', 'fees']
    """

    measures: Mapping[str, Measured]
    context: tuple[Term, ...]
    table: pd.DataFrame
    noun: str
    notes: tuple[str, ...] = ()
    contests: Games | None = None

    def __repr__(self) -> str:
        return f"<Panel: {', '.join(self.measures)}>"

    @property
    def sides(self) -> list[str]:
        """Those of ``"a"`` and ``"b"`` on which entities can be compared."""
        rated = self.table[[f"{name}_ratio" for name in self.measures]].notna().any(axis=1)
        return [side for side in SIDES if (self.table["side"][rated] == side).any()]

    @property
    def usual_side(self) -> str:
        """The side that is ranked unless another is asked for."""
        counts = self.table.groupby("side")[self.noun]
        is_varied = counts.max() <= _MOSTLY * counts.sum()
        varied = [side for side in self.sides if is_varied[side]]
        return str([*varied, *self.sides, *is_varied.index][0])

    @property
    def n_open(self) -> int:
        """How many of the contests that it holds are open."""
        return 0 if self.contests is None else int(is_open(self.contests).sum())

    @property
    def endings(self) -> list[str]:
        """The table's columns that count how contests ended."""
        columns = list(map(str, self.table))
        return columns[columns.index(self.noun) + 1 : columns.index("kind")]

    def ranking(self, measure: str, side: str | None = None) -> pd.DataFrame:
        """The entities on one side, best first.

        Parameters
        ----------
        measure
            The name of one of the ``measures``.
        side
            ``"a"`` or ``"b"``. By default, the first on which entities can be compared.

        Returns
        -------
        Each entity's ``ratio``, with a 95 % interval and the number of contests behind it; as its
        ``score``, the ratio's logarithm with the sign that makes more better; and the ``table``'s
        columns. Those with fewer than three contests come last, and those with none are left out.

        Examples
        --------
        >>> panel = pairrank.prepare(plugin="legal", measure="paid").fit().panel
        >>> bool(panel.ranking("paid")["ratio"][0] < 1)
        True
        """
        if measure not in self.measures:
            raise unknown_name("measure", measure, self.measures)
        side = side or self.usual_side
        if side not in SIDES:
            raise SettingError(f"A side is 'a' or 'b', not {side!r}.")
        rows = self.table[self.table["side"] == side]
        rows = rows[rows[f"{measure}_ratio"].notna()]
        sign = 1 if side == "b" and self.measures[measure].measure.is_transfer else -1
        rows = rows.sort_values(f"{measure}_ratio", ascending=sign < 0, kind="stable")
        rows = rows.iloc[
            np.argsort(rows[f"{measure}_count"].to_numpy() < FEWEST_TO_LEAD, kind="stable")
        ]
        ratios = {name: rows[f"{measure}_{name}"].to_numpy() for name in RATIO}
        score, *ends = (sign * np.log(column) for column in ratios.values())
        low, high = np.sort(ends, axis=0)
        se = (high - low) / (2 * Z_95)
        standings = NormalScores(score, se).standings() if len(rows) else np.zeros((3, 0))
        table = {
            "rank": np.arange(1, len(rows) + 1),
            "entity": rows["entity"].to_numpy(),
            "score": score,
            "se": se,
            "low": low,
            "high": high,
            "games": rows[f"{measure}_count"].to_numpy(),
            **dict(zip(("rank_low", "rank_high", "p_best"), standings, strict=True)),
            self.noun: rows[f"{measure}_count"].to_numpy(),
            **ratios,
        }
        rest = rows.drop(columns="entity").rename(columns={self.noun: f"all_{self.noun}"})
        return pd.concat([pd.DataFrame(table), rest.reset_index(drop=True)], axis=1)

    def predict(self, games: Games) -> pd.DataFrame:
        """What contests will come to. For an open one, that is given what it has come to so far.

        Parameters
        ----------
        games
            Under the entities' own names. One that was never seen is taken as any newcomer.

        Returns
        -------
        For each measure such as ``paid``: ``paid_p10``, ``paid_median`` and ``paid_p90``, and
        ``p_paid`` if it can be zero. A duration adds ``p_ends_in_a_year``.

        Examples
        --------
        >>> panel = pairrank.prepare(plugin="legal", measure="paid").fit().panel
        >>> "days_p90" in panel.predict(panel.contests)
        True
        """
        return forecasts(list(self.measures.values()), games)
