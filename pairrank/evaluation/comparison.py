"""`Comparison`: the result of `pairrank.compare`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.evaluation.forecasts import Forecasts


@attrs.frozen(kw_only=True)
class Split:
    """How contests were held out. The dates are those of the first and last one, where known."""

    train_contests: int
    test_contests: int
    test_from: str | None
    test_to: str | None
    rolling: str | None
    folds: int
    decisive: bool


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Comparison:
    """Competitors' forecasts of the same held-out contests, and how good they were.

    ``table`` has one row a competitor, best first and outside forecasts last, with each metric and
    its bootstrap error (``_se``). ``differences`` pairs their log losses and ``agreement`` their
    rankings. ``list_agreement`` and ``list_accuracy`` are empty without outside rankings.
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

    def __repr__(self) -> str:
        shown = ["model", "log_loss", "brier", "auc", "accuracy", "balanced_accuracy", "coverage"]
        return f"{self.table[shown].round(4).to_string(index=False)}\n{self.verdict}"

    def to_dict(self) -> dict[str, Any]:
        """Everything but the single forecasts, as JSON values. An undefined figure is ``None``."""
        return {
            "version": 1,
            "models": _records(self.table),
            "differences": _records(self.differences),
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
