"""Worker processes on this machine, which never outlive the main one."""

from __future__ import annotations

import os
import signal
import threading
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

import loky
from loky.backend.context import LokyContext
from loky.backend.process import LokyProcess

from pairrank import thread_count


class _Process(LokyProcess):  # type: ignore[misc]
    """Without psutil and pgrep, loky falls back on `kill`, which its own processes lack."""

    def kill(self) -> None:
        self.terminate()


class _Context(LokyContext):  # type: ignore[misc]
    Process = _Process


@contextmanager
def process_pool(count: int, idle_seconds: float | None = None) -> Iterator[Executor]:
    """So many processes, which share the cores. Each ends after ``idle_seconds`` without work."""
    # The fallback cannot reach a worker's own children, and ours have none.
    warnings.filterwarnings("ignore", "Failed to kill subprocesses", module="loky")
    share = str(max(1, thread_count() // count))
    pool = loky.ProcessPoolExecutor(
        count,
        context=_Context(),
        timeout=idle_seconds,
        env={"OMP_NUM_THREADS": share, "PAIRRANK_THREADS": share},
        initializer=_follow,
        initargs=[os.getpid()],
    )
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the main process, and do not outlive it if it is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # elsewhere a launcher may stand between the two
        threading.Thread(target=watch, daemon=True).start()
