"""Tables with one game a row, or one count of games."""

from __future__ import annotations

import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from pairrank.base.arrays import Bools, Floats, Texts
from pairrank.base.errors import SettingError
from pairrank.base.threads import thread_count
from pairrank.games import plain
from pairrank.games.parsing import leftovers, venues, vocabulary, witnesses
from pairrank.games.parsing.draft import Draft, Job, warn
from pairrank.games.parsing.filler import are_games
from pairrank.games.parsing.finish import read_dates
from pairrank.games.parsing.lineups import Coded, read_kinds, read_lineups, taken
from pairrank.games.parsing.outcomes import counts, read_results
from pairrank.games.parsing.own import own_fields
from pairrank.games.parsing.roles import Roles, with_teams
from pairrank.games.parsing.unused import for_other_side, read_attributes
from pairrank.games.repeats import occurrences
from pairrank.games.sides import one_on_one
from pairrank.tables.table import Table

_ROWS_FOR_THREADS = 200_000
_BYE = re.compile(
    r"\W*(?:(?:half|full|zero).point )?(?:bye|spielfrei|freilos|exempt|no opponent)"
    r"(?: ?\d+)?\W*|-+",
    re.I,
)
_POLL_RANK = re.compile(r"^\(\d\d?\)\s+(?=\S)")


def pair_draft(table: Table, roles: Roles, job: Job) -> Draft:
    """The games of a table whose roles are known."""
    _refuse_idle(roles)
    table = with_teams(table, roles.sides)
    # Telling names apart is most of the work, and Arrow does it outside the interpreter's lock.
    with ThreadPoolExecutor(thread_count()) as threads:
        a, b = (threads.map if len(table) > _ROWS_FOR_THREADS else map)(table.coded, roles.sides)
    if "a" not in roles and "venue" in roles:
        a, b = ((codes, [_POLL_RANK.sub("", text) for text in texts]) for codes, texts in (a, b))
    lineups, extra, ids = read_lineups(a, b, keep_overlap=job.keep_overlap), job.extra, None
    if not (kept := are_games(table, roles, a, b, lineups, job)).all():
        rows = np.flatnonzero(kept)
        table, a, b = table.take(rows), taken(a, rows), taken(b, rows)
        lineups = read_lineups(a, b, keep_overlap=job.keep_overlap)
        extra = {name: values[rows] for name, values in extra.items()}
        if job.predicting:  # so that forecasts still point at their rows
            ids = (rows + 1).astype(str).astype(object)
    outcome, points = read_results(table, roles, a, b, job)
    if (own_ids := _ids(table, roles)) is not None:
        ids = own_ids
    draft = Draft(
        table=table,
        roles=roles,
        lineups=lineups,
        outcome=outcome,
        neutral=np.broadcast_to(_is_neutral(roles), len(table)),
        attributes=read_attributes(table, _used(table, roles), job),
        understood=_understood(table, roles),
        id=ids,
        fields={"extra": extra, "kinds": read_kinds(table, a, b) if "a" in roles else {}},
    )
    if points is not None:
        draft.fields |= {"score_a": points[0], "score_b": points[1]}
    if "wins_a" in roles or "ties" in roles:
        _count(draft)
    if "neutral" in roles:
        draft.neutral = table.flags(roles["neutral"])
    if plain.is_plain(table.columns):
        draft.fields |= own_fields(table, a, b, ids)
    elif not job.predicting:
        witnesses.heed(draft, a, b)
        witnesses.heed_status(draft)
        leftovers.report(draft, a, b, job.settings)
    if byes := [name for name in lineups.entities if _BYE.fullmatch(name)]:
        draft.unwanted["a bye"] = _byes(draft, byes, a, b)
    if roles.markers == vocabulary.OPPONENT:
        draft.unwanted["the other side's row of the same game"] = _mirrored(draft)
    if "venue" in roles:
        _place_hosts(draft, a, b, job)
    if "a" in roles and not draft.neutral.all() and not job.predicting:
        _warn_of_one_sidedness(draft, is_later=bool(job.settings.how_read))
    return draft


