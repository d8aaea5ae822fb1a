"""One table or figure of the paper, as made from the given cases."""

from __future__ import annotations

from pathlib import Path

import attrs
import pandas as pd
from matplotlib.figure import Figure

import pairrank
from pairrank.studies import save_figure


@attrs.frozen(eq=False)
class Exhibit:
    """``place`` is where the paper has it, and ``name`` is the stem of its files.

    ``numbers`` are saved as CSV, and ``cells`` are the part of them to print.
    """

    place: str
    name: str
    title: str
    numbers: pd.DataFrame | None = None
    cells: pd.DataFrame | None = None
    figure: Figure | None = None
    note: str = ""

    def save(self, folder: Path) -> None:
        """Write its files under ``tables`` and ``figures``."""
        if self.numbers is not None:
            pairrank.write_csv(self.numbers, folder / "tables" / f"{self.name}.csv")
        if self.figure is not None:
            save_figure(self.figure, folder / "figures", self.name)


@attrs.frozen
class Skipped:
    """An exhibit that the given data does not allow."""

    place: str
    reason: str


def beside(ours: pd.Series[float], paper: pd.Series[float], form: str) -> list[str]:
    """Our figures, each with the paper's in brackets."""

    def shown(value: float) -> str:
        return "–" if pd.isna(value) else format(value, form)

    return [f"{shown(x)} ({shown(y)})" for x, y in zip(ours, paper, strict=True)]
