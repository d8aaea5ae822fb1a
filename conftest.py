"""Fixtures shared by the core's tests and the plugins'."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def real_data():
    """The folder of public data sets, which the repository does not hold."""
    folder = os.environ.get("PAIRRANK_TEST_DATA")
    if not folder:
        pytest.skip("set PAIRRANK_TEST_DATA to the folder of real data sets")
    return Path(folder).resolve()


@pytest.fixture(autouse=True, scope="session")
def _private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PAIRRANK_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