def _refuse_idle(roles: Roles) -> None:
    idle = {"event": "a table of games has no events", "place": "a table of games has no places"}
    if "wins_a" not in roles and ("a" in roles or "weight" not in roles):
        idle["ties"] = "it counts draws beside the counts of wins"
    elif "wins_a" in roles:
        verdicts = (
            "outcome",
            "score_a",
            "place_a",
            "draw",
            *(("winner", "loser") if "a" in roles else ()),
        )
        idle |= dict.fromkeys(verdicts, "the counts of wins already say who won")
    if "a" not in roles and "venue" not in roles:
        idle["neutral"] = "games that list the winner first are all neutral. Try --venue"
    idle |= dict.fromkeys(("team", "best", "worst"), "a table of games has two sides a row")
    if "a" not in roles:
        idle["place_a"] = "the winner comes first"
    if "date" not in roles:
        idle["time"] = "the games have no dates"
    for role, reason in idle.items():
        if role in roles and role in roles.typed:
            raise SettingError(f"--{role.replace('_', '-')} can have no effect: {reason}.")
        roles.columns.pop(role, None)


def _is_neutral(roles: Roles) -> bool:
    """Coming first is no advantage where it means having won, or being the one who keeps score."""
    return "a" not in roles or (roles.markers == vocabulary.OPPONENT and "a" not in roles.named)


def _used(table: Table, roles: Roles) -> set[str]:
    members = [name for own in roles.columns.values() for name in _parts(table, own)]
    kinds = [table.find(name) or "" for name in ("kind_a", "kind_b")] if "a" in roles else []
    return {*roles.columns.values(), *members, *kinds}


def _understood(table: Table, roles: Roles) -> str:
    first, second = roles.sides
    parts = [f"side a {first!r}, side b {second!r}"]
    if "a" not in roles:
        parts = [f"winner {first!r}, loser {second!r}"]
    results = (
        ("outcome", "winner", "loser", "score", "draw")
        if "a" in roles
        else ("outcome", "score", "draw")
    )
    parts += [f"{role} {roles[role]!r}" for role in results if role in roles]
    for role, what in (("score", "scores"), ("wins", "counts of wins"), ("place", "places")):
        if f"{role}_a" in roles:
            parts.append(f"{what} {roles[role + '_a']!r} and {roles[role + '_b']!r}")
    if "ties" in roles:
        parts.append(f"counts of draws {' and '.join(map(repr, _parts(table, roles['ties'])))}")
    return "; ".join(parts)


def _parts(table: Table, column: str) -> list[str]:
    """The columns that a role's name joins."""
    return [column] if column in table.columns else column.split(plain.TEAM_SEPARATOR)


def _ids(table: Table, roles: Roles) -> Texts | None:
    if "id" not in roles:
        return None
    codes, texts = table.coded(roles["id"])
    if len(texts) < len(table) and not ("id" in roles.named or roles.sides[0].lower() == "a"):
        del roles.columns["id"]  # in other people's layouts, it is the id of something else
        return None
    ids = np.array(texts, object)[codes]
    for row in np.flatnonzero(ids == ""):
        ids[row] = f"row {table.row(int(row))}"
    return ids


def _count(draft: Draft) -> None:
    """An empty count beside a filled one is 0."""
    table, roles = draft.table, draft.roles
    if "wins_a" not in roles:  # the winner comes first, and its count is one of wins
        draft.understood += f"; counts of wins {roles['weight']!r}"
        roles.columns["wins_a"] = roles.columns.pop("weight")
    wins, losses, draws = (
        np.nansum([counts(table, name) for name in _parts(table, roles[role])], axis=0)
        if role in roles
        else np.zeros(len(table))
        for role in ("wins_a", "wins_b", "ties")
    )
    total = wins + losses + draws
    draft.counts = wins, losses, draws
    if "wins_a" not in roles.named and (wins % 1).any() and np.allclose(total, 1, atol=0.02):
        warn(
            table,
            f"{roles['wins_a']!r} holds shares of 1. If they are forecasts, they are no results.",
        )
    draft.outcome = (wins + draws / 2) / np.where(total > 0, total, np.nan)
    column = roles.columns.get("weight", "weight")
    if "weight" not in roles.named and column.lower() != "weight":
        del roles.columns["weight"]
        if not np.allclose(np.nan_to_num(table.numbers(column, lenient=True)), total):
            warn(table, f"column {column!r} is not the sum of the counts, and was not used.")


