"""Side a's share of the win, and the points, from any of the ways in which tables give them."""

from __future__ import annotations

import warnings

import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.base.errors import DataWarning
from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.codes import how_to_say, read_codes
from pairrank.games.parsing.draft import Job
from pairrank.games.parsing.lineups import Coded
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import is_number
from pairrank.games.parsing.verdicts import UNREAD
from pairrank.tables.header import name_key
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.table import Table
from pairrank.tables.texts import FLAGS, MISSING, quoted

Points = tuple[Floats, Floats]
#: Points that go against the stated winner more often than this measure something else.
_CONTRARY_SHARE = 0.05
_NUMBERED = " If 1 and 2 are the sides and 0 is a draw, name the column with --winner."


def read_results(
    table: Table, roles: Roles, a: Coded, b: Coded, job: Job
) -> tuple[Floats, Points | None]:
    """One share a row, NaN where the table gives none. Later columns fill in for earlier ones.

    Points that were found by their header and contradict the winner lose their role.
    """
    if roles.coded is None:
        return _usual_results(table, roles, a, b, job)
    rest, meant = read_codes(table, roles.coded, roles, job.settings, job.stage)
    outcome, points = _usual_results(rest, roles, a, b, job)
    return np.where(meant == UNREAD, outcome, meant), points


def _usual_results(
    table: Table, roles: Roles, a: Coded, b: Coded, job: Job
) -> tuple[Floats, Points | None]:
    stated = _stated(table, roles, a, b, job)
    points = _points(table, roles)
    if roles.b_first and stated is not None:
        stated, points = 1 - stated, points and (points[1], points[0])
    if points is not None:
        by_points = (np.sign(points[0] - points[1]) + 1) / 2
        if stated is None:
            stated = by_points
        elif _contradict(table, roles, stated, by_points):
            points = None
        elif "a" not in roles:
            if "draw" not in roles and "draw" not in roles.named:
                stated = np.where(by_points == 0.5, 0.5, stated)
        elif "outcome" not in roles or "score_a" in roles.typed:
            stated = np.where(np.isnan(stated), by_points, stated)
    if stated is None:
        stated = np.broadcast_to(np.nan, len(table))
    if "draw" in roles:
        stated = np.where(_drawn(table, roles, stated), 0.5, stated)
    return stated, points


def counts(table: Table, column: str) -> Floats:
    """A column of numbers that may not be negative. True is 1."""
    start = table.head(20).coded(column)[1]
    is_truth = any(text.lower() in ("true", "false") for text in start)
    values = table.flags(column).astype(float) if is_truth else table.numbers(column)
    if (negative := values < 0).any():
        row = int(negative.argmax())
        raise table.error(row, f"{values[row]:g} in column {column!r} is negative")
    return values


def _stated(table: Table, roles: Roles, a: Coded, b: Coded, job: Job) -> Floats | None:
    found = [_shares(table, roles, a, b)] if "outcome" in roles else []
    if "a" not in roles:
        return found[0] if found else np.broadcast_to(1.0, len(table))
    if "winner" in roles:
        found.append(read_verdicts(table, roles, "winner", a, b))
    if "loser" in roles:
        found.append(1 - read_verdicts(table, roles, "loser", a, b))
    if "score" in roles and not found:
        found.append(read_verdicts(table, roles, "score", a, b))
    for other in found[1:]:
        found[0] = np.where(np.isnan(found[0]), other, found[0])
    return found[0] if found else None


def _points(table: Table, roles: Roles) -> Points | None:
    if "score_a" in roles:
        return table.numbers(roles["score_a"]), table.numbers(roles["score_b"])
    column = roles.columns.get("score") or roles.columns.get("outcome")
    if column is None or table.is_numeric(column):
        return None
    if "score" not in roles and not any(map(verdicts.score, table.head(300).coded(column)[1])):
        return None
    codes, texts = table.coded(column)
    pairs = np.array([verdicts.score(text) or (np.nan, np.nan) for text in texts]).reshape(-1, 2)
    if "a" not in roles:
        pairs = -np.sort(-pairs)
    is_chess = "white" in roles.markers.a | roles.markers.b or (pairs == 0.5).any()
    if is_chess and not (pairs.sum(axis=1) > 1).any():
        return None  # 1-0 says who won, not by how much
    return pairs[codes, 0], pairs[codes, 1]


def _contradict(table: Table, roles: Roles, stated: Floats, by_points: Floats) -> bool:
    contrary = np.abs(stated - by_points) == 1
    if contrary.sum() <= _CONTRARY_SHARE * np.count_nonzero(~np.isnan(by_points)):
        return False
    if "score_a" in roles.typed:
        cause = "the loser has more points. The stated winner counts"
        more = f", here and in {contrary.sum() - 1:,} more rows" * bool(contrary.sum() > 1)
        warnings.warn(f"{table.error(int(contrary.argmax()), cause)}{more}.", DataWarning, 2)
    if "score_a" in roles.named:
        return False
    for role in ("score_a", "score_b", "score"):
        roles.columns.pop(role, None)
    return True


