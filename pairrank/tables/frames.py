"""Columns as pandas, Polars and Arrow hold them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pairrank.base.arrays import Floats, Ints
from pairrank.tables.texts import text_of


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


@runtime_checkable
class _Lazy(Protocol):
    def collect(self) -> Any: ...


#: A pandas DataFrame, or any table that speaks Arrow: those of Polars (lazy too), PyArrow, DuckDB.
Frame: TypeAlias = pd.DataFrame | _ArrowStream | _Lazy


class TakenRows(Mapping[str, "pd.Series[Any]"]):
    """Some rows of columns. A column is copied when it is first asked for, which most never are."""

    def __init__(self, cells: Mapping[str, pd.Series[Any]], rows: Ints) -> None:
        self.cells: Mapping[str, pd.Series[Any]] = cells
        self.rows: Ints = rows
        if isinstance(cells, TakenRows):
            self.cells, self.rows = cells.cells, cells.rows[rows]
        self._taken: dict[str, pd.Series[Any]] = {}

    def __getitem__(self, name: str) -> pd.Series[Any]:
        if name not in self._taken:
            column = self.cells[name]
            # Arrow joins all of a column's blocks before it takes rows, however few.
            reach = len(column) if self.rows.min(initial=0) < 0 else self.rows.max(initial=-1) + 1
            self._taken[name] = column.iloc[:reach].take(self.rows)
        return self._taken[name]

    def __contains__(self, name: object) -> bool:
        return name in self.cells

    def __iter__(self) -> Iterator[str]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)


def selected(
    cells: Mapping[str, pd.Series[Any]], names: Iterable[str]
) -> Mapping[str, pd.Series[Any]]:
    """These columns, with no hold on the others."""
    if isinstance(cells, TakenRows):
        return TakenRows(selected(cells.cells, names), cells.rows)
    return {name: cells[name] for name in names}


def as_frame(frame: Frame) -> pd.DataFrame:
    """Any table as a pandas DataFrame."""
    if isinstance(frame, pd.DataFrame):
        return frame
    table = frame.collect() if isinstance(frame, _Lazy) else frame
    if isinstance(table, pd.Series) or not hasattr(table, "__arrow_c_stream__"):
        raise TypeError(f"expected a pandas, Polars or Arrow table, not {type(frame).__name__}")
    # Polars' own export avoids the view types, which older versions of Arrow cannot convert.
    export = getattr(type(table), "to_arrow", pa.table)
    return to_pandas(flattened(export(table)))


def flattened(cells: pa.Table) -> pa.Table:
    """The table with a further column for each field of a struct, named by its dotted path."""
    position = 0
    while position < cells.num_columns:
        if pa.types.is_struct(cells.field(position).type):
            fields = cells.select([position]).flatten()
            for name, column in zip(fields.column_names, fields.columns, strict=True):
                cells = cells.append_column(name, column)
        position += 1
    return cells


def to_pandas(cells: pa.Table) -> pd.DataFrame:
    """Text stays in Arrow's memory, and whole numbers beside a null keep their digits."""

    def dtype(kind: pa.DataType) -> Any:
        if kind in (pa.string(), pa.large_string()):
            return pd.StringDtype("pyarrow", np.nan)
        return pd.ArrowDtype(kind) if pa.types.is_integer(kind) else None

    for position, field in enumerate(cells.schema):
        if pa.types.is_dictionary(field.type) and field.type.index_type != pa.int32():
            signed = pa.dictionary(pa.int32(), field.type.value_type)  # pandas has no other codes
            cells = cells.set_column(position, field.name, cells.column(position).cast(signed))
    frame: pd.DataFrame = cells.to_pandas(
        ignore_metadata=True, date_as_object=False, use_threads=False, types_mapper=dtype
    )
    return frame


def arrow_strings(cells: pd.Series[Any]) -> pa.ChunkedArray | None:
    """A column of nothing but text in Arrow's form, in which it is quickest to work on."""
    if isinstance(cells.array, pd.arrays.ArrowStringArray):
        return cells.array.__arrow_array__()
    if cells.dtype == object:
        with suppress(pa.ArrowException, UnicodeError, TypeError):
            return pa.chunked_array([pa.array(cells, pa.large_string())])
    return None


def distinct_values(cells: pd.Series[Any]) -> tuple[Ints, list[Any]]:
    """The cells as codes into a list of values, in which ``None`` is missing."""
    if len(cells) and (strings := arrow_strings(cells)) is not None:
        encoded = pc.dictionary_encode(strings, null_encoding="encode").combine_chunks()
        return encoded.indices.to_numpy(), encoded.dictionary.to_pylist()
    try:
        codes, distinct = pd.factorize(cells)
    except (TypeError, NotImplementedError):  # lists cannot be hashed
        codes, distinct = pd.factorize(pd.Series([text_of(cell) for cell in cells]))
    values = distinct.tolist()
    if len(codes) and codes.min() < 0:
        return np.where(codes < 0, len(values), codes), [*values, None]
    return codes, values


def plain_numbers(cells: pd.Series[Any]) -> Floats | None:
    """A column of text as numbers, if each cell is empty or finite and as programs write it."""
    if (strings := arrow_strings(cells)) is None:
        return None
    try:
        for part in (strings[:16], strings):  # a cast that fails still goes through every cell
            values = pc.cast(pc.if_else(pc.equal(part, ""), None, part), pa.float64())
    except pa.ArrowException:
        return None
    numbers: Floats = values.to_numpy().copy()
    return None if np.isinf(numbers).any() else numbers
