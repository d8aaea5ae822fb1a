"""The errors for a table whose sides or result are not known, with the flags worth trying."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations, islice

from pairrank.games.parsing import guesses, verdicts, vocabulary
from pairrank.games.parsing.result_columns import (
    content_role,
    is_of_side_b,
    place_pairs,
    says_who_lost,
    sounds_like_a_result,
)
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import is_unnamed, words
from pairrank.tables.columns import listing
from pairrank.tables.delimited import SPACES
from pairrank.tables.remedies import AmbiguityError, Remedy

_SEPARATORS = ":~^#"
#: Among many players, it takes this many rows to see one on both sides.
_POOL_ROWS = 20_000
_LEAST_SHARED = 0.3


def no_sides(sample: Sample, *, predicting: bool) -> AmbiguityError:
    """The error for a table in which no two columns are known to be sides."""
    table = sample.whole
    options, columns = table.conventions.options, table.columns
    cause = (
        f"cannot tell which columns hold the two sides. {listing(columns)} "
        "Name them with --a and --b, or with --winner and --loser."
    )
    if len(columns) == 1:
        cells = [columns[0], *sample.cells(columns[0])[:20]]
        if options.delimiter is None and all(len(cell.split()) > 1 for cell in cells[1:] or [""]):
            remedy = Remedy(options={"delimiter": SPACES})
            return guesses.RereadError(cause, table.file, None, [remedy])
        marks = [mark for mark in _SEPARATORS if all(mark in cell for cell in cells)]
        return AmbiguityError(
            cause, table.file, None, [Remedy(options={"delimiter": m}) for m in marks]
        )
    if error := guesses.headless(sample):
        return error
    remedies = []
    may_be_names = all(sample.has_names(name) and not name.islower() for name in columns)
    if len(columns) == 2 and may_be_names and guesses.may_lack_header(sample):
        remedies.append(guesses.NO_HEADER)
    if (pair := _likely_sides(sample) or _baseline_and_rivals(sample)) is None:
        cause += " No two of them draw on one set of names, so this may be no table of games."
        return AmbiguityError(cause, table.file, None, remedies)
    sides = Remedy(columns=dict(zip("ab", pair, strict=True)))
    roles = Roles(dict(sides.columns), frozenset(), vocabulary.markers_of(*pair))
    if predicting or any(map(sounds_like_a_result, set(sample.columns) - set(pair))):
        remedies.append(sides)  # which fails with the next question, if it is not enough
    else:
        remedies += [
            r if {"winner", "loser"} <= r.columns.keys() else sides | r
            for r in _results(sample, roles)
        ]
    cause += f" {pair[0]!r} and {pair[1]!r} may be them."
    return AmbiguityError(cause, table.file, None, remedies)


def no_result(sample: Sample, roles: Roles) -> AmbiguityError:
    """The error for a table with two sides and nothing that says who won."""
    cause = (
        f"no column says who won. {listing(sample.whole.columns)} Name it with --outcome or "
        "--winner, or name the scores with --score-a and --score-b."
    )
    are_sides = all(name in sample.columns and sample.could_be_names(name) for name in roles.sides)
    remedies = list(islice(_results(sample, roles), 6)) if are_sides or "a" in roles.typed else []
    if not remedies:
        cause += " --means explains a column's own codes, and fixtures are for `pairrank predict`."
    return AmbiguityError(cause, sample.whole.file, remedies=remedies)


def _likely_sides(sample: Sample) -> tuple[str, str] | None:
    """The two columns that share most of their names, and seldom in one row."""
    start = sample.whole.head(_POOL_ROWS)
    cells = cache(start.texts)
    names = cache(lambda column: set(cells(column)) - {""})
    columns = [name for name in sample.columns[:30] if sample.could_be_names(name)]
    columns = [name for name in columns if not sounds_like_a_result(name) and names(name)]

    def shared(pair: tuple[str, str]) -> float:
        a, b = pair
        # Any two columns of small numbers overlap, so their headers must say that they are ids.
        are_ids = (
            set(words(a))
            & set(words(b))
            & (vocabulary.IDS | vocabulary.NOUNS) - {"no", "number", "p", "t"}
        )
        if not (sample.has_names(a) and sample.has_names(b)) and not are_ids:
            return 0
        is_each_pair_once = len(set(zip(cells(a), cells(b), strict=True))) == len(start)
        is_same = (cells(a) == cells(b)) & (cells(a) != "")
        if is_same.mean() > (1 / 3 if is_each_pair_once else 0.05) or (cells(a) != "").mean() < 0.5:
            return 0
        return len(names(a) & names(b)) / max(len(names(a)), len(names(b)))

    best = max(combinations(columns, 2), key=shared, default=None)
    return best if best and shared(best) >= _LEAST_SHARED else None


def _baseline_and_rivals(sample: Sample) -> tuple[str, str] | None:
    """Two columns under one header, of which one always has the same name."""
    for markers in (vocabulary.NUMBERS, vocabulary.LETTERS):
        for _, a, b in vocabulary.marked_pairs(sample.columns, markers):
            are_names = all(sample.has_names(one) and sample.could_be_names(one) for one in (a, b))
            has_baseline = any(len(sample.values(one)) == 1 for one in (a, b))
            if are_names and has_baseline and sample.values(a) != sample.values(b):
                return a, b
    return None


def _results(sample: Sample, roles: Roles) -> Iterator[Remedy]:
    """Each way to read a result. Where a column does not say whose win it means, both."""
    a, b = roles.sides
    free = [name for name in sample.columns[:50] if name not in roles.columns.values()]
    free = [name for name in free if sample.values(name)]
    numbers = [name for name in free if sample.has_numbers(name) and not sample.has_dates(name)]
    numbers = [name for name in numbers if vocabulary.IDS.isdisjoint(words(name))]
    flags = [name for name in free if guesses.is_share(sample, name) or sample.has_flags(name)]
    flags = [name for name in flags if len(sample.values(name)) > 1 or len(sample.table) < 3]
    if is_a_pair := len(numbers) == 2 and _are_a_pair(*numbers):
        flags = [name for name in flags if name not in numbers]
    found = []
    for name in free:
        own = set(words(name))
        role = content_role(sample, name, roles.columns, roles.markers)
        is_numbered = name in numbers and sounds_like_a_result(name) and name not in flags
        if says_who_lost(name) and name in flags:
            found += [] if own & roles.markers.a else [{"outcome": name}]
            found += [] if own & roles.markers.b else [{"a": b, "b": a, "outcome": name}]
        elif says_who_lost(name) and role:
            found.append({"loser": name})
        elif role and is_of_side_b(sample, name, roles.markers):
            found.append({"a": b, "b": a, "outcome": name})
        elif role == "winner" or is_numbered or (role and not sample.mostly(name, verdicts.score)):
            found += [{"winner": name}, {"outcome": name}][: 1 + (role == "outcome")]
        elif role or (name in flags and (len(flags) == 1 or sounds_like_a_result(name))):
            found += [] if own & roles.markers.b else [{"outcome": name}]
            found += [] if own & roles.markers.a else [{"a": b, "b": a, "outcome": name}]
    places = place_pairs(sample, free, a, b, roles.markers)
    pairs = [(pair, ["place"]) for pair in places]
    if is_a_pair and not places:
        is_turned = set(words(numbers[0])) & roles.markers.b
        pair = (numbers[1], numbers[0]) if is_turned else (numbers[0], numbers[1])
        is_place = (vocabulary.PLACES | {"time", "seed"}) & set(words(pair[0]))
        pairs.append((pair, ["place"] if is_place else ["score", "wins", "place"]))
    for pair, kinds in pairs:
        if {a, b} - set(sample.columns) or not sample.is_a_trait((a, b), pair):
            found += [{f"{kind}_a": pair[0], f"{kind}_b": pair[1]} for kind in kinds]
    # Only a list with nothing else to say can have the winner first.
    has_more = found or pairs or flags or any(map(sounds_like_a_result, free))
    # Headers such as left and right speak against it, and any other column may be the result.
    is_marked = roles.markers in vocabulary.MARKERS and not is_unnamed(a)
    is_marked &= not all(map(sample.has_dates, free))
    if not has_more and not is_marked and roles.markers not in (vocabulary.HOME, vocabulary.WHITE):
        is_count = len(numbers) == len(free) == 1 and is_unnamed(free[0])
        weight = {"weight": numbers[0]} if is_count else {}
        found = [{"winner": a, "loser": b} | weight, {"winner": b, "loser": a} | weight]
    return (Remedy(columns=columns) for columns in found)


def _are_a_pair(first: str, second: str) -> bool:
    """Whether two headers belong together, as ``x1`` and ``x2`` do."""
    is_marked = vocabulary.markers_of(first, second) in vocabulary.MARKERS
    return is_marked or bool(set(words(first)) & set(words(second))) or len(first + second) < 5
