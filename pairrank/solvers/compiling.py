"""Compiling loops, which only large inputs repay."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, cast

#: Compiled loops multiply so many vectors at a time, in one machine instruction.
LANES = 8


@cache
def compiled(loop: Callable[..., Any]) -> Callable[..., Any]:
    """The loop as machine code that runs without the interpreter's lock."""
    import numba

    from pairrank.solvers.code_cache import CodeCache

    machine: Any = numba.njit(nogil=True, error_model="numpy")(loop)
    with suppress(RuntimeError):  # no folder to cache in
        machine._cache = CodeCache(loop)
    return cast(Callable[..., Any], machine)
