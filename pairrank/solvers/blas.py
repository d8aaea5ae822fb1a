"""Holding BLAS to one thread while any fit runs.

Some BLAS libraries have a count for each calling thread, and each fit sets its own. Others have
one for the whole process, which must stay low from the start of the first fit to the end of the
last. threadpoolctl lets only the thread that lowered such a count put it back, so a thread of
ours holds it for that time.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

_lock = threading.Lock()
_held = ExitStack()
_running = 0


@contextmanager
def without_blas_threads() -> Iterator[None]:
    """Idle BLAS threads spin after each small product, on the cores that the passes need."""
    with _shared_limit(), _limit():
        yield


@contextmanager
def _shared_limit() -> Iterator[None]:
    global _running
    with _lock:
        if _running == 0:
            _held.enter_context(_limit_in_another_thread())
        _running += 1
    try:
        yield
    finally:
        with _lock:
            _running -= 1
            if _running == 0:
                _held.close()


@contextmanager
def _limit_in_another_thread() -> Iterator[None]:
    lowered = threading.Event()
    released = threading.Event()

    def hold() -> None:
        try:
            with _limit():
                lowered.set()
                released.wait()
        finally:
            lowered.set()  # nobody waits for ever if the limit fails

    _thread_pools()  # imports belong in the caller's thread
    holder = threading.Thread(target=hold, daemon=True)
    holder.start()
    try:
        lowered.wait()
        yield
    finally:
        released.set()
        holder.join()


def _limit() -> AbstractContextManager[Any]:
    limited: AbstractContextManager[Any] = _thread_pools().limit(limits=1)
    return limited


@cache
def _thread_pools() -> Any:
    import scipy.linalg  # noqa: F401  (it has a BLAS of its own, which must be loaded to be found)

    return ThreadpoolController().select(user_api="blas")
