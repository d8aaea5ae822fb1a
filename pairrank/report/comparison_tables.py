"""A comparison as tables of text, for the terminal and the page alike."""

from __future__ import annotations

import attrs
import numpy as np
import pandas as pd

from pairrank.evaluation.comparison import Comparison
from pairrank.evaluation.worth import FEWEST_CONTESTS, NEUTRAL, QUARTERS
from pairrank.interface.words import Words

_MAIN = ("log_loss", "brier", "auc")
_OTHERS = {"balanced_accuracy": "balanced", "calibration_error": "calibration"}
MISSING = "–"


@attrs.frozen(eq=False)
class TextTable:
    """``note`` explains the columns to a reader who is not a statistician."""

    title: str
    note: str
    cells: pd.DataFrame


def figure_text(value: float, se: float = np.nan, digits: int = 3) -> str:
    """A number as tables show it.

    Parameters
    ----------
    value, se
        The number, and its standard error if it has one.
    digits
        After the point.

    Returns
    -------
    Text, which is a dash for NaN.

    Examples
    --------
    >>> studies.figure_text(0.4192, 0.0061)
    '0.419 ±0.006'
    """
    if np.isnan(value):
        return MISSING
    return f"{value:z.{digits}f}" + ("" if np.isnan(se) else f" ±{se:.{digits}f}")


def competitor_names(comparison: Comparison) -> list[str]:
    """The table's names, with the default and the presets marked."""
    return [
        f"{name} ({role})" if role in ("default", "preset", "outside") else name
        for name, role in zip(comparison.table["model"], comparison.table["role"], strict=True)
    ]


def model_tables(comparison: Comparison, words: Words, *, timed: bool) -> list[TextTable]:
    """The tables about the competitors, the most telling first."""
    tables = [_forecasts(comparison, words), _details(comparison, words, timed)]
    new = comparison.new_series
    if len(new) and new["contests"].iloc[0] < comparison.table["contests"].iloc[0]:
        tables.append(_new_series(new, words))
    if len(comparison.agreement):
        tables.append(_agreement(comparison, words))
    return tables


def list_tables(comparison: Comparison, words: Words) -> list[TextTable]:
    """The tables about outside rankings, if there are any."""
    if comparison.list_agreement.empty:
        return []
    model = comparison.list_accuracy["ranking"].iloc[0]
    return [
        correlation_table(comparison.list_agreement, model, words),
        accuracy_table(comparison.list_accuracy, words),
    ]


def worth_table(worth: pd.DataFrame, words: Words, ordered: bool = False) -> TextTable:
    """How each quarter by score fared, with a column for each side."""
    cells = {"quarter by score": ["top", "second", "third", "bottom"]}
    for side, rows in worth.groupby("side", sort=False):
        texts = {
            row["quarter"]: f"{100 * row['excess']:+z.1f}"
            + ("" if np.isnan(row["se"]) else f" ±{100 * row['se']:.1f}")
            + f" ({row['contests']:,})"
            for row in rows.to_dict("records")
        }
        header = "wins" if side == NEUTRAL and len(rows) == len(worth) else str(side)
        cells[header] = [texts.get(quarter, MISSING) for quarter in range(1, QUARTERS + 1)]
    counted = f"pairs of {words.entities}" if ordered else words.contests
    title = f"Wins beyond what the context expected, in 100 held-out {counted}"
    note = (
        f"Each has ± one standard error, and its number of {counted} in brackets. The quarters are "
        f"of {words.entities} with at least {FEWEST_CONTESTS} {words.contests} in training."
    )
    return TextTable(title, note, pd.DataFrame(cells))


def unmatched_names(comparison: Comparison, most: int | None = None) -> list[str]:
    """For each outside ranking, the names that were not found."""
    lines = []
    for row in comparison.list_agreement.to_dict("records"):
        if names := row["unmatched"]:
            shown = "; ".join(names[:most])
            if most is not None and len(names) > most:
                shown += f"; and {len(names) - most:,} more (--format json lists all)"
            lines.append(f"Not found from {row['ranking']}: {shown}")
    return lines


def _metric(table: pd.DataFrame, metric: str) -> list[str]:
    return list(map(figure_text, table[metric], table[f"{metric}_se"]))


def _forecasts(comparison: Comparison, words: Words) -> TextTable:
    table, pairs = comparison.table, comparison.differences
    behind = pairs[pairs["other"] == table["model"].iloc[0]].set_index("model")
    behind = behind.reindex(table["model"])
    cells = {
        "model": competitor_names(comparison),
        "log loss": _metric(table, "log_loss"),
        "behind best": list(map(figure_text, behind["difference"], behind["se"])),
        "Brier": _metric(table, "brier"),
        "AUC": _metric(table, "auc"),
    }
    note = (
        "Log loss and Brier score measure the error of the forecasts: lower is better. AUC is how "
        f"well they tell won {words.contests} from lost ones: 0.5 is guessing and 1 is perfect."
    )
    return TextTable("Forecast error, best first (± one standard error)", note, pd.DataFrame(cells))


