"""Anderson's acceleration of a fixed-point iteration (Walker and Ni 2011)."""

from __future__ import annotations

from collections import deque

import numpy as np

from pairrank.arrays import Floats


class Anderson:
    """Extrapolates from the last few steps, and forgets them when that makes matters worse."""

    def __init__(self, memory: int) -> None:
        self._images: deque[Floats] = deque(maxlen=memory + 1)
        self._residuals: deque[Floats] = deque(maxlen=memory + 1)
        self._last_size = np.inf

    def next(self, image: Floats, residual: Floats) -> Floats:
        """The next point, given the map's value at this one and its scaled distance from it."""
        size = float(np.sqrt((residual**2).sum()))
        if size > 2 * self._last_size:
            self._images.clear()
            self._residuals.clear()
        self._last_size = size
        self._images.append(image)
        self._residuals.append(residual)
        if len(self._images) == 1:
            return image
        changes = np.diff(self._residuals, axis=0)
        mix = np.linalg.lstsq(changes @ changes.T, changes @ residual, rcond=1e-10)[0]
        return np.asarray(image - mix @ np.diff(self._images, axis=0))
