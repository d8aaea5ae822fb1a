"""A panel, and profiles that draw on it, as people read them in a terminal."""

from __future__ import annotations

import math
import shutil
import sys
from collections.abc import Mapping
from typing import Any

import pandas as pd

from pairrank.advice.overviews import Overview
from pairrank.advice.panel_views import PanelView, in_a_sentence, with_side_names
from pairrank.advice.phrases import count, sentence, side_names, spoken, the
from pairrank.cli import kit
from pairrank.cli.cells import print_cells
from pairrank.games import TEAM_SEPARATOR
from pairrank.models.fit import Fit

_MOST_ENTITIES = 15


def print_panel(fit: Fit, view: PanelView) -> None:
    """One table, or two where the terminal is narrow, and what to make of it."""
    rows = view.table
    panel = view.panel
    names = {"#": list(rows["rank"].astype(str)), fit.about.words.entity: list(rows["entity"])}
    counts = {panel.noun: [f"{n:,}" for n in rows[f"all_{panel.noun}"]]}
    endings = {name.replace(" ", "\n"): texts for name, texts in view.ending_cells().items()}
    cells = names | counts | view.ratio_cells() | endings
    width = sum(max(map(len, [*name.split(), *texts])) + 2 for name, texts in cells.items())
    if len(rows) and sys.stdout.isatty() and width > shutil.get_terminal_size().columns:
        print_cells(names | view.ratio_cells(), f"Top {view.title}")
        kit.echo()
        print_cells(names | counts | endings)
    elif len(rows):
        print_cells(cells, f"Top {view.title}")
    kit.echo(view.verdict)
    for note in view.notes:
        kit.echo(note)
    ways = [f"--measure ranks by {', '.join(fit.measures)}"] if len(fit.measures) > 1 else []
    sides = dict(zip("ab", side_names(fit.about.words), strict=True))
    ways += [f"--side {sides[side]} lists that side" for side in panel.sides if side != view.side]
    if ways:
        kit.echo(f"{'; '.join(ways)}.")


def print_profile(fit: Fit, entity: str, contests: pd.DataFrame, top: int | None) -> None:
    """An entity's endings and ratios on each side, and its rows of `contests_with`."""
    panel = fit.panel
    words = fit.about.words
    if panel is None or contests.empty or (not panel.measures and contests["decided"].all()):
        return
    kit.echo()
    rows = panel.table[panel.table["entity"] == entity].to_dict("records")
    for row in rows:
        side = the(words.side_a if row["side"] == "a" else words.side_b)
        ended = ", ".join(f"{row[name]:,} {name}" for name in panel.endings if row[name])
        kit.echo(f"Its {panel.noun} for {side}: {row[panel.noun]:,} ({ended}).")
        for name in panel.measures:
            if not math.isnan(row[f"{name}_ratio"]):
                kit.echo(f"  It {in_a_sentence(panel, name, row)}.")
    for note in panel.notes:
        kit.echo(note)
    kit.echo()
    shown = contests[:top]
    title = f"Its {panel.noun}, winner or not: the {len(shown):,} newest of {len(contests):,}"
    _print_contests(list(panel.measures), shown, title)


def profile_json(fit: Fit, entity: str, contests: pd.DataFrame) -> dict[str, Any]:
    """The keys that a panel adds to a profile."""
    if fit.panel is None:
        return {}
    rows = with_side_names(fit, fit.panel.table[fit.panel.table["entity"] == entity])
    key = fit.panel.noun if fit.panel.noun != "contests" else "all_contests"
    return {"panel": rows.to_dict("records"), key: contests.to_dict("records")}


def with_undecided(fit: Fit, decided: pd.DataFrame | None, every: pd.DataFrame) -> pd.DataFrame:
    """A profile's contests for CSV, with their measures, and then those without a winner."""
    if fit.panel is None or every.empty:
        return every if decided is None else decided
    others = every[~every["decided"]].drop(columns="decided")
    others = others.assign(
        **{n: others[n].map(TEAM_SEPARATOR.join) for n in ("opponents", "members")}
    )
    if decided is None:
        return others
    sizes = every[["id", *fit.panel.measures]].drop_duplicates("id")
    decided = decided.merge(sizes, "left", on="id")
    return pd.concat([decided, others]) if len(others) else decided


