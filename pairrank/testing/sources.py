"""The contract of a source."""

from __future__ import annotations

import datetime as dt
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from pairrank.base.errors import PairrankError
from pairrank.games import Games
from pairrank.interface.parts import Context, Source
from pairrank.interface.settings import Settings
from pairrank.records.contests import Contest
from pairrank.testing.contract import Require, contract


def check_source(
    source: Source, paths: Sequence[str | os.PathLike[str]], settings: Settings | None = None
) -> None:
    """Check a source on files of its kind, and on damaged copies of the first.

    Parameters
    ----------
    source
        The source.
    paths
        Small files that it accepts.
    settings
        Those that it needs, if any.

    Examples
    --------
    >>> pairrank.write_csv(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}), "games.csv")
    >>> testing.check_source(pairrank.TableSource(), ["games.csv"])
    """
    files, settings = [Path(path) for path in paths], settings or Settings()
    with contract(source, Source) as require:
        for file in files:
            require(source.accepts(file, Context(settings)), f"accept {file.name}")
        context = Context(settings)
        found = _read(source, files, context)
        require(len(found), "find contests in its own files")
        if isinstance(found, Games):
            played = found.outcome[~np.isnan(found.outcome)]
            require(((played >= 0) & (played <= 1)).all(), "give outcomes from 0 to 1")
        else:
            _check_contests(found, require)
        require(any(stage.kept for stage in context.funnel), "count its records in context.funnel")
        again = _read(source, files, Context(settings))
        require(_same(found, again), "read the same contests each time")
        wanted = _read(source, files, Context(settings, predicting=True))
        require(len(wanted) >= len(found), "lose no contests when predicting")
        _check_damage(source, files[0], settings, require)


def _read(source: Source, files: Sequence[Path], context: Context) -> Games | list[Contest]:
    found = source.read(files, context)
    return found if isinstance(found, Games) else list(found)


def _same(first: Games | list[Contest], second: Games | list[Contest]) -> bool:
    if isinstance(first, Games) and isinstance(second, Games):
        return first.to_frame().equals(second.to_frame())
    # By their text, so that NaN in `extra` equals itself.
    return repr(first) == repr(second)


def _check_contests(contests: list[Contest], require: Require) -> None:
    for contest in contests:
        require(isinstance(contest, Contest), "yield pairrank.Contest records")
        require(isinstance(contest.id, str) and contest.id, "give each contest an id, as text")
        require(contest.outcome is None or 0 <= contest.outcome <= 1, "give outcomes from 0 to 1")
        require(0 <= contest.weight < np.inf, "give finite weights that are not negative")
        require(isinstance(contest.date, dt.date | None), "give dates as datetime.date")
        names = [mention.name for mention in contest.a + contest.b]
        require(all(isinstance(name, str) for name in names), "give names as text")
    require(len({contest.id for contest in contests}) == len(contests), "give distinct ids")


def _check_damage(source: Source, file: Path, settings: Settings, require: Require) -> None:
    whole = file.read_bytes() if file.is_file() else b""
    damaged = {
        "an empty file": b"",
        "random bytes": np.random.default_rng(0).bytes(512),
        "a file of another kind": b"colour,shape\nred,round\n",
        "a file that is cut short": whole[: len(whole) // 2],
    }
    with tempfile.TemporaryDirectory() as folder:
        for number, (what, content) in enumerate(damaged.items()):
            path = Path(folder, f"{number}-{file.name}")
            path.write_bytes(content)
            try:
                if source.accepts(path, Context(settings)):
                    _read(source, [path], Context(settings))
            except PairrankError:
                continue
            except Exception as error:
                require(False, f"raise InputError for {what}, not {error!r}")
