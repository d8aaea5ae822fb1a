"""Warning of unused columns that look like part of the result."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import InputError
from pairrank.games.attributes import named_columns
from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.draft import Draft, warn
from pairrank.games.parsing.lineups import Coded, taken
from pairrank.games.parsing.outcomes import read_verdicts
from pairrank.games.parsing.result_columns import score_pairs
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import DRAWS, FINAL, says, word_set, words
from pairrank.interface.settings import Settings

_FURTHER = word_set("3 4 5 6 7 8 9 c d third fourth")
_COUNTED = word_set("n num number no of count is was games game match winner")


def report(draft: Draft, a: Coded, b: Coded, settings: Settings) -> None:
    """One warning that names them all. A column that agrees with the result is no loss."""
    named = named_columns(settings, draft.table.columns)
    free = [name for name in draft.table.columns if name in draft.attributes and name not in named]
    if free and len(draft.table):
        found = dict(_suspects(draft, Sample(draft.table), free, a, b))
        if found:
            listed = "; ".join(f"{name!r} ({hint})" for name, hint in found.items())
            warn(draft.table, f"not used, though they look like part of the result: {listed}.")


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
    for name in free:
        own = set(words(name))
        if says(name, DRAWS, _COUNTED) and roles.named.isdisjoint(["draw", "ties"]):
            if sample.has_flags(name) or not sample.mostly(name, lambda text: "." in text):
                yield name, "name it with --draw, or with --ties if it counts them"
        elif says(name, vocabulary.RESULTS | {"loser"}, FINAL | word_set("game match")):
            if not _agrees(draft, sample, name, a, b):
                yield name, "name it with --outcome or --winner"
        elif says(name, word_set("score scores margin"), FINAL) and not has_points:
            yield name, "name scores with --score-a and --score-b"
        elif says(name, word_set("n times"), _COUNTED) and "weight" not in roles.named:
            if draft.counts is None and "weight" not in roles and sample.has_numbers(name):
                yield name, "name a count of games with --weight"
        elif _is_further_player(own, set(words(first))):
            yield name, f"join a team's columns as in --a '{first} | {name}'"


def _is_further_player(own: set[str], first: set[str]) -> bool:
    """Whether a header is that of side a with another mark, as ``player3`` beside ``player1``."""
    marks = own - first
    return len(marks) == 1 and marks <= _FURTHER and len(own) == len(first) and own != {"d"}


def _agrees(draft: Draft, sample: Sample, name: str, a: Coded, b: Coded) -> bool:
    """Whether the column says what the outcomes say, in words or as a margin."""
    rows = np.arange(len(sample.table))
    outcome = draft.outcome[rows]
    if "a" not in draft.roles and not sample.has_numbers(name):
        return bool((outcome[list(map(verdicts.is_draw, sample.cells(name)))] == 0.5).all())
    readings: list[Floats] = []
    with suppress(InputError):
        margin = sample.table.numbers(name)
        readings += [margin, (np.sign(margin) + 1) / 2]
    with suppress(InputError):
        roles = attrs.evolve(draft.roles, columns=draft.roles.columns | {"outcome": name})
        if "a" in roles:
            readings.append(
                read_verdicts(sample.table, roles, "outcome", taken(a, rows), taken(b, rows))
            )
    # It may speak for the other side.
    return any(
        not (np.abs(shares - outcome) > 1e-9).any()
        for reading in readings
        for shares in (reading, 1 - reading)
    )
