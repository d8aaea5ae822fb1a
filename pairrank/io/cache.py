"""Where downloads and work folders go."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """The folder for downloads and work that can be made again.

    Returns
    -------
    Path
        The folder named by ``PAIRRANK_CACHE``, or else pairrank's folder in the user's cache.

    Examples
    --------
    >>> table = pairrank.cache_folder() / "datasets" / "games.csv"
    """
    return Path(os.environ.get("PAIRRANK_CACHE") or platformdirs.user_cache_dir("pairrank"))
