"""Judged comparisons: reliabilities, biases, tastes and repeated votes, by simulation."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, BradleyTerry, Games
from pairrank.base.errors import SettingError


def votes(seed, slopes, each, items=30, sd=1.0, bias=0.0, taste=0.0):
    """Voter k has ``slopes[k]``, and casts ``each`` votes, or ``each[k]``."""
    random, size = np.random.default_rng(seed), len(slopes)
    truth = pd.Series(random.normal(0, sd, items), [f"m{k}" for k in range(items)])
    voter = np.repeat(np.arange(size), each)
    a = random.integers(items, size=len(voter))
    b = (a + random.integers(1, items, len(voter))) % items
    length, score = random.normal(size=len(voter)), truth.to_numpy()
    z = np.asarray(slopes)[voter] * (score[a] - score[b]) + np.broadcast_to(bias, size)[voter]
    z += np.broadcast_to(taste, size)[voter] * length
    table = {"a": truth.index[a], "b": truth.index[b], "length": 100 * length}
    table |= {"outcome": 1 * (random.random(len(z)) < expit(z)), "who": [f"v{k:04}" for k in voter]}
    return pd.DataFrame(table), truth - truth.mean()


def repeated_votes(seed, repeats=6, items=40, questions=500, spread=1.5):
    """Each pair of answers has its own merit, which all its votes share."""
    random = np.random.default_rng(seed)
    table, truth = votes(seed, [1], questions, items, sd=0.5)
    lead = truth[table["a"]].to_numpy() - truth[table["b"]].to_numpy()
    chance = np.repeat(expit(lead + random.normal(0, spread, questions)), repeats)
    table = table.loc[table.index.repeat(repeats)].reset_index(names="question")
    table["outcome"] = 1 * (random.random(len(table)) < chance)
    table["who"] = random.integers(50, size=len(table))
    # Over many questions, that merit flattens the curve by this factor.
    slope = expit(random.normal(0.5, spread, 100_000)).mean()
    return table, truth * np.log(slope / (1 - slope)) / 0.5


def coverage(fit, truth):
    ranking = fit.ranking().set_index("entity")
    return truth[ranking.index].between(ranking["low"], ranking["high"]).mean()


@pytest.fixture(scope="module")
def panel():
    slopes = [1] * 12 + [0] * 6 + [-1] * 2
    bias, taste = np.eye(20)[12] * 2, np.eye(20)[0]
    table, truth = votes(0, slopes, 200, bias=bias, taste=taste)
    return table, truth, AHPI(voter="who", covariates="length").fit(Games.from_frame(table))


def test_careless_and_contrary_voters_are_found(panel):
    voters = panel[2].voters().sort_values("voter")
    assert voters["verdict"].tolist() == [""] * 12 + ["careless"] * 6 + ["contrary"] * 2
    assert voters["reliability"].to_numpy() == pytest.approx([1] * 12 + [0] * 6 + [-1] * 2, abs=0.3)
    assert (voters["votes"] == 200).all()
    assert (voters["bias"].argmax(), voters["taste: length"].argmax()) == (12, 0)
    assert 0.004 < voters["taste: length"].max() < 0.012
    assert "6 are careless" in panel[2].voters_note()


def test_reliabilities_miss_by_one_standard_error_and_lie_in_their_intervals():
    tables = []
    for seed in range(4):
        slopes = np.append(np.zeros(8), np.random.default_rng(seed).normal(1, 0.3, 32))
        fit = AHPI(voter="who").fit(Games.from_frame(votes(seed, slopes, 100)[0]))
        tables.append(fit.voters().sort_values("voter").assign(truth=slopes))
    found = pd.concat(tables)
    assert ((found["reliability"] - found["truth"]) / found["se"]).std() == pytest.approx(
        1, abs=0.2
    )
    assert 0.9 < found["truth"].between(found["low"], found["high"]).mean() < 0.99


def test_few_votes_are_no_ground_to_accuse_the_careful():
    fit = AHPI(voter="who").fit(Games.from_frame(votes(5, [1] * 70 + [0] * 30, 25)[0]))
    is_accused = fit.voters().sort_values("voter")["verdict"].to_numpy() != ""
    assert is_accused[:70].sum() <= 2
    assert is_accused[70:].sum() >= 8


def test_random_votes_barely_move_the_scores():
    table, truth = votes(1, [1] * 10 + [0] * 15, 150)
    careful = table[table["who"] < "v0010"]
    moved = [
        (model.fit(Games.from_frame(table)).scores - model.fit(Games.from_frame(careful)).scores)
        for model in (AHPI(voter="who"), AHPI())
    ]
    assert moved[0].std() < 0.05 < 0.4 < moved[1].std()
    assert coverage(AHPI(voter="who").fit(Games.from_frame(table)), truth) >= 0.9


def test_a_busy_contrary_voter_does_not_turn_the_ranking_round():
    table, truth = votes(2, [1] * 8 + [-1], [100] * 8 + [2000])
    fit = AHPI(voter="who").fit(Games.from_frame(table))
    assert fit.scores.corr(truth) > 0.9
    assert fit.voters()["verdict"].tolist() == ["contrary"] + [""] * 8


@pytest.mark.parametrize("sd", [0.0, 1.0])
def test_nobody_is_accused_in_a_crowd_of_equals(sd):
    fit = AHPI(voter="who").fit(Games.from_frame(votes(3, [1] * 40, 50, sd=sd)[0]))
    assert not fit.voters()["verdict"].any()


@pytest.mark.filterwarnings("ignore:There is no 'length'")
def test_forecasts_know_the_voter_and_survive_saving(panel, tmp_path):
    _, truth, fit = panel
    fit.save(tmp_path / "model.json")
    loaded, pair = pairrank.load(tmp_path), (truth.idxmax(), truth.idxmin())
    pd.testing.assert_frame_equal(loaded.voters(), fit.voters())
    pd.testing.assert_frame_equal(loaded.ranking(), fit.ranking())
    careful, careless, contrary, stranger = (
        loaded.matchup(*pair, where={"who": name}) for name in ("v0001", "v0013", "v0019", "new")
    )
    assert careful == fit.matchup(*pair, where={"who": "v0001"})
    assert contrary < 0.15 < 0.35 < careless < 0.65 < stranger < careful - 0.1
    assert fit.matchup(*pair) == pytest.approx(careful, abs=0.03)


@pytest.mark.parametrize(
    ("model", "columns"),
    [(BradleyTerry(), {}), (AHPI(valence=False), {"id": "question"}), (AHPI(voter="who"), {})],
    ids=["mode", "id", "voters"],
)
def test_repeated_votes_do_not_narrow_the_intervals(model, columns):
    made = [repeated_votes(seed) for seed in range(4, 9)]
    honest = [coverage(model.fit(Games.from_frame(t, **columns)), truth) for t, truth in made]
    blind = [
        coverage(BradleyTerry().fit(Games.from_frame(t.drop(columns="question"))), truth)
        for t, truth in made
    ]
    assert np.mean(blind) < 0.85 < 0.9 < np.mean(honest)


def test_voters_that_cannot_be_weighed():
    table = votes(4, [1], 60, items=4)[0]
    with pytest.warns(pairrank.DataWarning, match="same in every game"):
        assert AHPI(voter="who").fit(Games.from_frame(table)).voters().empty
    with pytest.raises(SettingError, match="who"):
        AHPI(voter="whom").fit(Games.from_frame(table))
    with pytest.raises(SettingError, match="voters"):
        AHPI("none", voter="who")


def test_voters_improve_forecasts_of_real_votes(real_data):
    table = pd.read_csv(real_data / "published/llmfao_lengths.csv")
    games = Games.from_frame(table, id="id")
    train, test = games.take(games.contest % 2 == 0), games.take(games.contest % 2 == 1)

    def log_loss(model):
        p = model.fit(train).predict(test)
        return -np.mean(test.outcome * np.log(p) + (1 - test.outcome) * np.log(1 - p))

    full = AHPI(voter="worker", covariates="left_chars,right_chars")
    assert log_loss(full) < log_loss(BradleyTerry()) - 0.025
