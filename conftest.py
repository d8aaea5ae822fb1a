"""Fixtures shared by the core's tests and the plugins'."""

import os
import re
import warnings
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import settings

import pairrank
from pairrank.cli import main
from pairrank.pipeline.updating import update_files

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


@pytest.fixture(scope="session")
def games_of():
    """Games from shorthand: ``A>B`` is a win, ``A=B`` a draw, ``A+B>C`` a team's win."""

    def build(*results, **columns):
        sides = [re.split("[>=]", result.replace("+", " | ")) for result in results]
        frame = pd.DataFrame(sides, columns=["a", "b"])
        frame["outcome"] = [0.5 if "=" in result else 1.0 for result in results]
        defaults = {"neutral": True, "date": "2020-01-01"}
        return pairrank.Games.from_frame(frame.assign(**defaults | columns))

    return build


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run ``pairrank`` in an empty folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def updated(tmp_path):
    """Fit the first file, and add each further file or list of files to the model as saved."""

    def run(first, *later, **settings):
        fit = pairrank.prepare(first, **settings).fit()
        for files in later:
            fit.save(tmp_path / "updated.json")
            fit = update_files(pairrank.load(tmp_path / "updated.json"), files).fit
        return fit

    return run


@pytest.fixture
def as_one_fit(updated):
    """As ``updated``, and check the result against one fit of all the files."""

    def run(*files, **settings):
        fit = updated(*files, **settings)
        every = [file for step in files for file in (step if isinstance(step, list) else [step])]
        with warnings.catch_warnings(action="ignore"):
            whole = pairrank.prepare(every, **settings).fit()
        frames = [one.games.to_frame().drop(columns="id") for one in (fit, whole)]
        pd.testing.assert_frame_equal(*frames, check_like=True)
        assert list(fit.games.contest) == list(whole.games.contest)
        pd.testing.assert_frame_equal(fit.ranking(), whole.ranking(), atol=1e-6)
        terms = [[fitted.term for fitted in one.posterior.terms] for one in (fit, whole)]
        assert [term.name for term in terms[0]] == [term.name for term in terms[1]]
        assert (fit.about.aliases, fit.anchor) == (whole.about.aliases, whole.anchor)
        counts = [
            {s.name: (s.kept, s.dropped, s.notes) for s in one.funnel} for one in (fit, whole)
        ]
        del counts[0]["new to the model"]
        assert counts[0] == counts[1]
        return fit

    return run
