"""What is known of entities before they play."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.errors import InputError
from pairrank.games import Games
from pairrank.interface.settings import TableOptions
from pairrank.tables import Table, read_table
from pairrank.terms.base import Effects, EntityTerm, Seats, Term
from pairrank.terms.columns import Columns, Entries, TermPrior

_NAME_COLUMNS = ("name", "entity")
_MISSING = frozenset(["", "na", "n/a", "nan", "null", "none", "-", "?"])


@attrs.frozen
class Traits(EntityTerm):
    """Numbers and categories that centre each entity's score, so that a newcomer has a forecast.

    A number is measured from its mean over the training entities, and a missing one is that mean.
    A category that is missing, or that no training entity has, adds nothing.

    Parameters
    ----------
    numbers, categories
        For each trait, its value by entity. `Traits.read` fills them from a table.
    flat
        Give the coefficients no prior. The first level of each category is then the base.

    Examples
    --------
    >>> players = pd.DataFrame({"name": ["Ash", "Elm"], "height": [180, 172]})
    >>> model = pairrank.AHPI(traits=pairrank.Traits.read(players))
    """

    kind = "traits"

    numbers: Mapping[str, Mapping[str, float]] = attrs.field(factory=dict, repr=False)
    categories: Mapping[str, Mapping[str, str]] = attrs.field(factory=dict, repr=False)
    flat: bool = attrs.field(default=False, kw_only=True)
    #: The mean and standard deviation of each number, and the levels of each category, in use.
    scales: Mapping[str, tuple[float, float]] = attrs.field(factory=dict, kw_only=True, repr=False)
    levels: Mapping[str, tuple[str, ...]] = attrs.field(factory=dict, kw_only=True, repr=False)

    @classmethod
    def read(cls, source: Any, options: TableOptions | None = None) -> Traits:
        """From a file or frame with a row an entity, named in ``name`` or in the first column."""
        if isinstance(source, str | os.PathLike):
            table = read_table(source, options or TableOptions(), _NAME_COLUMNS)
        else:
            is_indexed = isinstance(source, pd.DataFrame) and source.index.dtype.kind not in "iu"
            table = Table.from_frame(source.reset_index() if is_indexed else source)
        key = table.find(*_NAME_COLUMNS) or table.columns[0]
        names = list(table.texts(key))
        if (repeated := pd.Index(names).duplicated()).any():
            row = int(repeated.argmax())
            raise table.error(row, f"{names[row]!r} has two rows of traits")
        if len(table.columns) < 2:
            raise InputError("there is no trait beside the names", table.file)
        numbers = {}
        categories = {}
        for column in (column for column in table.columns if column != key):
            texts = zip(names, table.texts(column), strict=True)
            known = {name: text for name, text in texts if text.lower() not in _MISSING}
            # A column that is mostly numbers is one of numbers, and its text is an error.
            if 2 * sum(map(_is_numeric, known.values())) > len(known):
                values = zip(names, table.numbers(column).tolist(), strict=True)
                numbers[column] = {name: value for name, value in values if np.isfinite(value)}
            else:
                categories[column] = _in_one_case(known)
        return cls(numbers, categories)

    @property
    def listed(self) -> set[str]:
        """The names that have any trait."""
        return {name for by in (*self.numbers.values(), *self.categories.values()) for name in by}

    def renamed(self, entities: Mapping[str, str]) -> Traits:
        """The same traits, with these names replaced."""

        def moved(traits: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
            return {t: {entities.get(n, n): v for n, v in by.items()} for t, by in traits.items()}

        return attrs.evolve(self, numbers=moved(self.numbers), categories=moved(self.categories))

    def with_names(self, match: Callable[[Iterable[str]], Mapping[str, str]]) -> Traits:
        return self.renamed(match(self.listed))

    def learn(self, games: Games) -> Term | None:
        learned = self._learned(games)
        return learned if learned.scales or learned.levels else None

    def notes(self, games: Games) -> Sequence[str]:
        learned = self._learned(games)
        unlisted = sorted(set(games.entities) - self.listed)
        if len(unlisted) == len(games.entities):
            raise InputError(f"the traits name none of the entities, such as {unlisted[0]!r}")
        used = {*learned.scales, *learned.levels}
        notes = [
            f"The trait {trait!r} is left out: it is the same for all, or different for each."
            for trait in (*self.numbers, *self.categories)
            if trait not in used
        ]
        if unlisted:
            notes.append(f"{len(unlisted):,} entities have no traits, such as {unlisted[0]!r}.")
        return notes

    def strength(self, seats: Seats) -> Columns:
        entities = seats.games.entities
        entries = []
        keys: list[tuple[str, str]] = []
        for trait, (mean, sd) in self.scales.items():
            values = (np.array([self.numbers[trait].get(n, mean) for n in entities]) - mean) / sd
            entries.append(Entries(np.full(len(seats), len(keys)), values[seats.entity]))
            keys.append((trait, ""))
        for trait, levels in self.levels.items():
            held = [self.categories[trait].get(name, "") for name in entities]
            level = pd.Index(levels).get_indexer(pd.Index(held))[seats.entity]
            at = np.flatnonzero(level >= 0)
            entries.append(Entries(len(keys) + level[at], row=at))
            keys += [(trait, name) for name in levels]
        return Columns(pd.MultiIndex.from_tuples(keys), entries)

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(sd=np.inf if self.flat else 1.0)

    def effects(self, keys: pd.Index[Any]) -> Effects:
        units = [self.scales.get(trait, (0, 1.0))[1] for trait, _ in keys]
        return Effects([trait for trait, _ in keys], [level for _, level in keys], np.array(units))

    def _learned(self, games: Games) -> Traits:
        scales = {}
        levels = {}
        for trait, numbers in self.numbers.items():
            values = np.array([numbers[name] for name in games.entities if name in numbers])
            if len(values) and np.ptp(values):
                scales[trait] = (float(values.mean()), float(values.std()))
        for trait, categories in self.categories.items():
            held = [categories[name] for name in games.entities if name in categories]
            if 1 < len(set(held)) < len(held):
                levels[trait] = tuple(sorted(set(held))[self.flat :])
        return attrs.evolve(self, scales=scales, levels=levels)


def _in_one_case(levels: Mapping[str, str]) -> dict[str, str]:
    """Levels that differ only in case are one, in their commonest spelling."""
    spelling = {
        text.casefold(): text for text, _ in reversed(Counter(levels.values()).most_common())
    }
    return {name: spelling[text.casefold()] for name, text in levels.items()}


def _is_numeric(text: str) -> bool:
    """Whatever the decimal mark and the grouping of digits."""
    return re.fullmatch(r"[-+−]?[\d.,' ]*\d(?:[eE][-+]?\d+)?", text) is not None
