"""A fit as people read it in a terminal, in the domain's own words."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Mapping
from typing import Any

import pandas as pd

from pairrank.advice import Shortlist
from pairrank.advice.narrowing import implied
from pairrank.advice.phrases import rank_note, spoken, type_name
from pairrank.advice.standing import record_unit
from pairrank.cli import kit
from pairrank.cli.cells import (
    Cells,
    chance,
    digits_of,
    joined,
    percents,
    print_cells,
    record_cells,
    with_error,
)
from pairrank.games.pairing import UNKNOWN
from pairrank.models.fit import Fit
from pairrank.models.results.scales import points_a_unit
from pairrank.report import effects

_NAME_WIDTH = 26
_MOST_EFFECTS = 12
_MOST_LEARNED = 3


def print_fit(fit: Fit, found: Shortlist, view: Mapping[str, Any]) -> None:
    """Print the funnel, the ranking and what else was learned. ``view`` holds the flags."""
    words = fit.about.words
    question = found.question
    # A shortlist answers one question, and is not buried under how the model came about.
    whole = not (question.narrows or found.against)
    if whole:
        kit.print_funnel(fit.funnel, stderr=False)
    kit.echo(f"\n{_headline(fit)}\n" if whole and fit.funnel.stages else f"{_headline(fit)}\n")
    if len(found.table):
        print_cells(_ranking_cells(fit, found, view), _title(fit, found, view))
    else:
        kit.echo(f"No {words.entity} fits these filters.")
    if len(found.elsewhere):
        _print_elsewhere(fit, found.elsewhere, view.get("top"))
    if found.against and len(found.table):
        level = " when neither has the advantage" if question.on_a is None else ""
        kit.echo(f"“Beats them” is the chance against {found.against}{level}.")
    for note in filter(None, [found.standing_note, *_table_notes(fit, found), *found.notes]):
        kit.echo(note)
    if whole:
        _print_parameters(fit, view["intervals"])
        _print_effects(fit, view["intervals"])
        _print_voters(fit)


def _print_elsewhere(fit: Fit, rows: pd.DataFrame, top: int | None) -> None:
    shown = rows.sort_values("games", ascending=False, kind="stable")[:top]
    cells: Cells = {fit.about.words.entity: shown["entity"]}
    if shown["kind"].any():
        cells["kind"] = shown["kind"]
    cells["score"] = with_error(shown["score"], shown.get("high"), digits_of(fit.about.scale))
    cells |= record_cells(shown, draws=bool(shown["draws"].any()))
    kit.echo()
    print_cells(
        cells, f"Found outside this list, so without a rank: {len(shown):,} of {len(rows):,}"
    )


def _table_notes(fit: Fit, found: Shortlist) -> list[str]:
    words = fit.about.words
    rows = found.table
    notes = []
    if fit.anchor and "se" in rows and len(rows):
        notes.append(f"Intervals are those of the distance from {fit.anchor[0]}, the anchor.")
    if fit.has_orders and len(rows):
        notes.append("A win is a first place, and to beat someone is to finish ahead of them.")
    if "rank_low" in rows and (rows["rank"] < rows["rank_low"]).any():
        notes.append(rank_note(words))
    asked = found.question.narrows or found.question.topic
    if asked and (thin := int((rows["games"] <= 1).sum())):
        notes.append(
            f"Of these, {thin:,} had only one such {words.contest}; --min-games asks for more."
        )
    return notes


def _headline(fit: Fit) -> str:
    prior = f" (prior {fit.settings['prior']})" if "prior" in fit.settings else ""
    state = "converged" if fit.converged else "DID NOT CONVERGE"
    facts = [f"{spoken(name)} {value:.2f}" for name, value in fit.learned.items()]
    if len(facts) > _MOST_LEARNED + 1:
        facts[_MOST_LEARNED:] = [f"and {len(facts) - _MOST_LEARNED} more in --format json"]
    if fit.log_posterior is not None:
        facts.append(f"log posterior {fit.log_posterior:.2f}")
    games = "finishing orders" if fit.has_orders else "games"
    others = sum(kind != fit.about.main_kind for kind in fit.kinds.values())
    among = f"{len(fit.entities):,} {fit.about.words.entities}"
    if fit.about.main_kind and others:
        among = f"{len(fit.entities) - others:,} {fit.about.words.entities}"
        if others := others - (UNKNOWN in fit.entities):
            among += f" and {others:,} others"
    found = ", ".join([state, *facts])
    return f"{fit.model}{prior} on {fit.n_played:,} {games} among {among}: {found}."


def _title(fit: Fit, found: Shortlist, view: Mapping[str, Any]) -> str:
    kind = view.get("kind")
    listed = fit.about.words.entities if kind in (None, fit.about.main_kind) else f"of kind {kind}"
    if not kind and len(set(fit.kinds.values())) > 1:
        listed = "of all kinds"
    title = f"Top {len(found.table):,} of {found.total:,} {listed}{found.question.in_words(fit)}"
    title += f" with at least {view['min_games']:g} games" if view.get("min_games") else ""
    title += f" with at least {found.fewest} {record_unit(fit)}" if found.fewest else ""
    return title + (f" named like {view['search']!r}" if "search" in view else "")


def _ranking_cells(fit: Fit, found: Shortlist, view: Mapping[str, Any]) -> Cells:
    words = fit.about.words.where(implied(fit, found.question.where))
    rows = found.table
    digits = digits_of(fit.about.scale)
    marks = rows["entity"].isin(found.tied).map({True: "=", False: " " * bool(found.tied)})
    cells: Cells = {"#": rows["rank"].astype(str) + marks.astype(str), words.entity: rows["entity"]}
    if not view.get("kind") and rows["kind"].nunique() > 1:
        cells["kind"] = rows["kind"]
    cells["score"] = with_error(rows["score"], rows.get("high"), digits)
    if "se" in rows and rows["se"].notna().all():
        cells["could\nrank"] = joined(rows["rank_low"], rows["rank_high"])
        cells["is\nbest"] = list(map(chance, rows["p_best"]))
        cells["above\naverage"] = list(map(chance, rows["p_above_average"]))
    if "rank_change" in rows:
        cells["places\ngained"] = ["new" if n is None else f"{n:+,}" for n in rows["rank_change"]]
        cells["score\nchange"] = [
            "" if pd.isna(change) else f"{change:+z.{digits}f}{'*' if clear else ' '}"
            for change, clear in zip(rows["score_change"], rows["clear_change"], strict=True)
        ]
    if fit.has_orders:
        cells |= {"entered": joined(rows["games"]), "won": joined(rows["wins"])}
    else:
        cells |= record_cells(rows, draws=bool(rows["draws"].any()))
    if words.series in rows and (rows[words.series] != rows["games"]).any():
        cells[words.series] = joined(rows[words.series])
    if "settlement_rate" in rows:
        cells["settled"] = percents(rows["settlement_rate"])
    if found.question.on_a is None and (rows["games_a"].any() or rows["games_b"].any()):
        cells[f"as\n{words.side_a}"] = joined(rows["games_a"])
    if found.against:
        cells["beats\nthem"] = list(map(chance, rows["p_against"]))
        if "meetings" in rows:
            met = zip(joined(rows["meetings_won"]), joined(rows["meetings"]), strict=True)
            cells["meetings\nwon"] = ["-" if n == "0" else f"{won} of {n}" for won, n in met]
    else:
        cells["beats\naverage"] = percents(rows["p_average"])
    if "last_played" in rows and rows["last_played"].fillna("").any():
        cells["last\nseen"] = [day[:7] for day in rows["last_played"].fillna("")]
    spare = [f"as\n{words.side_a}", "beats\naverage", "is\nbest", "could\nrank"]
    return _fitted(cells, words.entity, spare)


def _fitted(cells: Cells, names: str, spare: list[str]) -> Cells:
    """Drop ``spare`` columns, in turn, until a terminal has room for the names."""
    widths = {
        header: max(map(len, [*header.split("\n"), *texts])) + 2 for header, texts in cells.items()
    }
    widths[names] = min(widths[names], _NAME_WIDTH)
    for header in spare if sys.stdout.isatty() else ():
        if sum(widths.values()) - 2 > shutil.get_terminal_size().columns:
            widths.pop(header, None)
    return {header: cells[header] for header in widths}


def _print_parameters(fit: Fit, intervals: bool) -> None:
    words = fit.about.words
    rows = fit.parameters(intervals=intervals)
    cells: Cells = {
        words.type: [type_name(fit, name) for name in rows.index],
        "games": joined(rows["games"]),
    }
    if rows["advantage"].any():
        points = rows * points_a_unit(fit, fit.about.scale, None)
        digits = digits_of(fit.about.scale)
        advantage = with_error(points["advantage"], points.get("advantage_high"), digits)
        cells[f"{words.side_a} advantage"] = advantage
    if (rows["valence"] < 1).any():
        cells["valence"] = [f"{q:.3f}" for q in rows["valence"]]
        if "valence_se" in rows and rows["valence_se"].notna().all():
            ends = zip(rows["valence_low"], rows["valence_high"], strict=True)
            cells["95% interval"] = [f"{low:.2f} to {high:.2f}" for low, high in ends]
    if "p_draw" in rows:
        cells["draws between equals"] = percents(rows["p_draw"])
    if len(cells) > 2:
        kit.echo()
        print_cells(cells)
    if "valence" in cells:
        kit.echo("Valence is how often the favoured side prevails: 0.5 would be pure luck.")
    if note := fit.luck_note():
        kit.echo(note)


def _print_effects(fit: Fit, intervals: bool) -> None:
    every = fit.effects(intervals=intervals)
    rows: pd.DataFrame = effects.clearest(fit, every, _MOST_EFFECTS)
    if len(rows):
        kit.echo()
        unit = "Elo points" if fit.about.scale == "elo" else fit.posterior.likelihood.unit_name
        points = points_a_unit(fit, fit.about.scale, None)
        numbers = rows.columns.intersection(["estimate", "low", "high"])
        rows = rows.assign(**{name: points * rows[name] for name in numbers})
        print_cells(effects.cells(rows), f"What else counts, in {unit}")
        if len(rows) < len(every):
            kit.echo(f"These are the clearest of {len(every):,} effects; --format json has all.")


def _print_voters(fit: Fit) -> None:
    if note := fit.voters_note():
        kit.echo(f"\n{note}")
        if cells := effects.voter_cells(fit, _MOST_EFFECTS):
            print_cells(cells)
            kit.echo("Reliability 1 is careful, 0 at random, -1 contrary. --format json has all.")
