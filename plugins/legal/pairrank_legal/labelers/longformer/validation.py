"""A classifier's figures on its held-out cases, and the paper's curve against the threshold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pairrank import Settings, atomic_path

_TAUS = [step / 20 for step in range(10)]


def figures(
    chances: Sequence[Sequence[float]], held_out: Sequence[int], trained: Sequence[int]
) -> dict[str, Any]:
    """Accuracy, beside that of always naming the commonest class of the training cases."""
    truth, predicted = np.array(held_out), np.array(chances)
    of_truth = predicted[np.arange(len(truth)), truth]
    return {
        "trained_on": len(trained),
        "held_out": len(truth),
        "accuracy": _mean(predicted.argmax(axis=1) == truth),
        "majority_accuracy": _mean(truth == np.bincount(trained).argmax()),
        "log_loss": _mean(-np.log(of_truth.clip(1e-12))),
    }


def tau_curve(p_plaintiff: Sequence[float], won: Sequence[int]) -> list[dict[str, Any]]:
    """For each threshold, the cases with ``|p - 0.5| > tau`` and the accuracy on them."""
    p = np.array(p_plaintiff)
    right = (p > 0.5) == np.array(won, dtype=bool)
    curve = []
    for tau in _TAUS:
        kept = np.abs(p - 0.5) > tau
        accuracy = _mean(right[kept]) if kept.any() else None
        curve.append(
            {"tau": tau, "kept": int(kept.sum()), "share_kept": _mean(kept), "accuracy": accuracy}
        )
    return curve


def draw_curve(curve: Sequence[Mapping[str, Any]], path: Path) -> None:
    """Plot the curve as a PNG. Both lines are shares, so they have one axis."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import PercentFormatter

    figure = Figure(figsize=(6.4, 3.8), dpi=150, layout="constrained")
    axes = figure.subplots()
    taus = [point["tau"] for point in curve]
    for key, name in (("accuracy", "accuracy on the cases kept"), ("share_kept", "cases kept")):
        shares = np.array([point[key] for point in curve], dtype=float)
        axes.plot(taus, shares, marker="o", markersize=4, label=name, clip_on=False)
    axes.axvline(Settings().tau, color="0.6", linestyle=":", label="default threshold")
    axes.set(xlabel="threshold τ: a case is kept where |p − 0.5| > τ", ylim=(0, 1))
    axes.set_title(f"Outcomes of {curve[0]['kept']:,} held-out cases", loc="left", pad=12)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    with atomic_path(path) as partial:
        figure.savefig(partial, format="png")


def _mean(values: Any) -> float:
    return round(float(np.mean(values)), 4)
