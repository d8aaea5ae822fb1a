"""Finding the columns that say who won, by their headers or else by what they hold."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

import numpy as np

from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.side_columns import BETWEEN_COLUMNS, names_a_side
from pairrank.games.parsing.side_results import find_side_results
from pairrank.games.parsing.vocabulary import (
    DRAWS,
    FINAL,
    NOUNS,
    POINTS,
    RESULTS,
    SETS,
    WINS,
    Markers,
    Words,
    says,
    word_set,
    words,
)
from pairrank.tables.header import name_key

#: Any of these settles a game.
DECIDING = frozenset({"outcome", "winner", "loser", "score_a", "score", "wins_a", "place_a"})
_OF_THE_GAME = NOUNS | FINAL | vocabulary.NAMES | vocabulary.IDS | word_set("match game score of")
_COUNTED = word_set("n num number no count of games total is")
NOT_THE_RESULT = word_set(
    "toss favorite favourite fav underdog pick predicted prediction expected serve server first "
    "ht half halftime et pen penalties record season time date home host country venue clock"
)
#: Places that go higher are more likely those of a league table.
_MOST_PLACES = 10
_WHO_WON = RESULTS | vocabulary.WINNER.a - {"w"} | word_set("wl victory ballot prevailed")
_WHO_LOST = vocabulary.WINNER.b - {"l"} | word_set("eliminated defeated beaten worst dispreferred")
_STARTS_AS_A_SCORE = re.compile(r"\d+ ?[-–:] ?\d")
_CLOCK = re.compile(r"\d\d?:[0-5]\d")


def find_results(sample: Sample, roles: Mapping[str, str], markers: Markers) -> dict[str, str]:
    """The columns for the result's roles that are not yet filled, where sides a and b are known."""
    free = [name for name in sample.columns if name not in roles.values()]
    found: dict[str, str] = {}
    if DECIDING.isdisjoint(roles):
        found |= _verdict(sample, free)
    decided = DECIDING.intersection([*roles, *found])
    if "score_a" not in roles and "wins_a" not in roles:
        found |= _points(sample, free, roles["a"], roles["b"], markers, is_needed=not decided)
    if DECIDING.isdisjoint([*roles, *found]):
        found |= _counts(sample, free, roles["a"], markers)
    if DECIDING.isdisjoint([*roles, *found]):
        found |= _last_resort(sample, free, roles, markers) or _places(sample, free, roles, markers)
    if "wins_a" in roles or "wins_a" in found:
        ties = [name for name in free if counts_draws(sample, name)]
        return found | ({"ties": BETWEEN_COLUMNS.join(_without_sums(sample, ties))} if ties else {})
    return found | _draw(sample, [name for name in free if name not in found.values()], found)


def find_draws_and_points(sample: Sample, roles: Mapping[str, str]) -> dict[str, str]:
    """The same where the winner comes first, and what is left to say is whether it was a draw."""
    free = [name for name in sample.columns if name not in roles.values()]
    found: dict[str, str] = {}
    if "score_a" not in roles and "wins_a" not in roles:
        sides = roles["winner"], roles["loser"]
        found |= _points(sample, free, *sides, vocabulary.WINNER, is_needed=False)
    return found | _draw(sample, [name for name in free if name not in found.values()], roles)


def other_scores(sample: Sample, roles: Mapping[str, str]) -> list[str]:
    """Where the winner comes first, the columns of a score that gives no points, such as sets."""
    free = [name for name in sample.columns if name not in roles.values()]
    sides = roles["winner"], roles["loser"]
    for pair in score_pairs(sample, free, *sides, vocabulary.WINNER, SETS[:4]):
        return list(pair)
    headed = [name for name in free if says(name, ("score", "result"), FINAL)]
    return [name for name in headed if sample.mostly(name, _STARTS_AS_A_SCORE.match, 0.5)][:1]


def _verdict(sample: Sample, free: list[str]) -> dict[str, str]:
    table = sample.whole
    if (outcome := table.find("outcome")) in free:
        return {"outcome": str(outcome)}
    if (winner := table.find("winner", "winner name", "choice", "preferred")) in free:
        return {"winner": str(winner)}
    winners = [
        name
        for name in free
        if says(name, word_set("winner winning victor chosen selected"), _OF_THE_GAME)
        and not says(name, ["score"], vocabulary.WINNER.a - {"winner"})
        and (sample.has_names(name) or not vocabulary.IDS.isdisjoint(words(name)))
    ]
    return {"winner": min(winners, key=sample.has_numbers)} if winners else {}


