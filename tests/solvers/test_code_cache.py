"""Compiled loops when their cache is damaged."""

import errno

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from pairrank.solvers.compiling import compiled


def doubled(number):
    return 2 * number


def runs_from_the_cache():
    loop = compiled.__wrapped__(doubled)
    assert loop(21) == 42
    return bool(loop.stats.cache_hits)


def with_one_wrong_bit(data):
    """In the machine code, where the pickle around it does not notice."""
    at = data.index(b"doubled")
    return data[:at] + b"D" + data[at + 1 :]


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))


@pytest.mark.parametrize(
    ("files", "damage"),
    [
        ("*.nbi", lambda data: b""),
        ("*.nbi", lambda data: bytes(len(data))),
        ("*.nbc", lambda data: data[: len(data) // 2]),
        ("*.nbc", with_one_wrong_bit),
    ],
)
def test_a_damaged_cache_is_replaced(tmp_path, files, damage):
    assert [runs_from_the_cache(), runs_from_the_cache()] == [False, True]
    (file,) = tmp_path.rglob(files)
    file.write_bytes(damage(file.read_bytes()))
    assert [runs_from_the_cache(), runs_from_the_cache()] == [False, True]


def test_a_damaged_cache_on_a_full_disk(tmp_path, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    runs_from_the_cache()
    next(tmp_path.rglob("*.nbi")).write_bytes(b"")
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert not runs_from_the_cache()
