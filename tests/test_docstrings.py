"""All that is public says what it takes and returns, and has an example that runs."""

import doctest
import inspect
import io
import re
import sys
from pathlib import Path

import attrs
import click
import numpy as np
import pandas as pd
import pytest

import pairrank
import pairrank_legal
from pairrank import studies, testing
from pairrank.cli import kit

# What an example may use without importing it.
IMPORTED = {"pairrank": pairrank, "pairrank_legal": pairrank_legal, "kit": kit, "Path": Path}
IMPORTED |= {"studies": studies, "testing": testing, "attrs": attrs, "click": click}
IMPORTED |= {"np": np, "pd": pd, "__name__": __name__}


def public():
    for module in (pairrank, pairrank_legal, studies, testing, kit):
        for name in module.__all__:
            found = getattr(module, name)
            if inspect.isclass(found) or inspect.isfunction(found):
                yield name, found


def methods_of_a_fit():
    """Those that the reference lists."""
    reference = (Path(__file__).parents[1] / "docs/reference.md").read_text(encoding="utf-8")
    listed = re.findall(r"`(\w+)", reference.partition("| on a `Fit` |")[2])
    members = {name: getattr(pairrank.Fit, name, None) for name in listed}
    return {f"Fit.{name}": one for name, one in members.items() if inspect.isfunction(one)}


PUBLIC = dict(public()) | methods_of_a_fit()
EXPLAINED = [name for name in PUBLIC if not name.endswith(("Error", "Warning"))]
# Their fields are the flags of the same names, or are filled in by pairrank itself.
PARTLY_LISTED = {"Settings", "Table"}


@pytest.mark.parametrize("name", EXPLAINED)
def test_it_says_what_it_takes_and_returns(name):
    found = PUBLIC[name]
    text = found.__doc__
    entries = " ".join(re.findall(r"^[*\w, ]+(?=\n    \S)", inspect.cleandoc(text), re.MULTILINE))
    # What a term learns for itself is hidden from its repr too.
    hidden = {
        f.alias for f in getattr(found, "__attrs_attrs__", ()) if not f.repr or f.name[0] == "_"
    }
    taken = set(inspect.signature(found).parameters) - hidden - {"self", "_", "keywords"}
    assert name in PARTLY_LISTED or taken <= set(re.findall(r"\w+", entries))
    if inspect.isfunction(found) and inspect.signature(found).return_annotation != "None":
        assert "Returns\n" in text or "Yields\n" in text
    assert ">>> " in text


class Output(io.TextIOWrapper):
    """What doctest needs to catch output, for commands that write bytes as well as text."""

    def __init__(self):
        super().__init__(io.BytesIO(), "utf-8", newline="\n", write_through=True)

    def getvalue(self):
        return self.buffer.getvalue().decode()

    def truncate(self, size=None):
        self.seek(0)
        return super().truncate(0)


@pytest.fixture(scope="module")
def example_of_a_fit():
    games = pairrank.simulate(2000, 8).games
    return {"games": games, "fit": pairrank.AHPI().fit(games)}


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
@pytest.mark.parametrize("name", [name for name in PUBLIC if "." not in name])
def test_examples_print_what_is_shown(name, example_of_a_fit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Examples define terms and likelihoods, and move modules.
    for owner, registry in (
        (pairrank.Term, "kinds"),
        (pairrank.Likelihood, "kinds"),
        (sys, "meta_path"),
    ):
        monkeypatch.setattr(owner, registry, getattr(owner, registry).copy())
    monkeypatch.setattr(doctest, "_SpoofOut", Output)
    runner, report = doctest.DocTestRunner(None, False, doctest.NORMALIZE_WHITESPACE), []
    for examples in doctest.DocTestFinder().find(PUBLIC[name], name, globs=IMPORTED):
        if examples.name.startswith("Fit."):
            examples.globs |= example_of_a_fit
        runner.run(examples, out=report.append)
    assert not report, "".join(report)