def _drawn(table: Table, roles: Roles, stated: Floats) -> Bools:
    """A column of true and false, or one that has a word for a draw among other remarks."""
    codes, texts = table.coded(column := roles["draw"])
    if "draw" in roles.named or vocabulary.DRAWS.intersection(vocabulary.words(column)):
        if all(text.lower() in FLAGS or text.lower() in MISSING for text in texts):
            return table.flags(column)
        if not any(map(verdicts.is_draw, texts)):
            return table.flags(column)  # refuses the first cell that is neither
    drawn: Bools = np.array(list(map(verdicts.is_draw, texts)), bool)[codes]
    # A tie that has a winner all the same was broken, as by a shoot-out.
    return drawn if "a" not in roles or "draw" in roles.named else drawn & np.isnan(stated)


def _shares(table: Table, roles: Roles, a: Coded, b: Coded) -> Floats:
    column = roles["outcome"]
    if table.is_numeric(column):
        shares = table.numbers(column)
    else:
        start = table.head(100).coded(column)[1]
        if not all(text.lower() in MISSING or is_number(text) for text in start):
            return _in_words(table, roles, a, b)
        shares = table.numbers(column, lenient=True)
        unread = np.isnan(shares)
        if unread.any() and not table.select([column]).take(unread).missing(column).all():
            return _in_words(table, roles, a, b)
    if not (outside := (shares < 0) | (shares > 1)).any():
        return shares
    values = set(np.unique(shares[~np.isnan(shares)]).tolist())
    if values <= {1, 2} and roles.markers in (vocabulary.NUMBERS, vocabulary.HOME):
        return 2 - shares
    # A stray 2 may mean that the column counts sides, so no row of it can be trusted.
    row = int(outside.argmax())
    counts_sides = values <= {0, 1, 2} and "a" in roles
    raise AmbiguityError(
        f"{shares[row]:g} in column {column!r} is not an outcome. An outcome is the share of "
        f"{roles.sides[0]!r}: 1 for a win, 0 for a loss, 0.5 for a draw."
        + _NUMBERED * counts_sides
        + how_to_say([f"{value:g}" for value in np.unique(shares[outside])]),
        table.file,
        table.row(row),
        [Remedy(columns={"winner": column, "outcome": ""})] * counts_sides,
    )


def _in_words(table: Table, roles: Roles, a: Coded, b: Coded) -> Floats:
    if "a" in roles:
        return read_verdicts(table, roles, "outcome", a, b)
    codes, texts = table.coded(roles["outcome"])
    return np.array([0.5 if verdicts.is_draw(text) else 1.0 for text in texts])[codes]


def read_verdicts(table: Table, roles: Roles, role: str, a: Coded, b: Coded) -> Floats:
    """A column that names the winner, names its side, or has a word or a score for the result."""
    column = roles[role]
    codes, texts = cells = table.coded(column)
    present = {name_key(text) for text in texts}
    words = verdicts.known_words(*roles.sides, roles.markers, role, present)
    counts_sides = role == "winner" and {"0", "2"} <= present <= {"0", "1", "2", ""}
    if counts_sides and role in roles.named:
        words |= {"1": 1.0, "2": 0.0, "0": 0.5}
    names = {*a[1], *b[1]} - {""}
    # Reading thousands of names as words would be slow, and could tell nothing.
    are_names = len(names.intersection(texts)) > 50
    meanings = np.array(
        [UNREAD if are_names and t in names else verdicts.meaning(t, words, role) for t in texts]
    )
    by_word: Floats = meanings[codes]
    if (meanings != UNREAD).all() and names.isdisjoint(texts):
        return by_word
    by_name = _by_name(cells, a, b)
    if (by_word != UNREAD).all() and ((by_name == UNREAD) & np.isin(by_word, (0, 1))).any():
        return by_word  # the column names sides, though an entity is called as one of them is
    meanings[[text in names for text in texts]] = UNREAD
    shares = np.where(by_name == UNREAD, meanings[codes], by_name)
    if (unread := shares == UNREAD).any():
        row = int(unread.argmax())
        hint, remedies = " Nor is it a number from 0 to 1." * (role == "outcome"), []
        if counts_sides:
            hint, remedies = _NUMBERED, [Remedy(columns={"winner": column})]
        elif role == "winner" and is_number(texts[codes[row]]):
            hint = f" If it is the share of {roles['a']!r}, name the column with --outcome."
            remedies = [Remedy(columns={"outcome": column, "winner": ""})]
        hint += how_to_say([texts[code] for code in np.unique(codes[unread])])
        cause = (
            f"{quoted(texts[codes[row]])} in column {column!r} names neither "
            f"{quoted(a[1][a[0][row]])} nor {quoted(b[1][b[0][row]])}, nor a side or a tie.{hint}"
        )
        raise AmbiguityError(cause, table.file, table.row(row), remedies)
    return shares


def _by_name(cells: Coded, a: Coded, b: Coded) -> Floats:
    """1 or 0 where the cell is the name of side a or b. Case counts only to tell them apart."""
    shares = np.full(len(cells[0]), UNREAD)
    for spelling in (str.casefold, str):
        numbers: dict[str, int] = {}
        winner, first, second = (
            np.array([numbers.setdefault(spelling(t), len(numbers)) for t in texts], np.int32)[
                codes
            ]
            for codes, texts in (cells, a, b)
        )
        named = winner != numbers.get("", -1)
        shares[named & (winner == second)] = 0
        shares[named & (winner == first)] = 1
    return shares