def _new_series(table: pd.DataFrame, words: Words) -> TextTable:
    cells = {
        "model": list(table["model"]),
        "log loss": _metric(table, "log_loss"),
        "Brier": _metric(table, "brier"),
        "AUC": _metric(table, "auc"),
    }
    title = (
        f"On the {table['contests'].iloc[0]:,} {words.contests} of {words.series} that are new "
        "after the cut"
    )
    note = (
        f"A model that has seen one of the {words.contests} in a matter can guess the next from "
        "it. Here it has seen none."
    )
    return TextTable(title, note, pd.DataFrame(cells))


def _details(comparison: Comparison, words: Words, timed: bool) -> TextTable:
    table = comparison.table
    cells = {"model": list(table["model"])}
    for metric in table.columns:
        if f"{metric}_se" in table and metric not in _MAIN:
            cells[_OTHERS.get(metric, metric.replace("_", " "))] = _metric(table, metric)
    cells["coverage"] = [f"{share:.0%}" for share in table["coverage"]]
    if timed:
        cells["fit, s"] = [figure_text(seconds, digits=2) for seconds in table["fit_seconds"]]
    note = (
        "Accuracy is how often the favourite won; balanced, how often if each side had won half. "
        "Calibration is the mean gap between forecast and result. Coverage is the share of "
        f"{words.contests} in which both sides were known from training."
    )
    return TextTable("Accuracy, calibration error and coverage", note, pd.DataFrame(cells))


def _agreement(comparison: Comparison, words: Words) -> TextTable:
    pairs = comparison.agreement
    tau = {(a, b): t for a, b, t in pairs[["model", "other", "kendall"]].to_numpy()}
    rows = list(dict.fromkeys(pairs["other"]))
    cells = {"": rows} | {
        column: [
            figure_text(tau[column, row], digits=2) if (column, row) in tau else "" for row in rows
        ]
        for column in dict.fromkeys(pairs["model"])
    }
    note = f"1 means the same order of {words.entities}, and 0 an unrelated one."
    return TextTable("Agreement between rankings (Kendall's tau)", note, pd.DataFrame(cells))


def correlation_table(agreement: pd.DataFrame, model: str, words: Words) -> TextTable:
    """How far outside rankings agree with a model's scores.

    Parameters
    ----------
    agreement
        What `list_agreement` returns.
    model, words
        The model's name, and the domain's words.

    Returns
    -------
    A ``title``, a ``note`` and ``cells`` of text.

    Examples
    --------
    >>> games, lists = pairrank.simulate(2000, 8).games, {"pundits": {"entity 1": 2, "entity 2": 1}}
    >>> found = pairrank.compare(games, [pairrank.Elo()], against=lists)
    >>> studies.correlation_table(found.list_agreement, "elo", pairrank.Words()).title
    'Outside rankings against the scores of elo'
    """
    listed = agreement["matched"] + agreement["unmatched"].map(len)
    cells = {
        "ranking": agreement["ranking"],
        "by": agreement["measure"],
        "found": [f"{m} of {n}" for m, n in zip(agreement["matched"], listed, strict=True)],
        "fitted": agreement["entities"].map("{:,}".format),
        "Kendall": [figure_text(value, digits=2) for value in agreement["kendall"]],
        "p": ["<0.001" if p < 0.001 else figure_text(p) for p in agreement["kendall_p"]],
        "Spearman": [figure_text(value, digits=2) for value in agreement["spearman"]],
    }
    note = (
        f"The correlations use the listed {words.entities} that have a fitted score: 1 is the same "
        "order and 0 an unrelated one. With p above 0.05, chance could well give as much agreement."
    )
    return TextTable(f"Outside rankings against the scores of {model}", note, pd.DataFrame(cells))


def accuracy_table(accuracy: pd.DataFrame, words: Words) -> TextTable:
    """How often each ranking picked the winner.

    Parameters
    ----------
    accuracy
        What `list_accuracy` returns.
    words
        The domain's words.

    Returns
    -------
    A ``title``, a ``note`` and ``cells`` of text.

    Examples
    --------
    >>> games, lists = pairrank.simulate(2000, 8).games, {"pundits": {"entity 1": 2, "entity 2": 1}}
    >>> found = pairrank.compare(games, [pairrank.Elo()], against=lists)
    >>> studies.accuracy_table(found.list_accuracy, pairrank.Words()).cells["ranking"].tolist()
    ['elo', 'elo, scores only', 'pundits']
    """
    cells = {"ranking": list(accuracy["ranking"])}
    for part in ("own", "common"):
        cells[f"{part} {words.contests}"] = [f"{n:,}" for n in accuracy[f"{part}_contests"]]
        cells[f"on {part}"] = list(
            map(figure_text, accuracy[f"{part}_accuracy"], accuracy[f"{part}_se"])
        )
    note = (
        f"A ranking picks the side that it ranks higher. Its own {words.contests} are those in "
        "which it ranks both sides; the common ones are those that every ranking can call."
    )
    title = "Balanced accuracy in picking the winner (a coin gets 0.5)"
    return TextTable(title, note, pd.DataFrame(cells))
