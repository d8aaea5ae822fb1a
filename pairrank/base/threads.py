"""How many cores to work on."""

from __future__ import annotations

import os

from pairrank.base.errors import SettingError

_SETTING = "PAIRRANK_THREADS"


def thread_count() -> int:
    """The most threads or worker processes that should be busy at once.

    Returns
    -------
    int
        The cores that CPU affinity and a container's quota leave to this process, or the
        environment variable ``PAIRRANK_THREADS`` if that is less.

    Examples
    --------
    >>> pairrank.thread_count() >= 1
    True
    """
    import loky

    cores: int = loky.cpu_count()
    asked = os.environ.get(_SETTING, "").strip()
    if not asked:
        return cores
    if not asked.isdecimal() or int(asked) < 1:
        raise SettingError(f"{_SETTING} must be a whole number of at least 1, not {asked!r}.")
    return min(cores, int(asked))