def _byes(draft: Draft, names: list[str], a: Coded, b: Coded) -> Bools:
    """The rows with such a name, unless it ever wins: then it is someone's."""
    on_a, on_b = (np.isin(texts, names)[codes] for codes, texts in (a, b))
    has_won = (on_a & (draft.outcome > 0.5)) | (on_b & (draft.outcome < 0.5))
    if has_won.any():
        warn(draft.table, f"{names[0]!r} wins a game, and so is ranked as a name.")
    return np.asarray((on_a | on_b) & ~has_won.any())


def _mirrored(draft: Draft) -> Bools:
    """Where each side keeps its own record, a game has two rows. The later one is marked."""
    lineups, outcome = draft.lineups, draft.outcome
    if not one_on_one(lineups.a, lineups.b):
        return np.zeros(len(outcome), bool)
    a, b, date = lineups.a.members, lineups.b.members, read_dates(draft.table, draft.roles)
    share = np.where(a < b, outcome, 1 - outcome).round(9)
    game = [np.minimum(a, b), np.maximum(a, b), date, share]
    is_second: Bools = occurrences([*game, occurrences([*game, a < b])]) > 0
    # Without dates, only a table in which every row has its twin shows that it is of this kind.
    return is_second if 2 * is_second.sum() == len(a) else is_second & ~np.isnat(date)


def _place_hosts(draft: Draft, a: Coded, b: Coded, job: Job) -> None:
    """Whoever played at home becomes side a."""
    roles = draft.roles
    first_hosts = "a" in roles and roles.markers != vocabulary.OPPONENT
    hosts = venues.read_hosts(draft.table, roles["venue"], roles.sides, first_hosts=first_hosts)
    draft.neutral = (hosts == venues.NOBODY) | (draft.neutral if "neutral" in roles else False)
    says_home = roles.markers == vocabulary.HOME and "venue" not in roles.typed
    if says_home or not (swap := hosts == venues.SECOND).any():
        return

    def swapped(first: Floats, second: Floats) -> tuple[Floats, Floats]:
        return np.where(swap, second, first), np.where(swap, first, second)

    texts, (first, second) = [*a[1], *b[1]], (a[0], b[0] + len(a[1]))
    sides = (np.where(swap, second, first), texts), (np.where(swap, first, second), texts)
    draft.lineups = read_lineups(*sides, keep_overlap=job.keep_overlap)
    draft.outcome = np.where(swap, 1 - draft.outcome, draft.outcome)
    draft.attributes = for_other_side(draft.attributes, swap, job.settings)
    draft.understood += "; whoever was at home as side a"
    fields = draft.fields
    if draft.counts is not None:
        draft.counts = (*swapped(*draft.counts[:2]), draft.counts[2])
    for columns in (fields, extra := dict(fields["extra"])):
        for name in [name[:-1] for name in columns if name.endswith("_a")]:
            if f"{name}b" in columns:
                columns[f"{name}a"], columns[f"{name}b"] = swapped(
                    columns[f"{name}a"], columns[f"{name}b"]
                )
    fields["extra"] = extra


def _warn_of_one_sidedness(draft: Draft, *, is_later: bool) -> None:
    """A later file is often short, and the earlier ones have shown how to read it."""
    if len(np.unique(draft.outcome[:100])) > 3 or "venue" in draft.roles:
        return
    decided = draft.outcome[(draft.outcome != 0.5) & ~np.isnan(draft.outcome)]
    for share, place, (winner, loser) in (
        (1, "first", draft.roles.sides),
        (0, "second", draft.roles.sides[::-1]),
    ):
        if len(decided) >= (10 if is_later else 3) and (decided == share).all():
            warn(
                draft.table,
                f"{winner!r} never loses, so the file seems to list the winner {place}, and the "
                f"advantage would explain every result. If it does, pass --winner {winner!r} "
                f"--loser {loser!r}.",
            )
