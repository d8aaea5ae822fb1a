"""Worker processes on this machine."""

import os
import subprocess
import sys

import loky
import pytest

from pairrank_legal.corpus.workers import INLINE, local_workers

SLIM_CONTAINER = """
import os, sys, time
sys.modules["psutil"] = None
from pairrank import PairrankError
from pairrank_legal.corpus.workers import local_workers

with local_workers(2) as workers:
    print(workers.executor.submit(len, "abc").result())
    workers.executor.submit(time.sleep, 600)
try:
    with local_workers(2) as workers:
        workers.executor.submit(os._exit, 1).result()
except PairrankError as error:
    print(error)
"""


@pytest.mark.skipif(os.name != "posix", reason="Windows has taskkill")
def test_a_run_ends_without_pgrep_and_psutil(tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", SLIM_CONTAINER],
        env=os.environ | {"PATH": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("3\nA worker died")


def test_the_setting_limits_workers_and_their_threads(monkeypatch):
    monkeypatch.setattr(loky, "cpu_count", lambda: 8)
    monkeypatch.setenv("PAIRRANK_THREADS", "1")
    with local_workers(None) as workers:
        assert workers is INLINE
    monkeypatch.setenv("PAIRRANK_THREADS", "2")
    with local_workers(None) as workers:
        assert workers.capacity() == 2
        assert workers.executor.submit(os.getenv, "PAIRRANK_THREADS").result() == "1"
