"""`Comparison`: the result of `pairrank.compare`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.notebook import as_html
from pairrank.evaluation.forecasts import Forecasts

_SHOWN = ["model", "log_loss", "brier", "auc", "accuracy", "balanced_accuracy", "coverage"]


@attrs.frozen(kw_only=True)
class Split:
    """How contests were held out. The dates are those of the first and last one, where known.

    ``test_clusters`` counts the independent ones. ``copied``: they seem to repeat training rows.
    ``test_pairs`` counts the pairs of entrants that were scored, for finishing orders and for
    contests between several pairs. In random folds, ``train_contests`` is the first fold's.
    """

    train_contests: int
    test_contests: int
    test_from: str | None
    test_to: str | None
    rolling: str | None
    folds: int
    decisive: bool
    test_clusters: int
    copied: bool
    test_pairs: int | None
    at_random: bool = False
    fold_by: str | None = None


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Comparison:
    """Competitors' forecasts of the same held-out contests, and how good they were.

    `pairrank.compare` makes one. It prints as a table, in a notebook too.

    Attributes
    ----------
    table
        A row for each competitor, best first and outside forecasts last, with each metric and its
        standard error (``_se``).
    new_series
        The same on the contests of series that training never saw. Empty without series.
    differences
        Paired differences in log loss, with intervals that hold for all pairs at once.
    names_gain
        The log loss that the first model saves by knowing who took part, with its own interval.
    halves
        How well its scores from two halves of the games agree, or ``None``.
    worth, worth_note
        How each quarter by its scores fared against the context alone; and that in sentences.
    agreement
        Correlations between the competitors' rankings.
    list_agreement, list_accuracy
        How outside rankings fared. Empty without any.
    forecasts
        Each competitor's forecast of each contest.
    descriptions, split
        What each competitor is, and how contests were held out.
    method, verdict, notices
        What was done, what it shows, and what was left out, in sentences.

    Examples
    --------
    >>> comparison = pairrank.compare(pairrank.simulate(2000, 8).games, [pairrank.Elo()])
    >>> comparison.split.test_contests
    400
    """

    table: pd.DataFrame
    differences: pd.DataFrame
    agreement: pd.DataFrame
    list_agreement: pd.DataFrame
    list_accuracy: pd.DataFrame
    forecasts: Mapping[str, Forecasts]
    descriptions: Mapping[str, str]
    split: Split
    method: str
    verdict: str
    notices: Sequence[str]
    new_series: pd.DataFrame = attrs.field(factory=pd.DataFrame)
    names_gain: pd.DataFrame = attrs.field(factory=pd.DataFrame)
    halves: Mapping[str, Any] | None = None
    worth: pd.DataFrame = attrs.field(factory=pd.DataFrame)
    worth_note: str = ""

    def __repr__(self) -> str:
        return f"{self.table[_SHOWN].round(4).to_string(index=False)}\n{self.verdict}"

    def _repr_html_(self) -> str:
        return as_html(self.method, self.table[_SHOWN], self.verdict, *self.notices, digits=4)

    def to_dict(self) -> dict[str, Any]:
        """Everything but the single forecasts, as JSON values. An undefined figure is ``None``."""
        return {
            "version": 1,
            "models": _records(self.table),
            "new_series": _records(self.new_series),
            "differences": _records(self.differences),
            "names_gain": _records(self.names_gain),
            "halves": None if self.halves is None else dict(self.halves),
            "worth": _records(self.worth),
            "worth_note": self.worth_note,
            "agreement": _records(self.agreement),
            "list_agreement": _records(self.list_agreement),
            "list_accuracy": _records(self.list_accuracy),
            "split": attrs.asdict(self.split),
            "verdict": self.verdict,
            "notices": list(self.notices),
        }


def _records(frame: pd.DataFrame) -> list[dict[Any, Any]]:
    return [
        {k: None if isinstance(v, float) and not np.isfinite(v) else v for k, v in row.items()}
        for row in frame.to_dict("records")
    ]
