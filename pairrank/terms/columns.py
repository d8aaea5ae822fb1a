"""What a term hands to inference: sparse columns with keys, and their prior."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd
from scipy import sparse

from pairrank.base.arrays import Floats, Ints


@attrs.frozen(eq=False)
class Entries:
    """Row ``row[i]`` gains ``value[i]`` times the coefficient at place ``key[i]`` of the keys.

    Parameters
    ----------
    key
        Each entry's place among the keys.
    value
        One number, or one for each entry.
    row
        Each entry's row. Without it there is one entry for each row, in order.

    Examples
    --------
    >>> entries = pairrank.Entries(np.array([0, 1, 0]), 0.5)
    """

    key: Ints
    value: Any = 1.0
    row: Ints | None = None


@attrs.frozen(eq=False)
class Columns:
    """A term's part of the design matrix.

    Parameters
    ----------
    keys
        A distinct name for each coefficient.
    entries
        The rows that use them.

    Examples
    --------
    >>> entries = [pairrank.Entries(np.array([1, 0]), 0.5)]
    >>> pairrank.Columns(pd.Index(["clay", "grass"]), entries).matrix(2).toarray()
    array([[0. , 0.5],
           [0.5, 0. ]])
    """

    keys: pd.Index[Any]
    entries: Sequence[Entries]

    @classmethod
    def of_levels(cls, levels: Sequence[Any], value: Any = 1.0, row: Ints | None = None) -> Columns:
        """Columns with one entry a level.

        Parameters
        ----------
        levels
            An array of texts for each part of a key.
        value, row
            As for `Entries`.

        Returns
        -------
        Columns whose keys are the distinct levels, in order.

        Examples
        --------
        >>> pairrank.Columns.of_levels([["clay", "grass", "clay"]]).keys.tolist()
        ['clay', 'grass']
        """
        parts = [pd.factorize(np.asarray(part, object), sort=True) for part in levels]
        keys, key = composite_keys([names for _, names in parts], [codes for codes, _ in parts])
        return cls(keys, [Entries(key, value, row)])

    def matrix(self, n_rows: int) -> Any:
        """The columns as a SciPy CSR array."""
        return stacked([self], n_rows)


def composite_keys(names: Sequence[Any], codes: Sequence[Ints]) -> tuple[pd.Index[Any], Ints]:
    """The combinations of codes that occur, as sorted keys, and each row's place among them."""
    levels = [pd.Index(part, dtype=getattr(part, "dtype", object)) for part in names]
    shape = [max(len(level), 1) for level in levels]
    used, place = np.unique(np.ravel_multi_index(tuple(codes), shape), return_inverse=True)
    if len(levels) == 1:
        return levels[0][used], place
    parts: Any = np.unravel_index(used, shape)
    return pd.MultiIndex(levels, parts, verify_integrity=False), place


def stacked(parts: Sequence[Columns], n_rows: int, dtype: Any = float) -> Any:
    """Several terms' columns side by side, as a SciPy CSR array."""
    starts = np.cumsum([0, *(len(part.keys) for part in parts)]).tolist()
    entries = [(one, starts[k]) for k, part in enumerate(parts) for one in part.entries]
    shape = (n_rows, starts[-1])
    if all(one.row is None for one, _ in entries):
        columns = np.empty((n_rows, len(entries)), np.int32)
        values = np.empty(columns.shape, dtype)
        for slot, (one, start) in enumerate(entries):
            np.add(one.key, start, out=columns[:, slot], casting="unsafe")
            values[:, slot] = one.value
        ends = np.arange(n_rows + 1, dtype=np.int32) * np.int32(len(entries))
        matrix = sparse.csr_array((values.ravel(), columns.ravel(), ends), shape)
        if not any(_repeats_a_key(part) for part in parts):
            return matrix
    else:
        rows = [np.arange(n_rows) if one.row is None else one.row for one, _ in entries]
        numbers = [np.broadcast_to(one.value, len(one.key)) for one, _ in entries]
        at = [np.concatenate(p).astype(np.int32) for p in (rows, [e.key + s for e, s in entries])]
        matrix = sparse.csr_array((np.concatenate(numbers, dtype=dtype), (at[0], at[1])), shape)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix


def _repeats_a_key(part: Columns) -> bool:
    keys = [one.key for one in part.entries]
    return any((key == other).any() for n, key in enumerate(keys) for other in keys[:n])


@attrs.frozen(eq=False, kw_only=True)
class TermPrior:
    """A normal prior for a term's coefficients, centred on zero.

    Parameters
    ----------
    sd
        The standard deviation, of all or of each. Infinite is flat.
    widths
        Factors of ``sd`` that are learned from the games: each one's name and usual value.
    group
        Which of the widths applies, to all or to each. -1 is none.
    retention
        Makes chains: each coefficient is this share of the one before it, plus its own normal.
    within
        For each coefficient, the entity whose own score is in all of its rows.
        Knowing this, inference does not credit the games with pinning down both.
    common
        The place among the keys of a coefficient that is in every row of the others, likewise.
    logistic
        Use the standard logistic distribution instead. Only a fit of the mode can.

    Examples
    --------
    >>> float(pairrank.TermPrior(widths={"weekday_sd": 0.3}).variance({"weekday_sd": 0.5}))
    0.25
    """

    sd: Any = 1.0
    widths: Mapping[str, float] = attrs.field(factory=dict)
    group: Any = 0
    retention: Floats | None = None
    within: pd.Index[Any] | None = None
    common: int | None = None
    logistic: bool = False

    def variance(self, learned: Mapping[str, float]) -> Any:
        """Of each coefficient's own normal, given the learned widths."""
        widths = [learned.get(name, usual) for name, usual in self.widths.items()]
        return (self.sd * np.array([*widths, 1.0])[self.group if widths else -1]) ** 2
