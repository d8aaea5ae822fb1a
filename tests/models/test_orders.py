"""Finishing orders, against their definition, published values and simulation."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, sparse
from scipy.special import logsumexp, softmax

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, Games
from pairrank.base.errors import FitError, SettingError
from pairrank.games.entrants import as_pairs
from pairrank.likelihoods.orders import PlackettLuce


def orders(*events):
    """Each event is a text such as "A B=C D", best first."""
    rows = [
        (f"e{number}", name, place)
        for number, text in enumerate(events)
        for place, tied in enumerate(text.split(), 1)
        for name in tied.split("=")
    ]
    return Games.from_frame(pd.DataFrame(rows, columns=["event", "entrant", "place"]))


def races(seed, entities, events, size, sd=1.0, effect=0.0):
    random = np.random.default_rng(seed)
    truth = pd.Series(random.normal(0, sd, entities), [f"n{k}" for k in range(entities)])
    who = np.array([random.choice(entities, size, replace=False) for _ in range(events)])
    load = random.normal(size=who.shape)
    pace = truth.to_numpy()[who] + effect * load + random.gumbel(size=who.shape)
    table = {
        "event": np.repeat(np.arange(events), size),
        "entrant": truth.index[who.ravel()],
        "place": (-pace).argsort().argsort().ravel() + 1,
        "load": load.ravel(),
    }
    return pd.DataFrame(table), truth


def log_probability(z, ranked):
    return sum(z[k] - logsumexp(z[k:]) for k in range(ranked))


def test_derivatives_match_finite_differences():
    z = np.random.default_rng(0).normal(0, 1.5, 11)
    observed = {"event": np.repeat([0, 1, 2], [5, 2, 4]), "ranked": np.arange(11.0) < 9}
    observed["ranked"] = observed["ranked"] * 1.0

    def at(z):
        return PlackettLuce().derivatives(z, observed, [])

    def exact(z):
        return log_probability(z[:5], 5) + log_probability(z[5:7], 2) + log_probability(z[7:], 2)

    found, hessian = at(z), -optimize.approx_fprime(z, lambda z: at(z).gradient)
    root = found.coupling.root_times(np.eye(11))
    assert found.value.sum() == pytest.approx(exact(z))
    assert found.gradient == pytest.approx(optimize.approx_fprime(z, exact), abs=1e-5)
    assert found.information == pytest.approx(np.diag(hessian), abs=1e-5)
    gram = found.coupling.gram(sparse.eye_array(11, format="csr"))
    for matrix in (found.coupling.times(np.eye(11)), root @ root.T, gram):
        assert matrix == pytest.approx(hessian, abs=1e-5)


def test_nascar(real_data):
    table = pd.read_csv(real_data / "published/nascar2002.csv")
    expected = pd.read_csv(real_data / "published/nascar2002_expected.csv", index_col="driver")
    with pytest.raises(FitError, match="never beat"):
        AHPI(prior="none").fit(Games.from_frame(table))
    fit = AHPI(prior="none").fit(Games.from_frame(table[table["driver"].isin(expected.index)]))
    gaps = np.array([fit.gap(name, "Austin Cameron") for name in expected.index])
    assert gaps == pytest.approx(expected[["score", "se"]].to_numpy(), abs=1e-4)


@pytest.mark.parametrize("prior", ["none", "logistic", "auto"])
def test_two_entrants_give_bradley_terry(prior):
    played = ["A B", "A B", "B C", "C A", "B=C", "B A"]
    rows = [(text[0], text[2], 0.5 if "=" in text else 1, True) for text in played]
    pairs = Games.from_frame(pd.DataFrame(rows, columns=["a", "b", "outcome", "neutral"]))
    expected = BradleyTerry(prior).fit(pairs).ranking()[["score", "se"]].to_numpy()
    assert AHPI(prior).fit(orders(*played)).ranking()[["score", "se"]].to_numpy() == pytest.approx(
        expected, abs=1e-6
    )
    coupled = pairrank.TermModel(
        BradleyTerry(prior).all_terms(), PlackettLuce(), integrated=prior == "auto"
    )
    found = coupled.fit(orders(*played)).ranking()[["score", "se"]].to_numpy()
    assert found == pytest.approx(expected, abs=0.05 if prior == "auto" else 1e-5)


def test_a_shared_place_is_every_order_of_its_entrants():
    rest = ["D C B A", "B D A C"]
    every = [" ".join([*first, "D"]) for first in itertools.permutations("ABC")]
    tied = BradleyTerry("none").fit(orders("A=B=C D", *rest))
    assert tied.scores.to_numpy() == pytest.approx(
        BradleyTerry("none").fit(orders(*every, *rest * 6)).scores.to_numpy(), abs=1e-6
    )


def test_the_unranked_are_behind_the_ranked_and_no_more():
    fit = BradleyTerry("none").fit(orders(*["A B=C"] * 5, *["B A=C"] * 3, *["C A=B"] * 2))
    assert softmax(fit.scores.to_numpy()) == pytest.approx([0.5, 0.3, 0.2])
    with pytest.raises(FitError, match="'C' never beat"):
        BradleyTerry("none").fit(orders("A B=C", "B A=C"))


def test_a_record_counts_events_and_first_places():
    fit = AHPI().fit(orders("A B C", "A=B C", "C A=B"))
    record = fit.ranking().set_index("entity")[["games", "wins", "draws", "losses"]]
    assert record.T.to_dict("list") == {"A": [3, 1, 1, 1], "B": [3, 0, 1, 2], "C": [3, 1, 0, 2]}
    assert (fit.n_games, fit.type_games.sum(), fit.has_orders) == (3, 3, True)


@pytest.mark.filterwarnings("ignore:There are .* groups")
@pytest.mark.parametrize(("entities", "events", "size"), [(1500, 600, 4), (600, 20, 300)])
def test_intervals_hold_on_sparse_orders(entities, events, size):
    table, truth = races(1, entities, events, size, effect=0.4)
    fit = AHPI(covariates="load").fit(Games.from_frame(table))
    ranking = fit.ranking().set_index("entity")
    truth = truth[ranking.index] - truth[ranking.index].mean()
    assert 0.92 < truth.between(ranking["low"], ranking["high"]).mean() < 0.975
    assert fit.converged
    assert fit.learned["score_sd"] == pytest.approx(1, abs=0.2)
    (effect,) = fit.effects().itertuples()
    assert abs(effect.estimate - 0.4) < 3 * effect.se < 0.2


def test_one_race_says_nothing_of_the_width():
    fit = AHPI().fit(Games.from_frame(races(0, 1000, 1, 1000)[0]))
    assert fit.learned["score_sd"] == pytest.approx(1, abs=0.2)


def test_chances_to_win_match_simulation_and_survive_saving(tmp_path):
    fit = AHPI().fit(Games.from_frame(races(2, 6, 5, 4, sd=2)[0]))
    fit.save(tmp_path / "model.json")
    with pytest.warns(pairrank.DataWarning, match="'new'"):
        forward, backward = (
            each.predict_winners(orders(text)).set_index("entrant")["p_win"]
            for each, text in ((fit, "n0 n1 n2 new"), (pairrank.load(tmp_path), "new n2 n1 n0"))
        )
    mean, variance = (part[:3] for part in fit.beliefs())
    sd = np.append(np.sqrt(variance), fit.learned["score_sd"])
    draws = np.random.default_rng(0).normal(np.append(mean, 0), sd, (100_000, 4))
    expected = softmax(draws, axis=1).mean(axis=0)
    assert forward[["n0", "n1", "n2", "new"]].to_numpy() == pytest.approx(expected, abs=0.004)
    pd.testing.assert_series_equal(forward, backward)


def test_an_entrants_covariate_moves_its_chance_to_win():
    table = races(4, 6, 60, 4, effect=1.0)[0]
    fit, race = BradleyTerry(covariates="load").fit(Games.from_frame(table)), table[:4]
    [effect] = fit.effects()["estimate"]
    assert effect == pytest.approx(1, abs=0.3)
    chances = fit.predict_winners(Games.from_frame(race)).set_index("entrant")["p_win"]
    z = fit.scores[race["entrant"]].to_numpy() + effect * race["load"].to_numpy()
    assert chances[race["entrant"]].to_numpy() == pytest.approx(softmax(z), abs=1e-6)


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
@pytest.mark.parametrize("size", [2, 5, 20, 21, 60])
def test_pairs_do_not_depend_on_the_result(size):
    table = races(3, 60, 2, size)[0]
    one, other = (
        as_pairs(Games.from_frame(table.assign(place=place))).to_frame()
        for place in (table["place"], size + 1 - table["place"])
    )
    assert len(one.drop_duplicates(["id", "a", "b"])) == len(one) == size * min(size - 1, 20)
    assert one[["id", "a", "b"]].equals(other[["id", "a", "b"]])
    assert (one["outcome"] == 1 - other["outcome"]).all()
    load = table.set_index([table["event"].astype(str), "entrant"])["load"]
    a, b = (load[list(zip(one["id"], one[side], strict=True))].to_numpy() for side in "ab")
    assert one["load"].to_numpy() == pytest.approx(a - b)
    assert one["weight"].sum() == pytest.approx(2)


@pytest.mark.parametrize("model", [HPI(), AHPI(draws=True), BradleyTerry(solver="em")], ids=repr)
def test_what_cannot_take_orders_says_so(model):
    with pytest.raises(SettingError, match=r"inishing orders"):
        model.fit(orders("A B C"))