def score_pairs(
    sample: Sample, free: list[str], a: str, b: str, markers: Markers, kinds: tuple[str, ...]
) -> Iterator[tuple[str, str]]:
    """Side a's and side b's column of each of these kinds of points, the likeliest first."""
    pairs = list(vocabulary.marked_pairs(free, markers))
    if a in sample.columns and b in sample.columns:
        in_order = sample.comes_first(a, b)
        pairs += [(s, x, y) if in_order else (s, y, x) for s, x, y in vocabulary.twins(free)]
        if in_order and markers != vocabulary.WINNER:
            for other in (vocabulary.NUMBERS, vocabulary.LETTERS, vocabulary.HOME):
                found = vocabulary.marked_pairs(free, other)
                pairs += [pair for pair in found if sample.comes_first(*pair[1:])]
    shared = set(words(a)) & set(words(b))
    for kind in kinds:
        for stem, first, second in sorted(pairs, key=lambda pair: "ft" not in pair[0]):
            fits = kind in stem and stem - {kind, "score"} <= FINAL | NOUNS | shared | {"won"}
            if fits and sample.may_have_numbers(first) and sample.may_have_numbers(second):
                yield first, second


def _points(
    sample: Sample, free: list[str], a: str, b: str, markers: Markers, *, is_needed: bool
) -> dict[str, str]:
    kinds = (*POINTS, *SETS[:4]) if is_needed else POINTS
    for first, second in score_pairs(sample, free, a, b, markers, kinds):
        return {"score_a": first, "score_b": second}
    for pair in score_pairs(sample, free, a, b, markers, ("result",)) if is_needed else ():
        if _are_points(sample, pair):
            return {"score_a": pair[0], "score_b": pair[1]}
    texts = [
        name
        for name in free
        if says(name, ("score", "scores", "scoreline", "ft"), FINAL | RESULTS)
        and (sample.mostly(name, verdicts.score, 0.5) or not sample.values(name))
    ]
    return {"score": min(texts, key=lambda name: "ft" not in words(name))} if texts else {}


def _counts(sample: Sample, free: list[str], a: str, markers: Markers) -> dict[str, str]:
    allowed = WINS | _COUNTED | NOUNS | set(words(a))
    for stem, first, second in vocabulary.marked_pairs(free, markers):
        if stem & (WINS | {"votes", "count"}) and stem <= allowed | {"votes"}:
            return {"wins_a": first, "wins_b": second}
    wins = [name for name in free if says(name, word_set("wins won w"), _COUNTED)]
    losses = [name for name in free if says(name, word_set("losses lost l"), _COUNTED)]
    return {"wins_a": wins[0], "wins_b": losses[0]} if wins and losses else {}


def counts_draws(sample: Sample, name: str) -> bool:
    """Whether the header is any of the words for a draw, as ``ties`` and ``n_both_bad`` are."""
    rest = "".join(word for word in words(name) if word not in _COUNTED | WINS | NOUNS | {"votes"})
    if says(name, DRAWS, _COUNTED | WINS | NOUNS):
        return True
    kind = rest.removeprefix("ties").removeprefix("tie")
    is_a_draw = len(kind) > 3 and (verdicts.is_draw(kind) or verdicts.is_draw(name))
    is_a_draw |= not {"both", "neither"}.isdisjoint(words(name)[:1])
    return is_a_draw and sample.has_numbers(name)


def _without_sums(sample: Sample, ties: list[str]) -> list[str]:
    """All kinds of draw count, unless one column is already the sum of the others."""
    if len(ties) < 3:
        return ties
    counts = np.nan_to_num([sample.table.numbers(name, lenient=True) for name in ties])
    sums = [
        name for name, own in zip(ties, counts, strict=True) if (2 * own == counts.sum(0)).all()
    ]
    return sums[:1] if len(sums) == 1 else ties


def place_pairs(
    sample: Sample, free: list[str], a: str, b: str, markers: Markers
) -> list[tuple[str, str]]:
    """Side a's and side b's column of places."""
    return list(score_pairs(sample, free, a, b, markers, tuple(sorted(vocabulary.PLACES))))


def _places(
    sample: Sample, free: list[str], roles: Mapping[str, str], markers: Markers
) -> dict[str, str]:
    """A rank for each side, unless it may be a standing from before the game."""
    a, b = roles["a"], roles["b"]
    has_another = any(map(sounds_like_a_result, free))
    if has_another or markers == vocabulary.HOME or not {a, b} <= set(sample.columns):
        return {}
    for pair in place_pairs(sample, free, a, b, markers):
        if 0 < _highest(sample, pair) <= _MOST_PLACES and not sample.is_a_trait((a, b), pair):
            return {"place_a": pair[0], "place_b": pair[1]}
    return {}


def _are_points(sample: Sample, pair: tuple[str, str]) -> bool:
    """Shares add up to 1, and two places to 3. A tie may have other codes, but only one."""
    first, second = (sample.table.numbers(name, lenient=True) for name in pair)
    is_known = ~np.isnan(first + second)
    totals = np.unique((first + second)[is_known & (first != second)].round(2))
    ties = np.unique(first[first == second])
    return _highest(sample, pair) > 2 or len(totals) > 1 or len(ties) > 1


def _highest(sample: Sample, columns: tuple[str, str]) -> float:
    numbers = [sample.table.numbers(name, lenient=True) for name in columns]
    return float(np.nan_to_num(numbers).max(initial=0))


