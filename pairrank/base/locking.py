"""One run at a time in a folder. The system ends the lock with its process, however that ends."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PAUSE = 0.05
_WINDOWS_LOCK = ".pairrank.lock"


@contextmanager
def locked(folder: Path, waiting: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Wait until no other run holds the folder, and hold it. ``waiting`` is called if one does."""
    handle = _acquired(folder)
    if handle is None:
        waiting()
    while handle is None:
        time.sleep(_PAUSE)
        handle = _acquired(folder)
    try:
        yield
    finally:
        os.close(handle)


if sys.platform == "win32":

    def _acquired(folder: Path) -> int | None:
        # Windows deletes a temporary file when its handle is closed.
        try:
            return os.open(folder / _WINDOWS_LOCK, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
        except FileExistsError:
            with suppress(OSError):  # only a file that a power cut left can be opened
                os.close(os.open(folder / _WINDOWS_LOCK, os.O_RDONLY))
                (folder / _WINDOWS_LOCK).unlink()
            return None

else:
    import fcntl

    def _acquired(folder: Path) -> int | None:
        handle = os.open(folder, os.O_RDONLY)
        with suppress(OSError):  # some network drives have no locks
            try:
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                os.close(handle)
                return None
        return handle
