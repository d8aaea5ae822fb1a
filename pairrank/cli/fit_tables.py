"""A fit as people read it in a terminal, in the domain's own words."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import pandas as pd

from pairrank.cli import kit
from pairrank.models.fit import Fit

_TOP = 20


def print_fit(fit: Fit, view: dict[str, Any]) -> None:
    """Print the funnel, the ranking and the parameters. ``view`` is for `Fit.ranking`."""
    words, top = fit.about.words, view.pop("top", _TOP)
    ranking = fit.ranking(**view)
    kit.print_funnel(fit.funnel, stderr=False)
    kit.echo(f"\n{_headline(fit)}\n" if fit.funnel.stages else f"{_headline(fit)}\n")
    kind = view.get("kind")
    listed = words.entities if kind in (None, fit.about.main_kind) else f"of kind {kind}"
    if not kind and len(set(fit.kinds.values())) > 1:
        listed = "of all kinds"
    title = f"Top {min(top, len(ranking)):,} of {len(ranking):,} {listed}"
    title += f" in {view['type']}" if "type" in view else ""
    title += f" with at least {view['min_games']:g} games" if "min_games" in view else ""
    title += f" named like {view['search']!r}" if "search" in view else ""
    if len(ranking):
        kit.print_frame(_ranking_cells(fit, ranking.head(top), view), "table", title)
        if view["intervals"] and "search" not in view and (note := fit.leaders_note(**view)):
            kit.echo(note)
    else:
        kit.echo(f"No {words.entity} fits these filters.")
    parameters = _parameter_cells(fit, fit.parameters(intervals=view["intervals"]))
    if len(parameters.columns) > 2:
        kit.echo()
        kit.print_frame(parameters, "table")
        if "valence" in parameters:
            kit.echo("Valence is how often the favoured side prevails: 0.5 would be pure luck.")


def _headline(fit: Fit) -> str:
    prior = f" (prior {fit.settings['prior']})" if "prior" in fit.settings else ""
    state = "converged" if fit.converged else "DID NOT CONVERGE"
    facts = [f"{name.replace('_', ' ')} {value:.2f}" for name, value in fit.learned.items()]
    if fit.log_posterior is not None:
        facts.append(f"log posterior {fit.log_posterior:.2f}")
    others = sum(kind != fit.about.main_kind for kind in fit.kinds.values())
    among = f"{len(fit.entities):,} {fit.about.words.entities}"
    if fit.about.main_kind and others:
        among = f"{len(fit.entities) - others:,} {fit.about.words.entities} and {others:,} others"
    return (
        f"{fit.model}{prior} on {fit.n_games:,} games among {among}: {', '.join([state, *facts])}."
    )


def _ranking_cells(fit: Fit, rows: pd.DataFrame, view: dict[str, Any]) -> pd.DataFrame:
    words, digits = fit.about.words, 0 if view.get("scale") == "elo" else 2
    cells: dict[str, Iterable[str]] = {"#": rows["rank"].astype(str), words.entity: rows["entity"]}
    if not view.get("kind") and rows["kind"].nunique() > 1:
        cells["kind"] = rows["kind"]
    cells["score"] = _with_error(rows["score"], rows.get("high"), digits)
    if "se" in rows and rows["se"].notna().all():
        cells["could\nrank"] = _joined(rows["rank_low"], rows["rank_high"])
    record = ["wins", "draws", "losses"] if fit.record[2].any() else ["wins", "losses"]
    header = "won-\ndrawn-lost" if len(record) == 3 else "won-\nlost"
    cells[header] = _joined(*(rows[name] for name in record))
    if fit.record[4].any():
        cells[f"as\n{words.side_a}"] = _joined(rows["games_a"])
    cells["beats\naverage"] = [f"{chance:.0%}" for chance in rows["p_average"]]
    if "last_played" in rows:
        cells["last\nplayed"] = rows["last_played"]
    return pd.DataFrame({name: list(column) for name, column in cells.items()})


def _parameter_cells(fit: Fit, rows: pd.DataFrame) -> pd.DataFrame:
    words = fit.about.words
    cells = {words.type: list(rows.index), "games": _joined(rows["games"])}
    if rows["advantage"].any():
        advantage = _with_error(rows["advantage"], rows.get("advantage_high"), 2)
        cells[f"{words.side_a} advantage"] = advantage
    if (rows["valence"] < 1).any() or fit.settings.get("valence", fit.model == "hpi"):
        cells["valence"] = [f"{q:.3f}" for q in rows["valence"]]
        if "valence_se" in rows:
            ends = zip(rows["valence_low"], rows["valence_high"], strict=True)
            cells["95% interval"] = [f"{low:.2f} to {high:.2f}" for low, high in ends]
    if "p_draw" in rows:
        cells["draws between equals"] = [f"{chance:.0%}" for chance in rows["p_draw"]]
    return pd.DataFrame(cells)


def _with_error(values: pd.Series[float], highs: pd.Series[float] | None, digits: int) -> list[str]:
    """Each value, plus or minus its 95 % margin where there is one."""
    margins = [math.nan] * len(values) if highs is None else highs - values
    return [
        f"{value:z.{digits}f}" + ("" if math.isnan(margin) else f" ± {margin:.{digits}f}")
        for value, margin in zip(values, margins, strict=True)
    ]


def _joined(*columns: Iterable[float]) -> list[str]:
    return [
        "-".join(f"{count:,.1f}".removesuffix(".0") for count in counts)
        for counts in zip(*columns, strict=True)
    ]
