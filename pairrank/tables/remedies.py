"""Errors that know which flags would let the file be read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

import attrs

from pairrank.base.errors import InputError


@attrs.frozen(kw_only=True)
class Remedy:
    """Columns to name, by role, fields of `TableOptions` to set, and values of ``--means``.

    ``preview`` says how the first rows are then read, once that has been tried.
    """

    columns: Mapping[str, str] = attrs.field(factory=dict)
    options: Mapping[str, Any] = attrs.field(factory=dict)
    means: tuple[str, ...] = ()
    preview: str = ""

    def __or__(self, other: Remedy) -> Remedy:
        return Remedy(
            columns={**self.columns, **other.columns},
            options={**self.options, **other.options},
            means=(*self.means, *other.means),
        )


class AmbiguityError(InputError):
    """The file has several readings, or one that could be wrong. Each remedy chooses one."""

    def __init__(
        self,
        cause: str,
        file: str | PathLike[str] | None = None,
        row: int | None = None,
        remedies: Sequence[Remedy] = (),
    ) -> None:
        super().__init__(cause, file, row)
        self.remedies = list(remedies)
