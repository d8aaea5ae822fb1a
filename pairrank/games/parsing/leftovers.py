"""Warning of unused columns that look like part of the result."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from contextlib import suppress

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import InputError
from pairrank.games.attributes import named_columns
from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.draft import Draft, warn
from pairrank.games.parsing.lineups import Coded
from pairrank.games.parsing.outcomes import read_verdicts
from pairrank.games.parsing.result_columns import counts_draws, score_pairs
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import DRAWS, FINAL, says, word_set, words
from pairrank.interface.settings import Settings
from pairrank.tables.table import Table

_FURTHER = word_set("3 4 5 6 7 8 9 c d third fourth")
_COUNTS = word_set("n times votes voters ballots respondents occurrences count")
_MATES = word_set("players partner teammate teammates lineup roster members")
_OF_A_NAME = vocabulary.NAMES | vocabulary.IDS | {"team"}
_CHOICE = vocabulary.NOUNS | _OF_A_NAME | word_set("choice chosen important preferred liked")
_COUNTED = word_set("n num number no of count is was games game match winner")


def report(draft: Draft, a: Coded, b: Coded, settings: Settings) -> None:
    """One warning that names them all. A column that agrees with the result is no loss."""
    free = _free(draft.table, draft.roles, draft.attributes, settings)
    if free and len(draft.table):
        sample = Sample(draft.table)
        _warn(
            draft.table,
            dict(_suspects(draft, sample, free, a, b)) | dict(_beside_counts(draft, sample, free)),
        )


def report_orders(table: Table, roles: Roles, unused: Container[str], settings: Settings) -> None:
    """The same for finishing orders."""
    sample = Sample(table)
    _warn(table, dict(_of_any_layout(sample, roles, _free(table, roles, unused, settings))))


def _free(table: Table, roles: Roles, unused: Container[str], settings: Settings) -> list[str]:
    named = [*named_columns(settings, table.columns), roles.coded]
    return [name for name in table.columns if name in unused and name not in named]


def _warn(table: Table, found: Mapping[str, str]) -> None:
    if found:
        listed = "; ".join(f"{name!r} ({hint})" for name, hint in found.items())
        warn(table, f"not used, though they look like part of the result: {listed}.")


def _of_any_layout(sample: Sample, roles: Roles, free: list[str]) -> Iterator[tuple[str, str]]:
    is_counted = not roles.columns.keys().isdisjoint(["weight", "wins_a"])
    for name in () if is_counted or "weight" in roles.named else free:
        # With a row for each finisher, such a number is about the finisher.
        if says(name, _COUNTS, _COUNTED) and sample.has_numbers(name) and "entrant" not in roles:
            yield name, "name a count of games with --weight"
    for name in () if "best" in roles.named else free:
        if says(name, vocabulary.BEST.a | vocabulary.BEST.b, _CHOICE):
            yield name, "name choices with --best and --worst"


def _beside_counts(draft: Draft, sample: Sample, free: list[str]) -> Iterator[tuple[str, str]]:
    """Whole numbers that stand with the counts count something too, unless they are their sum."""
    if draft.counts is None or "ties" in draft.roles.typed:
        return
    columns, total = sample.columns, np.sum(draft.counts, axis=0)
    for name in columns[columns.index(draft.roles["wins_a"]) :]:
        if not sample.mostly(name, str.isdecimal, 1) or sample.has_dates(name):
            return
        is_summed = "ties" not in draft.roles.named and counts_draws(sample, name)
        is_other = (vocabulary.IDS | {"total"}).isdisjoint(words(name)) and not is_summed
        if name in free and is_other:
            own = np.nan_to_num(draft.table.numbers(name, lenient=True))
            if own.any() and not (own == total).all():
                yield name, "if it counts draws, add it as in --ties 'ties | other'"


def _suspects(
    draft: Draft, sample: Sample, free: list[str], a: Coded, b: Coded
) -> Iterator[tuple[str, str]]:
    roles = draft.roles
    first, second = roles.sides
    has_points = "score_a" in draft.fields or "score_a" in roles.named
    if not has_points:
        for pair in score_pairs(sample, free, first, second, roles.markers, vocabulary.POINTS):
            yield from ((name, "name scores with --score-a and --score-b") for name in pair)
    for stem, *both in vocabulary.marked_pairs(free, roles.markers):
        if stem and stem <= word_set("wins win") and "wins_a" not in roles:
            yield from ((name, "name counts with --wins-a and --wins-b") for name in both)
        elif stem & _MATES and stem <= _MATES | _OF_A_NAME and sample.has_names(both[0]):
            yield from ((name, "name or join a team's columns with --a and --b") for name in both)
    yield from _of_any_layout(sample, roles, free)
    for name in free:
        own = set(words(name))
        if says(name, DRAWS, _COUNTED) and roles.named.isdisjoint(["draw", "ties"]):
            if sample.has_flags(name) or not sample.mostly(name, lambda text: "." in text):
                yield name, "name it with --draw, or with --ties if it counts them"
        elif says(
            name, vocabulary.RESULTS | word_set("loser win won"), FINAL | word_set("game match")
        ):
            if not _agrees(draft, sample, name, a, b):
                yield name, "name it with --outcome or --winner"
        elif says(name, word_set("score scores margin"), FINAL) and not has_points:
            yield name, "name scores with --score-a and --score-b"
        elif roles.markers == vocabulary.OPPONENT and says(name, ["player"], _OF_A_NAME):
            if "player" not in words(first):
                yield name, "if each player has a row, name it with --entrant"
        elif _is_further_player(own, set(words(first))):
            yield name, f"join a team's columns as in --a '{first} | {name}'"


def _is_further_player(own: set[str], first: set[str]) -> bool:
    """Whether a header is that of side a with another mark, as ``player3`` beside ``player1``."""
    marks = own - first
    return len(marks) == 1 and marks <= _FURTHER and len(own) == len(first) and own != {"d"}


def _agrees(draft: Draft, sample: Sample, name: str, a: Coded, b: Coded) -> bool:
    """Whether the column says what the outcomes say, in words or as a margin."""
    table, outcome = draft.table, draft.outcome
    if "a" not in draft.roles and not sample.has_numbers(name):
        codes, texts = table.coded(name)
        return bool((outcome[np.array(list(map(verdicts.is_draw, texts)))[codes]] == 0.5).all())
    readings: list[Floats] = []
    with suppress(InputError):
        margin = table.numbers(name)
        readings += [margin, (np.sign(margin) + 1) / 2]
    with suppress(InputError):
        roles = attrs.evolve(draft.roles, columns=draft.roles.columns | {"outcome": name})
        if "a" in roles:
            readings.append(read_verdicts(table, roles, "outcome", a, b))
    # It may speak for the other side, and have no word for a draw.
    is_decided = (outcome != 0.5) | (not sample.has_flags(name))
    return any(
        not (np.abs(shares - outcome)[is_decided] > 1e-9).any()
        for reading in readings
        for shares in (reading, 1 - reading)
    )
