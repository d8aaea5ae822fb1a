"""How many threads run, and what a fit leaves behind."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor

import loky
import pytest
import scipy.linalg  # noqa: F401
from scipy import sparse
from threadpoolctl import threadpool_info, threadpool_limits

import pairrank
from pairrank import SettingError
from pairrank.base.threads import thread_count
from pairrank.solvers.design import Design, without_blas_threads


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


@pytest.fixture
def three_blas_threads():
    """Set from a thread that has ended, as if by the environment."""
    if not blas_threads():
        pytest.skip("this BLAS has no count of threads")

    def set_to(count):
        with ThreadPoolExecutor(1) as thread:
            thread.submit(threadpool_limits, count, "blas").result()

    before = max(blas_threads())
    set_to(3)
    if blas_threads() != {3}:
        pytest.skip("this BLAS has a count for each thread")
    yield
    set_to(before)


def test_the_first_fit_to_start_may_end_first(three_blas_threads):
    first, second = without_blas_threads(), without_blas_threads()
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
        one.submit(first.__enter__).result()
        other.submit(second.__enter__).result()
        one.submit(first.__exit__, None, None, None).result()
        meanwhile = other.submit(blas_threads).result()
        other.submit(second.__exit__, None, None, None).result()
        assert (meanwhile, blas_threads()) == ({1}, {3})


def test_fits_in_several_threads_leave_blas_as_they_found_it(three_blas_threads, games_of):
    games = games_of("A>B", "B>C", "C>A", "A>C")
    alone = threading.active_count()
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(pairrank.BradleyTerry().fit, [games] * 8))
    with pytest.raises(KeyError), without_blas_threads():
        raise KeyError
    assert blas_threads() == {3}
    assert threading.active_count() <= alone


def threads_in_a_pass():
    seen = set()
    design = Design(sparse.eye_array(40, format="csr"), is_large=True)
    design.total(lambda block: seen.add(threading.get_ident()), [])
    return len(seen)


def test_the_setting_limits_threads(monkeypatch):
    monkeypatch.setattr(loky, "cpu_count", lambda: 3)
    for setting, count in [("", 3), ("1", 1), (" 2 ", 2), ("64", 3)]:
        monkeypatch.setenv("PAIRRANK_THREADS", setting)
        assert thread_count() == count
        assert min(count, 2) <= threads_in_a_pass() <= count


@pytest.mark.parametrize("setting", ["0", "-1", "two", "1.5"])
def test_a_setting_that_is_no_count(monkeypatch, setting):
    monkeypatch.setenv("PAIRRANK_THREADS", setting)
    with pytest.raises(SettingError, match="PAIRRANK_THREADS must be"):
        thread_count()


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs CPU affinity")
def test_affinity_limits_threads():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert (thread_count(), threads_in_a_pass()) == (1, 1)
    finally:
        os.sched_setaffinity(0, allowed)
