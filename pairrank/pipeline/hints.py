"""What to try when a file is refused. Every hint is tried first, unless the file is large."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.errors import InputError, PairrankError
from pairrank.discovery.registry import Registry
from pairrank.games import Games
from pairrank.games.parsing.guesses import doubt_of
from pairrank.interface.parts import Context, Source
from pairrank.interface.settings import Settings
from pairrank.pipeline.choices import settle
from pairrank.tables.remedies import Remedy
from pairrank.tables.texts import quoted

_TRIED_BYTES = 2**24
_MOST_REMEDIES = 4
_MOST_STEPS = 4
_SHOWN = 3
_OF_THE_RESULT = frozenset({"a", "outcome", "winner", "score_a", "wins_a", "place_a"})


@contextmanager
def plugin_hint(files: Sequence[Path], registry: Registry, context: Context) -> Iterator[None]:
    """Complete an error's remedies; where no plugin was chosen, name one that reads the file."""
    try:
        yield
    except InputError as error:
        file = next((path for path in files if str(path) == str(error.file)), files[0])
        with warnings.catch_warnings(action="ignore"):
            remedies = getattr(error, "remedies", [])
            if remedies and _is_small(file):
                sources = registry.sources(registry.domain(context.settings.plugin).name)
                working = _working(remedies, file, sources, context, _MOST_STEPS)
                remedies = list(islice(_distinct(working), _MOST_REMEDIES))
            if context.settings.plugin is None and (plugin := _plugin(file, registry, context)):
                error.cause = f"{error.cause.rstrip('.')}. Or try --plugin {plugin}."
                remedies = [Remedy(options={"plugin": plugin})]
        vars(error)["remedies"] = remedies
        raise


def _is_small(file: Path) -> bool:
    return file.is_file() and file.stat().st_size <= _TRIED_BYTES


def _working(
    remedies: Sequence[Remedy], file: Path, sources: Sequence[Source], context: Context, steps: int
) -> Iterator[tuple[Remedy, Games | None]]:
    """The remedies that give sensible games, each with those that it turns out to need."""
    given = context.settings
    for remedy in remedies:
        settings = attrs.evolve(
            given,
            table=attrs.evolve(given.table, **remedy.options),
            columns={**given.columns, **remedy.columns},
            means=(*(given.means or ()), *remedy.means),
        )
        try:
            games = _read(file, sources, settings, context.predicting)
        except PairrankError as error:
            further = [remedy | more for more in getattr(error, "remedies", ()) if steps > 1]
            yield from _working(further, file, sources, context, steps - 1)
        else:
            if games is None or _makes_sense(games, remedy):
                yield remedy, games


def _distinct(tried: Iterator[tuple[Remedy, Games | None]]) -> Iterator[Remedy]:
    """One remedy for each way of reading the file, with its first games."""
    seen: list[pd.DataFrame] = []
    for remedy, games in tried:
        if games is None:
            yield remedy
        elif not any(map((frame := games.to_frame()).equals, seen)):
            seen.append(frame)
            yield attrs.evolve(remedy, preview=_preview(games))


def _makes_sense(games: Games, remedy: Remedy) -> bool:
    """A remedy answers for what it chose: the sides, or the result."""
    chosen = {role for role, column in remedy.columns.items() if column}
    if (chosen & {"a", "loser"} or "header" in remedy.options) and doubt_of(games):
        return False
    outcomes = games.outcome[~np.isnan(games.outcome)]
    is_constant = len(outcomes) > _SHOWN and np.ptp(outcomes) == 0
    return not (is_constant and chosen & _OF_THE_RESULT and "loser" not in chosen)


def _preview(games: Games) -> str:
    """The first games, or the first finishing orders."""
    first = games.contest < _SHOWN if games.ordered else np.arange(len(games)) < _SHOWN
    frame = games.take(first).to_frame(plain=True)
    if games.ordered:
        return "; ".join(_order(rows) for _, rows in frame.groupby("id", sort=False))
    return "; ".join(map(_game, frame.to_dict("records")))


def _game(game: Mapping[Hashable, Any]) -> str:
    a, b, share = quoted(game["a"]), quoted(game["b"]), game["outcome"]
    whole = {1: f"{a} beat {b}", 0: f"{b} beat {a}", 0.5: f"{a} drew with {b}"}
    text = f"{a} meets {b}" if np.isnan(share) else whole.get(share, f"{a} {share:.0%} against {b}")
    text += f" (counts {game['weight']:g})" * (game["weight"] != 1)
    return text if pd.isna(game["date"]) else f"{text} on {game['date']:%Y-%m-%d}"


def _order(rows: pd.DataFrame) -> str:
    signs = ["=" if outcome == 0.5 else ">" for outcome in rows["outcome"]]
    links = [f" {sign} {quoted(name)}" for sign, name in zip(signs, rows["b"], strict=True)]
    return quoted(rows["a"].iloc[0]) + "".join(links[:_SHOWN]) + " ..." * (len(links) > _SHOWN)


def _plugin(file: Path, registry: Registry, context: Context) -> str | None:
    given = {
        name: getattr(context.settings, name) for name in ("table", "columns", "means", "only")
    }
    for name, domain in registry.domains.items():
        own = [source for source in registry.sources(name) if source.domain]
        with suppress(PairrankError):
            if any(source.accepts(file, context) for source in own):
                if _is_small(file):
                    _read(file, own, settle(domain, given | {"plugin": name}), context.predicting)
                return name
    return None


def _read(
    file: Path, sources: Sequence[Source], settings: Settings, predicting: bool
) -> Games | None:
    """The file's games, unless its source gives contests."""
    context = Context(settings, predicting=predicting)
    for source in sources:
        if source.accepts(file, context):
            found = source.read([file], context)
            if isinstance(found, Games):
                return found
            list(found)
            return None
    raise InputError("no source reads this", file)
