"""Compiling loops, which only large inputs repay."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

#: Compiled loops multiply so many vectors at a time, in one machine instruction.
LANES = 8


@cache
def compiled(loop: Callable[..., Any]) -> Callable[..., Any]:
    """The loop as machine code that runs without the interpreter's lock."""
    import numba

    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        machine: Callable[..., Any] = numba.njit(cache=True, **options)(loop)
    except RuntimeError:  # no folder to cache in
        machine = numba.njit(**options)(loop)
    return machine
