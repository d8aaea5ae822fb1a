"""How long work tells the user where it is. The base class is silent; the CLI draws bars."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")


class Progress:
    """Reports nothing. Subclasses override `task`.

    Examples
    --------
    >>> list(pairrank.Progress().track(["a.csv", "b.csv"], "Reading", total=2))
    ['a.csv', 'b.csv']
    """

    @contextmanager
    def task(
        self, description: str, total: float | None = None
    ) -> Iterator[Callable[[float], None]]:
        """Open a piece of work, and yield the function that advances it by an amount."""
        yield lambda amount: None

    def track(
        self, items: Iterable[T], description: str, total: float | None = None
    ) -> Iterator[T]:
        """Yield the items, advancing by one for each."""
        with self.task(description, total) as advance:
            for item in items:
                yield item
                advance(1)
