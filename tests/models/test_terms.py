"""Every built-in term keeps the contract, and a plugin can add one."""

import json

import attrs
import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import Columns, Entries, Term, TermPrior
from pairrank.testing import check_term

NAMES = [f"e{k}" for k in range(6)]
TRAITS = pd.DataFrame({"name": NAMES, "age": [3, 1, 4, 1, 5, None], "school": list("xxyyzz")})


def with_teams_and_kinds():
    random, contests = np.random.default_rng(0), []
    for number in range(200):
        names = random.permutation(NAMES)[: random.integers(2, 5)]
        mentions = [
            pairrank.Mention(
                name, "big" if name < "e2" else "small", members=(f"{name}{number % 3}",)
            )
            for name in names.tolist()
        ]
        contests.append(pairrank.Contest(str(number), mentions[:1], mentions[1:], number % 3 == 0))
    return pairrank.games_from_contests(contests)


@pytest.mark.parametrize(
    "term",
    [
        pairrank.Scores(),
        pairrank.ScoresByType(),
        pairrank.ScoresBy("venue"),
        pairrank.Officials("venue"),
        pairrank.ScoresInTime(),
        pairrank.Advantage(),
        pairrank.Group("venue"),
        pairrank.Group("venue", by_type=True),
        pairrank.Covariate("x"),
        pairrank.Count("x"),
        pairrank.Meetings(),
        pairrank.Traits.read(TRAITS),
    ],
    ids=lambda term: term.name,
)
def test_terms(term):
    check_term(term)


@pytest.mark.parametrize("kind", [pairrank.Kinds, pairrank.TeamSize, pairrank.Members])
def test_terms_of_teams(kind):
    check_term(kind(), with_teams_and_kinds())


@attrs.frozen
class Weekend(Term):
    kind = "weekend"

    def columns(self, games):
        is_weekend = ~np.is_busday(games.date) & ~np.isnat(games.date)
        return Columns(pd.Index(["weekend"]), [Entries(np.zeros(len(games), int), is_weekend)])

    def prior(self, keys):
        return TermPrior(sd=1.0)


@attrs.frozen
class Peeking(Weekend):
    kind = "peeking"

    def columns(self, games):
        won = np.nan_to_num(games.outcome)
        return Columns(pd.Index(["won"]), [Entries(np.zeros(len(games), int), won)])


@attrs.frozen
class Counting(Weekend):
    kind = "counting"

    def columns(self, games):
        so_far = np.arange(len(games)) / 100
        return Columns(pd.Index(["row"]), [Entries(np.zeros(len(games), int), so_far)])


def test_a_term_from_outside():
    check_term(Weekend())


@pytest.mark.parametrize(("term", "promise"), [(Peeking(), "peek"), (Counting(), "by itself")])
def test_broken_terms(term, promise):
    with pytest.raises(AssertionError, match=promise):
        check_term(term)


def test_a_saved_term_is_found_in_its_plugin_or_named(tmp_path, monkeypatch):
    games = pairrank.simulate(200, 5).games
    pairrank.AHPI(terms=[Weekend()]).fit(games).save(tmp_path / "model.json")
    saved = json.loads((tmp_path / "model.json").read_text())
    assert saved["posterior"]["terms"][-1]["keys"] == ["weekend"]
    monkeypatch.delitem(Term.kinds, "weekend")
    with pytest.raises(pairrank.InputError, match="'weekend', which no installed plugin defines"):
        pairrank.load(tmp_path)

    class Plugin:
        @pairrank.hookimpl
        def pairrank_terms(self):
            Term.kinds["weekend"] = Weekend  # as importing its module would
            return [Weekend]

    monkeypatch.setattr(pairrank.Registry, "discover", lambda: pairrank.Registry([Plugin()]))
    assert list(pairrank.load(tmp_path).explain(games))[-1] == "weekend"
