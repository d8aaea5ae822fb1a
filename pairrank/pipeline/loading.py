"""Opening a saved fit, whose terms and likelihood may be a plugin's."""

from __future__ import annotations

import os

from pairrank.discovery.registry import Registry
from pairrank.models.fit import Fit
from pairrank.models.storage.reading import read_fields


def load(path: str | os.PathLike[str]) -> Fit:
    """Read a fit that this or any earlier release saved.

    Parameters
    ----------
    path
        A ``model.json``, or the folder that holds one.

    Returns
    -------
    The fit, with the forecasts that it had when it was saved.

    Examples
    --------
    >>> pairrank.Elo().fit(pairrank.simulate(2000, 8).games).save("model.json")
    >>> pairrank.load("model.json")
    <Fit: elo, 2,000 games, 8 entities, converged>
    """
    return Fit(**read_fields(path, _plugins_parts))


def _plugins_parts() -> object:
    registry = Registry.discover()
    return registry.terms, registry.likelihoods
