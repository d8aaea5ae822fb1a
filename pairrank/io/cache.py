"""Where downloads and work folders go."""

import os
from pathlib import Path


def cache_folder() -> Path:
    """The folder named by ``PAIRRANK_CACHE``, or else pairrank's folder in the user's cache."""
    import pooch

    return Path(os.environ.get("PAIRRANK_CACHE") or pooch.os_cache("pairrank"))