def _print_contests(measures: list[str], rows: pd.DataFrame, title: str) -> None:
    cells = {
        "date": list(rows["date"].fillna("")),
        "side": list(rows["side"]),
        "against": ["; ".join(names) for names in rows["opponents"]],
        "by": ["; ".join(names) for names in rows["members"]],
        "result": list(rows["result"]),
        **{name: list(map(_size, rows[name])) for name in measures},
        "id": list(rows["id"]),
    }
    print_cells({name: texts for name, texts in cells.items() if any(texts)}, title)
    if (rows["result"] == "open").any():
        kit.echo("An open one has the date of its opening, and what it has come to so far.")


def print_overview(fit: Fit, found: Overview, top: int | None) -> None:
    """Endings, wins, measures, and the entities who appear most."""
    words = fit.about.words
    asked = ", ".join(f"{spoken(key)} {' or '.join(values)}" for key, values in found.where.items())
    kit.echo(sentence(asked), "bold")
    ended = ", ".join(f"{number:,} {name}" for name, number in found.endings.items())
    kit.echo(f"{sentence(found.noun)}: {found.count:,} ({ended}).")
    if wins := found.wins:
        kit.echo(
            f"{sentence(the(words.side_a))} won {wins['share_a']:.0%} of the "
            f"{count(wins['decided'])} decided. With the same {words.entities} elsewhere, "
            f"{wins['expected']:.0%} would be usual; chance alone gives {wins['expected_low']:.0%} "
            f"to {wins['expected_high']:.0%}."
        )
    for row in found.measures:
        kit.echo(_measure_line(row, found.noun))
    for note in fit.panel.notes[1:] if fit.panel and found.measures else ():
        kit.echo(note)
    rows = found.entities[: top or _MOST_ENTITIES]
    cells = {words.entity: list(rows["entity"]), "side": list(rows["side"])}
    numbers = [name for name in rows.columns[2:] if rows[name].any()]
    cells |= {name.replace(" ", "\n"): [f"{n:,}" for n in rows[name]] for name in numbers}
    kit.echo()
    print_cells(cells, f"Who appears there: the first {len(rows):,} of {len(found.entities):,}")


def _measure_line(row: Mapping[str, Any], noun: str) -> str:
    line = f"{sentence(row['measure'])}, in {row['count']:,} {noun}:"
    if "share_above_zero" in row:
        shares = f"{row['share_above_zero']:.0%}, where {row['expected_share']:.0%} is usual"
        line += f" above zero in {shares}" + ("." if math.isnan(row["ratio"]) else "; then")
    if math.isnan(row["ratio"]):
        return line
    median = "most are open" if math.isnan(row["median"]) else f"median {_size(row['median'])}"
    return (
        f"{line} {row['ratio']:.2f} times what is usual ({row['ratio_low']:.2f} to "
        f"{row['ratio_high']:.2f}); {median}."
    )


def print_ranges(fit: Fit, row: Mapping[Any, Any]) -> None:
    """A row of `Panel.predict`."""
    for name in fit.panel.measures if fit.panel and row else ():
        low, middle, high = (_size(row[f"{name}_{end}"]) for end in ("p10", "median", "p90"))
        chance = f" Above zero: {row[f'p_{name}']:.0%}." if f"p_{name}" in row else ""
        kit.echo(f"{sentence(name)}: about {middle}; 8 in 10 lie from {low} to {high}.{chance}")
    if "p_ends_in_a_year" in row:
        kit.echo(f"It ends within a year with a chance of {row['p_ends_in_a_year']:.0%}.")


def _size(value: float) -> str:
    return "" if math.isnan(value) else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
