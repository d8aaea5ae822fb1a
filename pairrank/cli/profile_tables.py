"""A profile as people read it in a terminal."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import partial
from typing import Any

import pandas as pd

from pairrank.advice import Profile, shortlist
from pairrank.advice.phrases import NEUTRAL, count, counted, rank_note, sentence, spoken, type_name
from pairrank.advice.standing import record_unit
from pairrank.cli import kit
from pairrank.cli.cells import Cells, print_cells, record_cells, with_error
from pairrank.games import TEAM_SEPARATOR
from pairrank.models.fit import Fit

_MOST_PLACES, _MOST_YEARS, _MOST_NAMES = 5, 40, 10


def print_profile(fit: Fit, found: Profile, n_contests: int, digits: int) -> None:
    """Print the score, the warnings, the records and the contests, of which there are so many."""
    words, draws = fit.about.words, bool(found.standing["draws"])
    kit.echo(found.entity, "bold")
    kit.echo(_standing(fit, found, digits))
    if judged := _among_the_judged(fit, found):
        kit.echo(judged)
    if found.standing["rank"] < found.standing["rank_low"]:
        kit.echo(rank_note(words))
    if not math.isnan(rate := found.standing.get("settlement_rate", math.nan)):
        kit.echo(
            f"It settled {rate:.0%} of its ended {words.series}. The score knows nothing of those."
        )
    if found.spellings:
        kit.echo(f"Also written: {'; '.join(found.spellings)}")
    for caution in found.cautions:
        kit.echo(caution, "yellow")
    kit.echo()
    _print_records(fit, found, draws, digits)
    for title, table in ((words.members, found.members), ("opponents", found.opponents)):
        if len(table):
            rows = table[:_MOST_NAMES]
            cells: Cells = {
                "name": rows.iloc[:, 0],
                **record_cells(rows, draws=bool(rows["draws"].any())),
            }
            if "last_played" in rows and rows["last_played"].notna().any():
                cells["last\nseen"] = _texts(rows["last_played"])
            kit.echo()
            print_cells(cells, _part(sentence(title), len(rows), len(table), "most frequent"))
    kit.echo()
    title = _part(sentence(words.contests), len(found.contests), n_contests, "newest")
    print_cells(_contest_cells(fit, found.contests), title)
    if fit.about.id_note:
        kit.echo(fit.about.id_note)


def contests_as_text(found: Profile) -> pd.DataFrame:
    """The contests with their lists of names joined, for CSV."""
    lists = ("opponents", "partners", "members")
    return found.contests.assign(**{n: found.contests[n].map(TEAM_SEPARATOR.join) for n in lists})


def _standing(fit: Fit, found: Profile, digits: int) -> str:
    row, words = found.standing, fit.about.words
    peers = (
        words.entities
        if not fit.about.main_kind or row["kind"] in ("", fit.about.main_kind)
        else f"of kind {row['kind']}"
    )
    score, rank = (
        f"Score {row['score']:z.{digits}f}",
        f"Rank {row['rank']:,} of {found.peers:,} {peers}",
    )
    if math.isnan(row["se"]):
        return f"{score}. {rank}."
    return (
        f"{score}, and with 95% between {row['low']:z.{digits}f} and {row['high']:z.{digits}f}. "
        f"{rank}; it could rank {count(row['rank_low'])} to {count(row['rank_high'])}."
    )


def _among_the_judged(fit: Fit, found: Profile) -> str | None:
    """Its place in the opening list, where that leaves out those with a short record."""
    kind = found.standing["kind"] or None if fit.about.main_kind else None
    usual = shortlist(fit, kind=kind, inexperienced=True, idle=False, thin=False, intervals=False)
    ranks = usual.table["rank"][usual.table["entity"] == found.entity]
    if not usual.fewest:
        return None
    who = f"the {usual.total:,} with at least {usual.fewest} {record_unit(fit)}"
    return f"It ranks {ranks.iloc[0]:,} among {who}." if len(ranks) else f"It is not among {who}."


def _print_records(fit: Fit, found: Profile, draws: bool, digits: int) -> None:
    words, records = fit.about.words, found.records
    if len(fit.types) < 2:
        records = records[records["by"] != "type"]
    if not (found.standing["games_a"] or found.standing["games_b"]):
        records = records[records["by"] != "side"]
    limit = records["by"].map(lambda by: _MOST_YEARS if by in ("type", "year") else _MOST_PLACES)
    rows = records[records.groupby("by").cumcount(ascending=True) < limit]
    years = records[records["by"] == "year"][-_MOST_YEARS:]
    rows = pd.concat([rows[rows["by"] != "year"], years])
    by = rows["by"].replace({"type": words.type, "all": ""}).mask(rows["by"].duplicated(), "")
    of_type = rows["by"] == "type"
    cells: Cells = {
        "by": by,
        "": rows["value"].mask(of_type, rows["value"].map(partial(type_name, fit))),
    }
    cells |= record_cells(rows, draws=draws)
    if not fit.has_orders:
        expected = map("{:,.1f}".format, rows["expected_wins"])
        cells[f"an average {words.entity}\nwould have won"] = expected
    if len(found.type_scores):
        scores = found.type_scores.set_index("type").reindex(rows["value"])
        texts = with_error(scores["score"], scores["high"], digits)
        cells["score"] = [text if typed else "" for text, typed in zip(texts, of_type, strict=True)]
    print_cells(
        cells, f"Its record in {count(records['games'].iloc[0])} {counted(fit)}{found.asked}"
    )
    if fit.has_orders:
        kit.echo("A win is a first place; against an opponent, it is a finish ahead of them.")
    elif draws:
        kit.echo("In what an average one would have won, a draw counts half.")
    if left_off := len(records) - len(rows):
        kit.echo(f"--format json has {left_off:,} more rows.")


def _contest_cells(fit: Fit, rows: pd.DataFrame) -> Cells:
    cells = {
        "date": _texts(rows["date"]),
        "side": list(rows["side"]) if (rows["side"] != NEUTRAL).any() else [],
        fit.about.words.type: [
            type_name(fit, name) if len(fit.types) > 1 else "" for name in rows["type"]
        ],
        "against": ["; ".join(names) for names in rows["opponents"]],
        "parties": _texts(rows.get("parties", ())),
        "result": list(rows["result"]),
        "times": [count(w) if rows["weight"].max() > 1 else "" for w in rows["weight"]],
        "result from": [spoken(text) for text in _texts(rows.get("origin", ()))],
    }
    links = _texts(rows["url"]) if "url" in rows else [""] * len(rows)
    header = "link or id" if any(links) else "id"
    cells[header] = [link or id_ for link, id_ in zip(links, rows["id"], strict=True)]
    return {name: texts for name, texts in cells.items() if any(texts)}


def _part(title: str, shown: int, total: int, order: str) -> str:
    return (
        f"{title}: the {shown:,} {order} of {total:,}" if shown < total else f"{title} ({total:,})"
    )


def _texts(values: Iterable[Any]) -> list[str]:
    return [value if isinstance(value, str) else "" for value in values]
