"""What all layouts share: types, dates, weights, the rows to keep, and their order."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Dates, Floats, Ints, Texts
from pairrank.base.errors import InputError
from pairrank.games.days import in_time_order
from pairrank.games.parsing.draft import Draft, Job, Parsed, warn
from pairrank.games.parsing.outcomes import counts
from pairrank.games.parsing.roles import ROLES, USUAL, Roles
from pairrank.games.parsing.sample import Sample, is_date
from pairrank.games.plain import DEFAULT_TYPE
from pairrank.tables.header import name_key
from pairrank.tables.table import Table

_DETAILS = ("type", "date", "time", "neutral", "venue", "weight", "id", "series")


def finish(draft: Draft, job: Job) -> Parsed:
    """The fields of the games, with every row that is left out counted."""
    table, roles, lineups = draft.table, draft.roles, draft.lineups
    types, type_codes = _types(table, roles.columns.get("type"))
    date = read_dates(table, roles)
    fields: dict[str, Any] = {
        "entities": lineups.entities,
        "a": lineups.a,
        "b": lineups.b,
        "outcome": draft.outcome,
        "types": types,
        "type": type_codes,
        "weight": _weights(draft),
        "date": date,
        "time": _times(table, roles),
        "neutral": draft.neutral,
        "id": _by_day(draft.id, date, draft, job),
        "series": table.texts(roles["series"]) if "series" in roles else None,
        "attributes": draft.attributes,
        **draft.fields,
    }
    _warn_of_names(lineups.entities, table)
    kept = _kept(draft, fields["weight"], job)
    job.stage.keep(int(kept.sum()) if draft.kept is None else draft.kept)
    rows: Ints | None = None if kept.all() else np.flatnonzero(kept)
    _describe(draft, job)
    changes: dict[str, Any] = {"funnel": job.funnel}
    if not job.predicting:
        rows = in_time_order(date, fields["time"], rows)
        if draft.counts is not None:
            rows = _by_result(draft.counts, fields["weight"], rows, changes)
    if rows is None and not lineups.may_hold_idle:
        return Parsed(fields | changes, None, {})
    return Parsed(fields, np.arange(len(table)) if rows is None else rows, changes)


def read_dates(table: Table, roles: Roles) -> Dates:
    """A column that only looks like the date loses that role if it cannot be read."""
    if "date" in roles:
        try:
            days = table.dates(roles["date"])
        except InputError as error:
            is_usual = name_key(roles["date"]) in map(name_key, USUAL["date"])
            if "date" in roles.named or (is_usual and _has_a_date(table, roles["date"])):
                raise
            warn(table, f"the games have no dates, because of row {error.row}: {error.cause}")
            del roles.columns["date"]
            roles.columns.pop("time", None)
        else:
            return days
    return np.broadcast_to(np.datetime64("NaT", "D"), len(table))


def _times(table: Table, roles: Roles) -> Floats | None:
    if "time" in roles:
        if (seconds := table.times(roles["time"])) is None and "time" in roles.typed:
            raise InputError(f"column {roles['time']!r} holds no time of day", table.file)
        return seconds
    return table.times(roles["date"]) if "date" in roles and "time" not in roles.named else None


def _types(table: Table, column: str | None) -> tuple[tuple[str, ...], Ints]:
    """Types that differ only in case are one, in their commonest spelling."""
    if column is None:
        return (DEFAULT_TYPE,), np.broadcast_to(np.int32(0), len(table))
    codes, texts = table.coded(column)
    texts = [text or DEFAULT_TYPE for text in texts]
    by_count = sorted(zip(np.bincount(codes, None, len(texts)).tolist(), texts, strict=True))
    spelling = {text.casefold(): text for _, text in by_count}
    numbers = {name: k for k, name in enumerate(sorted(spelling.values()))}
    recoded = np.array([numbers[spelling[text.casefold()]] for text in texts], np.int32)
    return tuple(numbers), recoded.take(codes)


def _weights(draft: Draft) -> Floats:
    table, roles = draft.table, draft.roles
    weight = counts(table, roles["weight"]) if "weight" in roles else None
    if draft.counts is None:
        return np.broadcast_to(1.0, len(table)) if weight is None else weight
    total = draft.counts[0] + draft.counts[1] + draft.counts[2]
    is_total = weight is None or np.allclose(weight, total, equal_nan=True)
    return total if is_total or weight is None else total * weight


def _by_day(ids: Texts | None, date: Dates, draft: Draft, job: Job) -> Texts | None:
    """Rows of other days are other contests, or a cut in time could not keep a contest whole."""
    if ids is None or "date" not in draft.roles:
        return ids
    contest, distinct = pd.factorize(ids)
    first = np.full(len(distinct), np.datetime64("NaT", "D"))
    dated = np.flatnonzero(~np.isnat(date))[::-1]
    first[contest[dated]] = date[dated]
    is_other = ~np.isnat(date) & (date != first[contest])
    if not is_other.any():
        return ids
    example, ids = ids[is_other.argmax()], ids.copy()
    ids[is_other] += " (" + date[is_other].astype(str).astype(object) + ")"
    job.stage.note("with an id that another day has too", int(is_other.sum()))
    warn(draft.table, f"the id {example!r} occurs on several days. Each is a contest of its own.")
    return ids


def _kept(draft: Draft, weight: Floats, job: Job) -> Bools:
    """Each row that is no game is counted under its first fault."""
    kept = np.ones(len(draft.table), bool)
    if job.predicting:
        return kept
    unwanted = {"no outcome": np.isnan(draft.outcome), **draft.unwanted}
    if "weight" in draft.roles:
        unwanted["no weight"] = ~(weight > 0)
    for reason, rows in unwanted.items():
        job.drop(draft.table, rows & kept, reason, is_fault=reason == "no weight")
        kept &= ~rows
    return kept


def _by_result(
    tally: tuple[Floats, Floats, Floats], weight: Floats, rows: Ints | None, changes: dict[str, Any]
) -> Ints:
    """Draws get a row of their own, and 3 wins each get two, since a share of 0.5 is a draw."""
    rows = np.arange(len(weight)) if rows is None else rows
    wins, losses, draws = (count[rows] for count in tally)
    is_even, decided = wins == losses, wins + losses
    share = np.where(is_even, 1, wins / np.where(is_even, 1, decided))
    games = np.column_stack([np.where(is_even, wins, decided), is_even * losses, draws])
    shares = np.column_stack([share, np.zeros(len(rows)), np.full(len(rows), 0.5)])
    row, part = np.nonzero(games)
    changes["outcome"] = shares[row, part]
    changes["weight"] = games[row, part] * (weight[rows] / (decided + draws))[row]
    return rows[row]


def _describe(draft: Draft, job: Job) -> None:
    table, roles, funnel = draft.table, draft.roles, job.funnel
    details = [f"{role} {roles[role]!r}" for role in _DETAILS if role in roles]
    funnel.understood[table.file or ""] = "; ".join(
        [draft.understood, *details * (not roles.is_derived)]
    )
    if roles.is_derived:
        return
    funnel.how_read |= dict.fromkeys(roles.typed, "")
    funnel.how_read |= {role: name for role, name in roles.columns.items() if role in ROLES}
    options = attrs.asdict(table.conventions.options)
    if "date" in roles and (order := table.conventions.proven_date_order(roles["date"])):
        options["date_order"] = order
    funnel.how_read |= {name: str(value) for name, value in options.items() if value is not None}


def _warn_of_names(entities: tuple[str, ...], table: Table) -> None:
    lower = set(map(str.lower, entities))
    if len(lower) < len(entities):
        last = {name.lower(): name for name in entities}
        name = next(name for name in entities if last[name.lower()] != name)
        warn(
            table,
            f"{name!r} and {last[name.lower()]!r} differ only in case and are ranked apart. "
            "If they are the same, mend the spelling or pass --aliases.",
        )
    for word in sorted(lower & {"draw", "tie", "total"}):
        name = next(name for name in entities if name.lower() == word)
        warn(table, f"{name!r} is ranked as a name. If it is none, mend or remove its rows.")


def _has_a_date(table: Table, column: str) -> bool:
    return Sample(table).mostly(column, is_date, 1e-9)
