"""Choosing a table's layout."""

from __future__ import annotations

from collections.abc import Mapping

import attrs

from pairrank.games import plain
from pairrank.games.parsing import guesses, matrix, offers, sizes, verdicts, vocabulary
from pairrank.games.parsing.best_worst import find_best_worst, find_choices
from pairrank.games.parsing.codes import coded_column
from pairrank.games.parsing.draft import Draft, Job, Parsed, warn
from pairrank.games.parsing.entries import Entries, find_finishers, finisher_entries
from pairrank.games.parsing.finish import finish
from pairrank.games.parsing.orders import order_draft
from pairrank.games.parsing.own import own_roles
from pairrank.games.parsing.pairs import pair_draft
from pairrank.games.parsing.result_columns import DECIDING
from pairrank.games.parsing.roles import Roles, find_roles, given_columns
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.several import find_ranks, find_several
from pairrank.tables.table import Table


def parse_table(table: Table, usual: Mapping[str, str], job: Job) -> Parsed:
    """The games in a table. ``usual`` are the columns that its source knows, by role."""
    table.count_dropped(job.stage)
    if plain.is_plain(table.columns) and "loser" not in job.settings.columns:
        usual = own_roles(table) | dict(usual)
    if sizes.are_read(job):
        table, given, job = sizes.completed(table, usual, job)
    else:
        given = given_columns(table, usual, job.settings)
    return finish(_draft(table, given, job), job)


def _draft(table: Table, given: dict[str, str], job: Job) -> Draft:
    typed = frozenset(job.settings.columns)
    if not typed and (labels := matrix.row_names(table)):
        table, understood = matrix.unfolded(table, labels, job)
        draft = _draft(table, {}, attrs.evolve(job, extra={}))
        draft.understood, draft.roles.is_derived = understood, True
        return draft
    sample = Sample(table)
    has_sides = bool(given.get("a") or given.get("loser"))
    if not has_sides and (given.get("entrant") or given.get("place") or given.get("team")):
        return _orders(table, _finishers(sample, given, job), job)
    for find in () if has_sides else (find_best_worst, find_several, find_choices):
        if entries := find(sample, given, job):
            return _orders(table, entries, job)
    if table.conventions.options.header is False:
        given = guesses.by_position(sample, given, predicting=job.predicting) | given
    roles = find_roles(sample, given)
    if roles is not None:
        roles.coded = coded_column(sample, roles, job.settings)
        if roles.coded and "a" in roles and DECIDING.isdisjoint(roles.columns):
            roles.columns["outcome"] = roles.coded
    is_decided = roles is not None and ("a" not in roles or not DECIDING.isdisjoint(roles.columns))
    if not has_sides and not is_decided:
        finishers = find_finishers(Sample(table), given, has_sides=roles is not None)
        if finishers and (roles is None or not {"place", "best"}.isdisjoint(finishers[0].columns)):
            return _orders(table, _finishers(Sample(table), given, job), job)
        if entries := find_ranks(sample, given, job):
            return _orders(table, entries, job)
    if roles is None:
        raise offers.no_sides(sample, predicting=job.predicting)
    roles.typed = typed
    guesses.check_header(sample, roles)
    if not is_decided and not job.predicting:
        raise guesses.headless(Sample(table)) or offers.no_result(sample, roles)
    _settle_direction(sample, roles)
    return pair_draft(table, roles, job)


def _finishers(sample: Sample, given: Mapping[str, str], job: Job) -> Entries:
    roles, kind = find_finishers(sample, given) or (Roles({}, frozenset()), "")
    return finisher_entries(sample.whole, roles, kind, job)


def _orders(table: Table, entries: Entries, job: Job) -> Draft:
    entries.roles.typed = frozenset(job.settings.columns)
    return order_draft(table, entries, job)


def _settle_direction(sample: Sample, roles: Roles) -> None:
    """Where the visitor's column comes first, a score such as 2-1 may be written either way."""
    role = "score" if "score" in roles else "outcome"
    if "a" not in roles or role not in roles or role in roles.named:
        return
    (a, b), column = roles.sides, roles[role]
    if not {a, b} <= set(sample.columns) or sample.comes_first(a, b):
        return
    if "outcome" in vocabulary.words(column) or roles.markers.a & set(vocabulary.words(column)):
        return
    if sample.has_numbers(column) or sample.mostly(column, verdicts.score):
        is_between = sample.comes_first(b, column) and sample.comes_first(column, a)
        roles.b_first = is_between and not sample.has_numbers(column)
        first, second = (b, a) if roles.b_first else (a, b)
        warn(
            sample.whole,
            f"column {column!r} was read from the side of {first!r}. If it is from that of "
            f"{second!r}, pass --a {second!r} --b {first!r} --outcome {column!r}.",
        )
