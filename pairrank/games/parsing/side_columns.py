"""Finding the two columns that say who played."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from pairrank.games.parsing import vocabulary
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import (
    IDS,
    NAMES,
    NOUNS,
    RESULTS,
    Markers,
    Words,
    word_set,
    words,
)

#: Joins the columns of a team's members, as it joins their names.
BETWEEN_COLUMNS = " | "
_FILLERS = word_set("tie neutral corner the of user players teams")
# Alone, and over numbers, other markers count something: ``W`` and ``L`` in a league table.
_OVER_IDS = word_set("a home left white red winner chosen i first")
_JUDGES = word_set("judge voter rater assessor")
_TRUTH = word_set("true false yes no")
_NAMED, _IDENTIFIED = range(2)


def find_sides(sample: Sample, taken: set[str]) -> tuple[str, str, Markers] | None:
    """The likeliest pair: names before ids, and known nouns before others."""
    table, columns = sample.whole, [name for name in sample.columns if name not in taken]
    if (a := table.find("a")) in columns and (b := table.find("b")) in columns:
        return str(a), str(b), vocabulary.LETTERS
    known = sorted(_candidates(sample, columns), key=lambda candidate: candidate[0])
    found = [candidate[1:] for candidate in known[:1]] or _unknown(sample, columns)
    if len(found) != 1:
        return _by_winner(sample, columns)
    a, b, markers = found[0]
    if b != f"{a} (2)":
        table.find(a), table.find(b)  # refuses a header that two different columns have
    return a, b, markers


def _candidates(
    sample: Sample, columns: list[str]
) -> Iterator[tuple[tuple[int, ...], str, str, Markers]]:
    for order, markers in enumerate(vocabulary.MARKERS):
        members: dict[Words, list[tuple[str, str]]] = {}
        for stem, a, b in vocabulary.marked_pairs(columns, markers):
            numbers = {word for word in stem if word.isdecimal()}
            if (kind := _kind(sample, stem - numbers, a, b, markers)) is None:
                continue
            if numbers:
                members.setdefault(stem - numbers, []).append((a, b))
            else:
                rank = (sample.has_numbers(a), kind, order, -len(stem))
                yield rank, a, b, markers
        for pairs in members.values():
            if len(pairs) > 1:
                a, b = (BETWEEN_COLUMNS.join(side) for side in zip(*pairs, strict=True))
                yield (sample.has_numbers(pairs[0][0]), _IDENTIFIED, order, 0), a, b, markers
    for stem, a, b in vocabulary.twins(columns):
        if stem <= NOUNS | NAMES and sample.has_names(a):
            yield (False, _IDENTIFIED, len(vocabulary.MARKERS), 0), a, b, vocabulary.NUMBERS


def _kind(sample: Sample, stem: Words, a: str, b: str, markers: Markers) -> int | None:
    stem -= _FILLERS
    if not stem <= NOUNS | NAMES | IDS or sample.mostly(a, lambda text: text.lower() in _TRUTH, 1):
        return None
    if not stem:
        is_count = (
            sample.has_numbers(a) and _OVER_IDS.isdisjoint(words(a)) and not _is_judged(sample)
        )
        return None if is_count or a.isdecimal() else _NAMED
    if markers in vocabulary.WEAK and stem.isdisjoint(NOUNS):
        return None
    return _NAMED if stem <= NOUNS | NAMES else _IDENTIFIED


def _unknown(sample: Sample, columns: list[str]) -> list[tuple[str, str, Markers]]:
    """Marked columns of any other noun, as ``wine_a``, whose names occur on both sides.

    Failing those, names that recur will do, as where every model meets one baseline.
    """
    found: dict[bool, list[tuple[str, str, Markers]]] = {True: [], False: []}
    for markers in vocabulary.MARKERS[: -len(vocabulary.WEAK)]:
        for stem, a, b in vocabulary.marked_pairs(columns, markers):
            if not stem <= NOUNS | NAMES | IDS and sample.has_names(a) and sample.has_names(b):
                meet = not sample.values(a).isdisjoint(sample.values(b))
                recur = 2 * len(sample.values(a) | sample.values(b)) <= len(sample.table)
                is_text = not sample.could_be_names(a) and not recur and len(sample.table) > 2
                if not sample.has_flags(a) and not is_text and RESULTS.isdisjoint(stem):
                    if meet or len(sample.table) < 3:
                        found[True].append((a, b, markers))
                    elif recur:
                        found[False].append((a, b, markers))
    return found[True] or found[False]


def _is_judged(sample: Sample) -> bool:
    return any(vocabulary.says(name, _JUDGES, NAMES | IDS) for name in sample.columns)


def _by_winner(sample: Sample, columns: list[str]) -> tuple[str, str, Markers] | None:
    """The two columns between which a column of winners always chooses."""
    winners = [c for c in columns if vocabulary.says(c, vocabulary.RESULTS, NOUNS | NAMES)]
    for winner in winners[:1]:
        chosen = sample.values(winner)
        others = [c for c in columns if c != winner and not chosen.isdisjoint(sample.values(c))]
        fitting = [
            (a, b)
            for a, b in combinations(others[:8], 2)
            if names_a_side(sample, winner, a, b) and sample.cells(a) != sample.cells(b)
        ]
        if len(fitting) == 1 and sample.has_names(winner):
            return *fitting[0], vocabulary.markers_of(*fitting[0])
    return None


def names_a_side(sample: Sample, column: str, a: str, b: str) -> bool:
    """Whether the cells name one of their row's sides, wherever they are more than a draw."""
    rows = zip(sample.cells(column), sample.cells(a), sample.cells(b), strict=True)
    named = [cell in sides for cell, *sides in rows if cell.lower() not in {"", *vocabulary.DRAWS}]
    return bool(named) and sum(named) >= 0.9 * len(named)