def says_who_won(name: str, marks: Words = frozenset()) -> bool:
    """Whether the header says no more than that, and perhaps one of these ``marks``."""
    beside = _OF_THE_GAME | marks | word_set("is by who or loss lost")
    return says(name, _WHO_WON, beside) or words(name) == ("w", "l")


def says_who_lost(name: str) -> bool:
    """Whether the header speaks of losing and not of winning, as ``losing_team`` does."""
    own = set(words(name))
    return bool(own & _WHO_LOST) and own.isdisjoint([*vocabulary.WINNER.a, *WINS, "by", "to"])


def sounds_like_a_result(name: str) -> bool:
    """Whether the header has a word for a result, or for points."""
    return not (RESULTS | WINS | {"loser", "chosen", "selected", *POINTS[:6]}).isdisjoint(
        words(name)
    )


def _last_resort(
    sample: Sample, free: list[str], roles: Mapping[str, str], markers: Markers
) -> dict[str, str]:
    # Only now, because a column of this name often holds a margin or another side's result.
    if (result := sample.whole.find("result")) in free:
        return {"outcome": str(result)}
    if (pair := find_side_results(sample, markers)) and pair[0] in free:
        return {"outcome": pair[0]}
    for name in free:
        own = set(words(name))
        is_of_a = own - WINS - NOUNS - {"is", "result", "outcome"} <= markers.a and bool(
            own & markers.a or markers == vocabulary.OPPONENT
        )
        is_share = sample.has_flags(name) or sample.has_numbers(name)
        is_share |= bool(own & markers.a) and _says_win_or_loss(sample, name)
        if own & (WINS | {"result", "outcome"}) and is_of_a and is_share:
            return {"outcome": name}
    for name in free:
        if says(name, ["loser"], _OF_THE_GAME):
            return {"loser": name}
    plausible = [name for name in free if NOT_THE_RESULT.isdisjoint(set(words(name)) - FINAL)]
    # A win in side b's own column is a's loss.
    plausible = [name for name in plausible if not is_of_side_b(sample, name, markers)]
    found = {
        name: role for name in plausible if (role := content_role(sample, name, roles, markers))
    }
    found = {
        name: "loser" if says_who_lost(name) else role
        for name, role in found.items()
        if not (says_who_lost(name) and _says_win_or_loss(sample, name))
    }
    headed = {name: role for name, role in found.items() if RESULTS.intersection(words(name))}
    return (
        {role: name for name, role in (headed or found).items()}
        if len(headed or found) == 1
        else {}
    )


def is_of_side_b(sample: Sample, name: str, markers: Markers) -> bool:
    """Whether the column gives wins and losses under b's mark, as ``away_result`` does."""
    own = set(words(name))
    return bool(own & markers.b) and not own & markers.a and _says_win_or_loss(sample, name)


def _says_win_or_loss(sample: Sample, name: str) -> bool:
    return sample.mostly(name, verdicts.is_own_result)


def content_role(
    sample: Sample, name: str, roles: Mapping[str, str], markers: Markers
) -> str | None:
    """The role of a column whose cells all say who won, whatever its header."""
    a, b = roles["a"], roles["b"]
    if sample.has_numbers(name) and not any(text.lower() == "x" for text in sample.values(name)):
        if markers == vocabulary.NUMBERS and says(name, RESULTS) and _is_from_1_to_2(sample, name):
            return "winner"
        return "outcome" if says(name, RESULTS - {"choice", "preference"}, _OF_THE_GAME) else None
    if a in sample.columns and b in sample.columns and names_a_side(sample, name, a, b):
        return "winner"
    if sample.mostly(name, _CLOCK.fullmatch, 1) or sample.has_dates(name):
        return None
    present = {name_key(text) for text in sample.values(name)}
    known = verdicts.known_words(a, b, markers, "winner", present)
    known |= {"w": 1.0, "l": 0.0, "win": 1.0, "loss": 0.0} if "w" not in known else {}
    shares = [verdicts.meaning(text, known, "winner") for text in sample.values(name)]
    if verdicts.UNREAD in shares or not {0, 1}.intersection(shares):
        return None
    return "outcome"


def _is_from_1_to_2(sample: Sample, name: str) -> bool:
    numbers = sample.table.numbers(name, lenient=True)
    return bool((numbers > 1).any()) and not ((numbers < 1) | (numbers > 2)).any()


def _draw(sample: Sample, free: list[str], roles: Mapping[str, str]) -> dict[str, str]:
    for name in free:
        if says(name, DRAWS, word_set("is was game match")) and sample.has_flags(name):
            return {"draw": name}
    for name in free if "winner" in roles else ():
        is_result = says(name, RESULTS | word_set("method status"), _OF_THE_GAME)
        if is_result and any(map(verdicts.is_draw, sample.whole.coded(name)[1])):
            return {"draw": name}
    return {}
