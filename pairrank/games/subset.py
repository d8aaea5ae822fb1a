"""``--only``: the rows, games or contests that a run is confined to."""

from __future__ import annotations

import difflib
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Ints
from pairrank.base.errors import DataWarning, SettingError, did_you_mean
from pairrank.base.names import listed
from pairrank.games.attributes import as_texts, attribute_column
from pairrank.games.record import Games
from pairrank.interface.parts import Context, Source
from pairrank.records.contests import Contest
from pairrank.records.funnel import Stage
from pairrank.tables.header import name_key
from pairrank.tables.table import Table

_STAGE = "chosen by --only"


class Subset:
    """What ``--only`` keeps: for each name, any of its values, apart from case.

    A run applies it to the type and attributes of what a source returns. A source that sets
    ``takes_only`` does so itself, which lets it leave out rows before it reads them: it passes each
    file through `rows` and then `games` or `contests`, and calls `check` after the last.

    Parameters
    ----------
    context
        The run's.

    Examples
    --------
    >>> subset = pairrank.Subset(pairrank.Context(pairrank.Settings(only="surface=clay")))
    >>> table = pairrank.Table.from_frame(pd.DataFrame({"Surface": ["Clay", "Grass"]}))
    >>> len(subset.rows(table, pairrank.Stage("read", "rows")))
    1
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._wanted: dict[str, list[str]] = defaultdict(list)
        spellings: dict[str, str] = {}
        for condition in context.settings.only or ():
            name, _, value = (part.strip() for part in condition.partition("="))
            self._wanted[spellings.setdefault(name_key(name), name)].append(value)
        self._seen: dict[str, set[str]] = defaultdict(set)
        #: The names that are no column of the present file, and the columns that it has.
        self._waiting = list(self._wanted)
        self._columns: list[str] = []

    @classmethod
    def left_by(cls, source: Source, context: Context) -> Subset:
        """What the run still has to apply to that which the source returns."""
        if getattr(source, "takes_only", False):
            context = attrs.evolve(context, settings=attrs.evolve(context.settings, only=None))
        return cls(context)

    def rows(self, table: Table, stage: Stage) -> Table:
        """The rows that meet the conditions on this table's columns. The others are counted."""
        self._columns = table.columns
        self._waiting = [name for name in self._wanted if not table.find(name)]
        for name in self._wanted:
            if column := table.find(name):
                kept = self._meeting(name, *table.coded(column))
                if not kept.all():
                    stage.drop(self._reason(name), (~kept).sum(), table.place(int(kept.argmin())))
                    table = table.take(kept)
        return table

    def games(self, games: Games) -> Games:
        """The games that meet the conditions which `rows` could not apply."""
        columns = {name_key(name): name for name in games.attributes}
        for name in self._present(["type", *games.attributes]):
            if name_key(name) == "type":
                kept = self._meeting(name, games.type, list(games.types))
            else:
                codes, texts = pd.factorize(as_texts(games.attributes[columns[name_key(name)]]))
                kept = self._meeting(name, codes, texts.tolist())
            self._count(name, kept, games.funnel.stage(_STAGE, "games"))
            games = games.take(kept)
        return games

    def contests(self, contests: Iterable[Contest]) -> Iterator[Contest]:
        """The same for contests. One that lacks an attribute has the empty value there."""
        if not self._waiting:
            yield from contests
            return
        every = list(contests)
        keys = {name_key(key): key for contest in every for key in contest.attributes}
        for name in self._present(["type", *keys.values()]) if every else ():
            key = keys.get(name_key(name))
            values = [contest.attributes.get(key) if key else contest.type for contest in every]
            codes, texts = pd.factorize(as_texts(attribute_column(values)))
            kept = self._meeting(name, codes, texts.tolist())
            self._count(name, kept, self._context.funnel.stage(_STAGE, "contests"))
            every = [every[k] for k in np.flatnonzero(kept)]
        yield from every

    def check(self) -> None:
        """Refuse a value that nothing had. A model's later files need not have each."""
        if self._wanted:  # so that a later run knows itself for one
            self._context.funnel.how_read["only"] = ", ".join(self._wanted)
        if self._context.predicting or self._context.settings.how_read:
            return
        for name, seen in self._seen.items():
            present = set(map(_compared, seen))
            for value in self._wanted[name]:
                if seen and _compared(value) not in present:
                    near = did_you_mean(difflib.get_close_matches(value, seen, n=1))
                    raise SettingError(
                        f"--only {name}={value} matches nothing.{near} The values of {name!r} are "
                        f"{listed(sorted(seen), 12)}."
                    )

    def _present(self, names: Sequence[str]) -> list[str]:
        """The waiting names, which must be among these. Fixtures may lack one."""
        known = set(map(name_key, names))
        for name in self._waiting:
            if name_key(name) not in known:
                choices = listed(list(dict.fromkeys([*self._columns, *names])), 20)
                cause = f"--only names {name!r}, which is none of {choices}."
                if not self._context.predicting:
                    is_later = bool(self._context.settings.how_read)
                    raise SettingError(cause + ' To read every row, pass --only "".' * is_later)
                warnings.warn(f"{cause} Every row is kept.", DataWarning, stacklevel=3)
        return [name for name in self._waiting if name_key(name) in known]

    def _meeting(self, name: str, codes: Ints, texts: list[str]) -> Bools:
        self._seen[name].update(texts)
        wanted = set(map(_compared, self._wanted[name]))
        return np.array([_compared(text) in wanted for text in texts], bool)[codes]

    def _count(self, name: str, kept: Bools, stage: Stage) -> None:
        """Each condition passes on what it kept, so only the last one's count stays."""
        is_first = name == self._waiting[0]
        stage.keep(kept.sum() if is_first else kept.sum() - len(kept))
        stage.drop(self._reason(name), (~kept).sum())

    def _reason(self, name: str) -> str:
        return f"{name} is not {' or '.join(map(repr, self._wanted[name]))}"


def _compared(text: str) -> str | float:
    """2020.0 is 2020, and ``civil_rights`` is ``Civil Rights``. 007 stays a name."""
    is_number = text.lstrip("-").replace(".", "", 1).isdecimal() and len(text) < 16
    if is_number and (text[0] != "0" or text[1:2] in ("", ".")):
        return float(text)
    return unicodedata.normalize("NFKC", text).casefold().replace("_", " ").removesuffix(".")
