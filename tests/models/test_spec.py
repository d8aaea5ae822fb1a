"""A spec describes a model whole: it is stored, refitted, and its parts combine."""

import attrs
import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, Dynamic, Games, TermModel
from pairrank.models.rebuilding import model_of
from pairrank.testing import check_term

GAMES = pairrank.simulate(600, 8).games
IDLE = pairrank.Group("hall", optional=True)


def drifting(size, days):
    """Scores by day, of which the first rises from the bottom to the top and the last falls."""
    scores = np.tile(np.linspace(-1, 1, size), (days, 1))
    scores[:, 0] = np.linspace(-2.5, 2.5, days)
    scores[:, -1] = -scores[:, 0]
    return scores, pd.date_range("2020-01-01", periods=days, freq="7D")


@pytest.mark.parametrize(
    "model",
    [
        BradleyTerry(solver="em"),
        HPI(),
        AHPI(terms=[IDLE], likelihood="probit"),
        Dynamic(draws=True),
        TermModel([pairrank.ScoresInTime(), IDLE]),
    ],
    ids=lambda model: model.name,
)
def test_the_stored_spec_fits_the_same_model_again(tmp_path, model):
    fit = model.fit(GAMES)
    fit.save(tmp_path / "model.json")
    loaded = pairrank.load(tmp_path)
    assert loaded.spec == model.spec()
    again = model_of(loaded).fit(GAMES)
    assert again.scores.equals(fit.scores)
    assert (again.model, again.settings) == (fit.model, fit.settings)


def test_the_time_term_learns_the_same_under_any_model():
    preset = Dynamic(draws=False)
    by_preset = preset.fit(GAMES).learned
    by_terms = TermModel(preset.all_terms(), pairrank.Outcomes()).fit(GAMES).learned
    for name in ("drift_sd", "pull", "score_sd"):
        assert by_terms[name] == pytest.approx(by_preset[name])


def test_time_combines_with_finishing_orders():
    random = np.random.default_rng(0)
    scores, dates = drifting(8, 120)
    orders = np.argsort(-(scores + random.gumbel(size=scores.shape)), axis=1)
    rankings = [" > ".join(f"e{k}" for k in order) for order in orders]
    fit = Dynamic().fit(pd.DataFrame({"ranking": rankings, "date": dates}))
    assert fit.has_orders
    assert (fit.scores.idxmax(), fit.scores.idxmin()) == ("e0", "e7")
    assert fit.history("e0")["score"].iloc[0] < -1


def test_time_combines_with_voters():
    random = np.random.default_rng(0)
    scores, dates = drifting(8, 100)
    day, voter = random.integers(100, size=3000), random.integers(10, size=3000)
    a = random.integers(8, size=3000)
    b = (a + random.integers(1, 8, size=3000)) % 8
    lead = np.where(voter == 0, -1, 1) * (scores[day, a] - scores[day, b])
    votes = {"a": a, "b": b, "outcome": 1.0 * (random.logistic(lead) > 0), "date": dates[day]}
    fit = Dynamic(voter="judge").fit(pd.DataFrame(votes).assign(judge=voter))
    assert (fit.scores.idxmax(), fit.scores.idxmin()) == ("0", "7")
    assert fit.voters()["verdict"].tolist() == ["contrary", *[""] * 9]


@pytest.mark.parametrize("model", [AHPI(), pairrank.Elo()], ids=lambda model: model.name)
def test_a_model_takes_a_data_frame(model):
    assert model.fit(GAMES.to_frame()).scores.equals(
        model.fit(Games.from_frame(GAMES.to_frame())).scores
    )


def test_a_term_that_reads_an_undeclared_attribute_is_told_so(monkeypatch):
    monkeypatch.setattr(pairrank.Term, "kinds", dict(pairrank.Term.kinds))

    @attrs.frozen
    class Venue(pairrank.Term):
        kind = "venue"

        def columns(self, games):
            return pairrank.Columns.of_levels([games.attributes["venue"]])

        def prior(self, keys):
            return pairrank.TermPrior()

    with pytest.raises(AssertionError, match="list 'venue' in its `attributes`"):
        check_term(Venue())


@pytest.mark.parametrize("field", ["defaults", "term_defaults"])
def test_a_domains_misspelt_setting_is_an_error(tmp_path, field):
    class Plugin:
        @pairrank.hookimpl
        def pairrank_domain(self):
            return type("Typo", (pairrank.Domain,), {"name": "typo", field: {"valance": False}})()

    pairrank.write_csv(GAMES.to_frame(), tmp_path / "games.csv")
    registry = pairrank.Registry([Plugin()])
    with pytest.raises(pairrank.SettingError, match="Did you mean 'valence'"):
        pairrank.prepare(tmp_path / "games.csv", "typo", registry=registry).fit()
