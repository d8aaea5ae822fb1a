"""Where shards run: in this process, on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager
from functools import partial
from typing import Any, ParamSpec, TypeVar

import attrs

from pairrank import PairrankError, SettingError, thread_count
from pairrank_legal.corpus.code import code_digest

P = ParamSpec("P")
T = TypeVar("T")

CONNECT_SECONDS = 10
_GO_ON = "Finished shards are kept: run again to go on."


@attrs.frozen
class Workers:
    """An executor, and how many shards it can work on at the moment."""

    executor: Executor
    capacity: Callable[[], int]


class _Inline(Executor):
    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        future: Future[T] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


INLINE = Workers(_Inline(), lambda: 1)


@contextmanager
def local_workers(count: int | None) -> Iterator[Workers]:
    """A process for each core, or ``count`` of them."""
    count = count or thread_count()
    if count == 1:
        yield INLINE
        return
    from pairrank_legal.processes import process_pool

    try:
        with process_pool(count) as pool:
            yield Workers(pool, lambda: count)
    except BrokenExecutor:
        raise PairrankError(
            f"A worker died. If memory ran out, use fewer --workers. {_GO_ON}"
        ) from None


@attrs.frozen
class _SameCode(Executor):
    """Runs a task only on a worker with this code, under whose name its result will be stored.

    Workers can join at any time, so each task checks for itself.
    """

    _cluster: Executor

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        import cloudpickle  # type: ignore[import-untyped]

        expected = code_digest()

        # A local function travels whole, and the call stays packed until the check has passed.
        # So the check also runs on a worker that has another release of pairrank, or none.
        def checked(call: bytes) -> T:
            import pickle

            import distributed

            try:
                from pairrank_legal.corpus.code import code_digest as theirs

                same = theirs() == expected
            except ImportError:
                same = False
            if not same:
                worker = distributed.get_worker().address
                raise ImportError(f"Install this version of pairrank on the worker at {worker}.")
            result: T = pickle.loads(call)()
            return result

        return self._cluster.submit(checked, cloudpickle.dumps(partial(fn, *args, **kwargs)))


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """The workers of a running Dask cluster, which itself redoes the shards of one that dies."""
    try:
        import distributed
        from distributed.comm.core import CommClosedError
    except ImportError:
        raise SettingError(
            '--scheduler needs Dask. In pairrank\'s folder, run: pip install ".[cluster]"'
        ) from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SettingError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            executor = _SameCode(client.get_executor(pure=False))
            yield Workers(executor, lambda: sum(client.nthreads().values()) or 1)
        except ImportError as error:
            raise SettingError(f"{error} {_GO_ON}") from None
        except distributed.KilledWorker:
            raise PairrankError(
                f"One shard killed several workers, perhaps for lack of memory. {_GO_ON}"
            ) from None
        except Exception as error:
            # Dask reports a lost scheduler in several ways, depending on what it was doing.
            if client.status == "running" and not isinstance(
                error, CancelledError | CommClosedError
            ):
                raise
            raise PairrankError(f"The cluster at {address} went away. {_GO_ON}") from None
