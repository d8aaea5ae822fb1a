"""Tables whose header says too little: lists without one, and what to suggest for the rest."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import combinations

from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import Sample, is_date, is_number
from pairrank.games.parsing.side_columns import names_a_side
from pairrank.tables.columns import listing
from pairrank.tables.delimited import SPACES
from pairrank.tables.header import expected_in
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.texts import MISSING

_NO_HEADER = Remedy(options={"header": False})
_SEPARATORS = ":~^#"


class RereadError(AmbiguityError):
    """The table was not split or headed as it seemed, and its one remedy is all but certain."""


def by_position(sample: Sample, given: Mapping[str, str], *, predicting: bool) -> dict[str, str]:
    """The roles of a table without a header, from what its columns hold."""
    free = [name for name in sample.columns if name not in given.values() and sample.values(name)]
    dates = [name for name in free if sample.mostly(name, lambda t: len(t) > 5 and is_date(t))]
    free = [name for name in free if name not in dates[:1]]
    found = {"date": dates[0]} if dates else {}
    if "a" in given or "loser" in given or len(free) < 2:
        return found
    names = [name for name in free if sample.has_names(name)]
    a, b = (names if len(names) > 1 else free)[:2]
    rest = [name for name in free if name not in (a, b)]
    if predicting or (given.keys() & {"outcome", "winner", "score_a", "wins_a"}):
        return found | {"a": a, "b": b}
    if not rest:
        return found | {"winner": a, "loser": b}
    if len(rest) == 2 and all(map(sample.has_numbers, rest)):
        return found | {"a": a, "b": b, "score_a": rest[0], "score_b": rest[1]}
    if len(rest) == 1 and _is_share(sample, rest[0]) and sample.values(rest[0]) != {"1"}:
        return found | {"a": a, "b": b, "outcome": rest[0]}
    return found | ({"a": a, "b": b} if not sample.has_numbers(rest[0]) else {})


def check_header(sample: Sample, roles: Roles) -> None:
    """Refuse columns that were named by the cells of a first row which is a game itself."""
    table, (a, b) = sample.whole, roles.sides
    if table.conventions.options.header is False or not table.conventions.form:
        return
    if vocabulary.markers_of(a, b) in vocabulary.MARKERS or not {a, b} <= set(sample.columns):
        return
    if len(a + b) > 2 and ({a, b} & (sample.values(a) | sample.values(b))):
        numbers = {name: f"column {k}" for k, name in enumerate(table.columns, 1)}
        columns = {role: numbers[roles[role]] for role in roles.typed if role in roles}
        raise AmbiguityError(
            f"{a!r} and {b!r} are names in the table, so its first row is a game and no header. "
            "Pass --no-header, and name the columns by their numbers.",
            table.file,
            remedies=[_NO_HEADER | Remedy(columns=columns)],
        )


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
            return RereadError(cause, table.file, None, [Remedy(options={"delimiter": SPACES})])
        marks = [mark for mark in _SEPARATORS if all(mark in cell for cell in cells)]
        return AmbiguityError(
            cause, table.file, None, [Remedy(options={"delimiter": m}) for m in marks]
        )
    remedies = list(_side_remedies(sample, predicting))
    if error := headless(sample):
        return error
    may_be_names = all(sample.has_names(name) and not name.islower() for name in columns)
    if len(columns) == 2 and may_be_names and _may_lack_header(sample):
        remedies.insert(0, _NO_HEADER)
    return AmbiguityError(cause, table.file, None, remedies)


def no_result(sample: Sample, roles: Roles) -> AmbiguityError:
    """The error for a table with two sides and nothing that says who won."""
    return AmbiguityError(
        f"no column says who won. {listing(sample.whole.columns)} Name it with --outcome or "
        "--winner, or name the scores with --score-a and --score-b.",
        sample.whole.file,
        remedies=list(_result_remedies(sample, *roles.sides, set(roles.columns.values()))),
    )


def headless(sample: Sample) -> RereadError | None:
    """The error for a table that cannot be read as it is, if its header looks like a row of it."""
    header = [re.sub(r" \(\d+\)$", "", name) for name in sample.columns[:10]]
    cells = set().union(*map(sample.values, sample.columns[:10]))
    is_data = any(name in cells or is_number(name) or is_date(name) for name in header)
    # A repeated header alone proves nothing, unless no other row is left.
    is_data |= bool(sample.whole.repeated_headers) and not len(sample.whole)
    # A game has its numbers where the other games have theirs.
    is_data &= all(
        is_number(name) or name.lower() in MISSING
        for name, column in zip(header, sample.columns, strict=False)
        if sample.has_numbers(column) and not vocabulary.is_unnamed(column)
    )
    if not is_data or not _may_lack_header(sample):
        return None
    cause = "the first row seems to be data. Pass --no-header."
    return RereadError(cause, sample.whole.file, None, [_NO_HEADER])


def _may_lack_header(sample: Sample) -> bool:
    conventions = sample.whole.conventions
    if conventions.options.header is False or not conventions.form:
        return False
    return conventions.form != "Parquet or Feather" and not expected_in(
        sample.columns, vocabulary.HEADERS
    )


def _is_share(sample: Sample, column: str) -> bool:
    shares = {"0", "1", "0.5", "0,5", "0.0", "1.0", ".5"}
    return bool(sample.values(column)) and sample.values(column) <= shares


def _side_remedies(sample: Sample, predicting: bool) -> Iterator[Remedy]:
    names = [name for name in sample.columns[:30] if sample.has_names(name)]
    pairs = combinations(names or sample.columns[:10], 2)

    def overlap(pair: tuple[str, str]) -> int:
        return len(sample.values(pair[0]) & sample.values(pair[1]))

    for a, b in sorted(pairs, key=overlap, reverse=True)[:1]:
        if not overlap((a, b)) and (len(names) != 2 or len(sample.table) > 20):
            return
        sides = Remedy(columns={"a": a, "b": b})
        if predicting:
            yield sides
            return
        if any(vocabulary.RESULTS & set(vocabulary.words(name)) for name in sample.columns):
            yield sides
        for remedy in _result_remedies(sample, a, b, {a, b}):
            yield remedy if "loser" in remedy.columns else sides | remedy


def _result_remedies(sample: Sample, a: str, b: str, used: set[str]) -> Iterator[Remedy]:
    free = [name for name in sample.columns[:50] if name not in used]
    numbers = [name for name in free if sample.has_numbers(name) and not sample.has_dates(name)]
    numbers = [name for name in numbers if vocabulary.IDS.isdisjoint(vocabulary.words(name))]
    found = []
    for name in free:
        if {a, b} <= set(sample.columns) and names_a_side(sample, name, a, b):
            found.append({"winner": name})
        elif sample.mostly(name, verdicts.score) or (_is_share(sample, name) and len(numbers) != 2):
            found.append({"outcome": name})
    if len(numbers) == 2:
        found += [{f"{kind}_a": numbers[0], f"{kind}_b": numbers[1]} for kind in ("score", "wins")]
    if not found:
        is_count = len(numbers) == len(free) == 1 and vocabulary.is_unnamed(free[0])
        weight = {"weight": numbers[0]} if is_count else {}
        found = [{"winner": a, "loser": b} | weight, {"winner": b, "loser": a} | weight]
    return (Remedy(columns=columns) for columns in found[:3])
