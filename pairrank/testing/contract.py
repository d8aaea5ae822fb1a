"""What the contract suites share."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout

import numpy as np
import pandas as pd

from pairrank.base.errors import PairrankWarning

Require = Callable[[object, str], None]


@contextmanager
def contract(part: object, base: type, named_by: str = "name") -> Iterator[Require]:
    """Check what all parts promise, and yield the function that checks one more promise."""

    def require(kept: object, promise: str) -> None:
        if not kept:  # not `assert`, which `python -O` would skip
            raise AssertionError(f"{type(part).__name__} must {promise}.")

    require(isinstance(part, base), f"be an instance of pairrank.{base.__name__}")
    name = getattr(part, named_by, None)
    require(isinstance(name, str) and name, f"have a {named_by}")
    quiet = warnings.catch_warnings(action="ignore", category=PairrankWarning)
    with quiet, redirect_stdout(io.StringIO()) as printed:
        yield require
    require(not printed.getvalue(), "print nothing, since standard output is for results")


def sample_frame() -> pd.DataFrame:
    """Games of two types, one a day, among six entities of which ``e5`` is far the best."""
    random, size = np.random.default_rng(0), 300
    strength = np.array([-2.5, -0.6, -0.2, 0.2, 0.6, 2.5])
    a = random.integers(6, size=size)
    b = (a + random.integers(1, 6, size=size)) % 6
    return pd.DataFrame(
        {
            "a": [f"e{k}" for k in a],
            "b": [f"e{k}" for k in b],
            "outcome": (random.logistic(strength[a] - strength[b] + 0.3) > 0).astype(float),
            "type": random.choice(["one", "two"], size),
            "date": pd.date_range("2020-01-01", periods=size),
        }
    )
