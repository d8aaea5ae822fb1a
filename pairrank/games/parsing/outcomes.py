"""Side a's share of the win, and the points, from any of the ways in which tables give them."""

from __future__ import annotations

import warnings

import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.base.errors import DataWarning, InputError
from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.codes import how_to_say, read_codes
from pairrank.games.parsing.draft import Job, warn
from pairrank.games.parsing.lineups import Coded
from pairrank.games.parsing.places import ABSENT, read_places
from pairrank.games.parsing.result_columns import other_scores
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import Sample, is_number
from pairrank.games.parsing.side_results import find_side_results, read_side_results
from pairrank.games.parsing.verdicts import UNREAD
from pairrank.tables.header import name_key
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.table import Table
from pairrank.tables.texts import FLAGS, MISSING, quoted

Points = tuple[Floats, Floats]
#: Points that go against the stated winner more often than this measure something else.
CONTRARY_SHARE = 0.05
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
    # Switching draws off says that the scores decide nothing, as a tennis match's games.
    scores_decide = "draw" in roles or "draw" not in roles.named
    if "a" not in roles and scores_decide and not job.predicting:
        stated = np.where(_unplayed(table, roles, stated, job), np.nan, stated)
    return stated, points


def _unplayed(table: Table, roles: Roles, stated: Floats, job: Job) -> Bools:
    """Where the winner comes first, a fixture looks like a win but for its empty score."""
    columns = [roles[role] for role in ("score_a", "score_b", "score") if role in roles]
    columns = columns or other_scores(Sample(table), roles.columns)
    if not columns or not roles.columns.keys().isdisjoint(["outcome", "wins_a"]):
        return np.zeros(len(table), bool)
    is_empty: Bools = np.logical_and.reduce([_says_nothing(table, name) for name in columns])
    is_empty &= (stated != 0.5) & ~np.isnan(stated)
    had_scores = "score_a" in job.settings.how_read
    if len(table) and is_empty.all() and not had_scores:
        warn(table, f"no row has a score in {columns[0]!r}, and all were taken for played.")
        return ~is_empty
    if is_empty.any():
        cause = "without a score, and so taken for fixtures"
        warn(table, f'rows {cause}: {is_empty.sum():,}. If they were played, pass --draw "".')
    return is_empty


def _says_nothing(table: Table, column: str) -> Bools:
    codes, texts = table.coded(column)
    return np.array([verdicts.is_unplayed(text) for text in texts], bool)[codes]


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
    if "place_a" in roles:
        found.append(_by_places(table, roles, job))
    if "score" in roles and not found:
        found.append(read_verdicts(table, roles, "score", a, b))
    for other in found[1:]:
        found[0] = np.where(np.isnan(found[0]), other, found[0])
    return found[0] if found else None


def _by_places(table: Table, roles: Roles, job: Job) -> Floats:
    columns = roles["place_a"], roles["place_b"]
    if "place_a" not in roles.named:
        warn(
            table,
            f"no column says who won, so the lower of {columns[0]!r} and {columns[1]!r} wins.",
        )
    first, second = read_places(table, columns, job).T
    is_known = (np.minimum(first, second) > ABSENT) & np.isfinite(np.minimum(first, second))
    return np.where(is_known, (first < second) + (first == second) / 2, np.nan)


def _points(table: Table, roles: Roles) -> Points | None:
    if "score_a" in roles:
        if "score_a" in roles.typed and vocabulary.PLACES & set(vocabulary.words(roles["score_a"])):
            hint = "If the lower wins, name the columns with --place-a and --place-b."
            warn(
                table,
                f"the higher {roles['score_a']!r} wins, though it sounds like a place. {hint}",
            )
        return _scores(table, roles["score_a"]), _scores(table, roles["score_b"])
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


def _scores(table: Table, column: str) -> Floats:
    """A fixture may have a word such as ``TBD`` in place of its score."""
    try:
        return table.numbers(column)
    except InputError:
        is_open = _says_nothing(table, column)
        scores = np.full(len(table), np.nan)
        scores[~is_open] = table.take(~is_open).numbers(column)
        return scores


def _contradict(table: Table, roles: Roles, stated: Floats, by_points: Floats) -> bool:
    contrary = np.abs(stated - by_points) == 1
    if contrary.sum() <= CONTRARY_SHARE * np.count_nonzero(~np.isnan(by_points)):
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
    if values <= {1, 2} and roles.markers == vocabulary.HOME:
        return 2 - shares
    if min(values) >= 1 and max(values) <= 2 and roles.markers == vocabulary.NUMBERS:
        return 2 - shares
    # A stray 2 may mean that the column counts sides, so no row of it can be trusted.
    row = int(outside.argmax())
    counts_sides = all(value == 0 or 1 <= value <= 2 for value in values) and "a" in roles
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
        pair = None if roles.coded else find_side_results(Sample(table), roles.markers)
        if pair and pair[0] == roles["outcome"]:
            return read_side_results(table, *pair)
        return read_verdicts(table, roles, "outcome", a, b)
    codes, texts = table.coded(roles["outcome"])
    return np.array([0.5 if verdicts.is_draw(text) else 1.0 for text in texts])[codes]


def read_verdicts(table: Table, roles: Roles, role: str, a: Coded, b: Coded) -> Floats:
    """A column that names the winner, names its side, or has a word or a score for the result."""
    column = roles[role]
    codes, texts = cells = table.coded(column)
    present = {name_key(text) for text in texts}
    words = verdicts.known_words(*roles.sides, roles.markers, role, present)
    names = {*a[1], *b[1]} - {""}
    numbers = _side_numbers(table, column, texts) if role == "winner" else None
    counts_sides = numbers is not None and names.isdisjoint(texts)
    if numbers is not None and counts_sides and (role in roles.named or not (numbers == 0).any()):
        second = np.where(numbers == 0, 0.5, numbers - 1)
        is_turned = "2" in roles.markers.a or "away" in roles.markers.a
        return np.asarray(second if is_turned else 1 - second, float).round(12)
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
        hint += how_to_say(
            [texts[code] for code in np.unique(codes[unread]) if texts[code] not in names]
        )
        cause = (
            f"{quoted(texts[codes[row]])} in column {column!r} names neither "
            f"{quoted(a[1][a[0][row]])} nor {quoted(b[1][b[0][row]])}, nor a side or a tie.{hint}"
        )
        raise AmbiguityError(cause, table.file, table.row(row), remedies)
    return shares


def _side_numbers(table: Table, column: str, texts: list[str]) -> Floats | None:
    """The column, if 1 and 2 are the sides, a preference may lie between, and 0 may be a draw."""
    if not all(text.lower() in MISSING or is_number(text) for text in texts):
        return None
    numbers = table.numbers(column)
    is_stray = ((numbers < 1) & (numbers != 0)) | (numbers > 2)
    return numbers if (numbers > 1).any() and not is_stray.any() else None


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
