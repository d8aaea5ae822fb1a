"""Columns of numbers as the texts of a terminal's table."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

import pandas as pd

from pairrank.advice.phrases import count
from pairrank.cli import kit

Cells = dict[str, Iterable[str]]


def print_cells(cells: Mapping[str, Iterable[str]], title: str | None = None) -> None:
    """Print columns of texts, by header."""
    kit.print_frame(
        pd.DataFrame({name: list(texts) for name, texts in cells.items()}), "table", title
    )


def with_error(values: pd.Series[float], highs: pd.Series[float] | None, digits: int) -> list[str]:
    """Each value, plus or minus its 95 % margin where there is one."""
    margins = [math.nan] * len(values) if highs is None else highs - values
    return [
        f"{value:z.{digits}f}" + ("" if math.isnan(margin) else f" ± {margin:.{digits}f}")
        for value, margin in zip(values, margins, strict=True)
    ]


def joined(*columns: Iterable[float]) -> list[str]:
    """Counts such as ``12-3``."""
    return ["-".join(map(count, counts)) for counts in zip(*columns, strict=True)]


def record_cells(rows: pd.DataFrame, *, draws: bool) -> Cells:
    """The column of wins and losses, with draws between them where there are any."""
    if draws:
        return {"won-\ndrawn-lost": joined(rows["wins"], rows["draws"], rows["losses"])}
    return {"won-\nlost": joined(rows["wins"], rows["losses"])}


def chance(share: float) -> str:
    """A chance as a whole percentage, which never claims certainty. Halves round up."""
    whole = (100 * share + 0.5 + 1e-9) // 1
    return ">99%" if whole > 99 else "<1%" if whole < 1 else f"{whole:.0f}%"


def percents(shares: Iterable[float]) -> list[str]:
    """Whole percentages. What is unknown is empty."""
    return ["" if math.isnan(share) else f"{share:.0%}" for share in shares]


def digits_of(scale: str) -> int:
    """The decimals that a score has on this scale."""
    return 0 if scale == "elo" else 2
