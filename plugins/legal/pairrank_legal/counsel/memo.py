"""A cache for the hottest functions of one argument."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")

_MOST_ENTRIES = 1 << 18


class _Memo(dict[K, V], Generic[K, V]):
    __slots__ = ("_function",)

    def __init__(self, function: Callable[[K], V]) -> None:
        self._function = function

    def __missing__(self, key: K) -> V:
        if len(self) >= _MOST_ENTRIES:
            self.clear()
        value = self[key] = self._function(key)
        return value


def memo(function: Callable[[K], V]) -> Callable[[K], V]:
    """Like `lru_cache`, but it forgets all at once when full, which makes a look-up far cheaper."""
    return _Memo(function).__getitem__
