"""Scores in time, margins and next-day forecasts, on leagues whose truth is known."""

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.special import expit
from scipy.stats import norm

import pairrank
from pairrank import AHPI, DataWarning, Dynamic, Elo, Games, SettingError
from pairrank.models.inference.widening import widened
from pairrank.solvers.kalman import Filter, Sites
from pairrank.solvers.prior import FIXED, Prior


def league(seed=0, teams=40, years=5, *, kept=0.55, drift=0.3, power=0.6, sd=1.4):
    """Seasons of 20 weeks. Each summer a team keeps only some of its score."""
    random = np.random.default_rng(seed)
    score, weeks = random.normal(0, sd, teams), []
    for year in range(years):
        score = kept * score + random.normal(0, sd * np.sqrt(1 - kept**2), teams)
        for week in range(20):
            score = score + random.normal(0, drift * np.sqrt(7 / 365), teams)
            a, b = random.permutation(teams).reshape(2, -1)
            z = 0.3 + score[a] - score[b]
            lead = z + random.normal(0, 1.7, len(z))
            margin = np.sign(lead) * np.ceil(5 * np.abs(lead) ** (1 / power))
            day = np.datetime64(f"{2010 + year}-09-01") + np.timedelta64(week, "W")
            columns = {"score_a": margin.clip(0), "score_b": (-margin).clip(0), "date": day}
            columns["truth"] = norm.cdf(z / 1.7)
            weeks.append(pd.DataFrame({"a": a.astype(str), "b": b.astype(str), **columns}))
    return pd.concat(weeks, ignore_index=True), pd.Series(score, np.arange(teams).astype(str))


@pytest.fixture(scope="module")
def known():
    frame, truth = league()
    return frame, truth, Dynamic().fit(Games.from_frame(frame))


def fixture(a, b, date):
    return Games.from_frame(pd.DataFrame({"a": a, "b": b, "outcome": 0.5, "date": date}))


def test_drift_pull_and_the_margins_power_are_learned(known):
    _, truth, fit = known
    learned = fit.learned
    last_day = fit.games.date.max()
    now, next_year = (
        fit.explain(fixture(fit.entities[1:], fit.entities[0], day))[["scores", "lasting level"]]
        for day in (last_day, last_day + np.timedelta64(365, "D"))
    )
    kept = np.polyfit(now.sum(axis=1), next_year.sum(axis=1), 1)[0]
    assert kept == pytest.approx(0.55, abs=0.15)
    assert learned["off_season"] > 0.7
    assert learned["margin_power"] == pytest.approx(0.6, abs=0.2)
    assert fit.advantage["all"] == pytest.approx(0.33, abs=0.12)
    assert fit.scores.corr(truth) > AHPI().fit(fit.games).scores.corr(truth) + 0.1


def test_persistence_is_what_a_month_leaves_of_a_lead(known):
    frame, _, with_margins = known
    without = Dynamic(margins=False).fit(with_margins.games)
    days = frame["date"].max() + pd.to_timedelta([0, 30], "D")
    for fit in (with_margins, without):
        now, later = fit.explain(fixture(fit.scores.idxmax(), fit.scores.idxmin(), days))["scores"]
        expected = later / now * fit.learned.get("forecast_scale", 1)
        assert fit.learned["persistence"] == pytest.approx(expected)
        assert later < now


def test_doubt_about_the_scale_widens_the_intervals_of_those_far_from_the_mean(known):
    fit = known[2]
    errors = widened(fit.errors, fit.estimates, [], scale_se=0.2)
    lead = (fit.scores - fit.scores.mean()).to_numpy()
    assert errors.score == pytest.approx(np.hypot(fit.errors.score, 0.2 * lead))
    assert np.diag(errors.covariance) == pytest.approx(errors.score**2)


def test_the_drift_is_recovered():
    fit = Dynamic().fit(Games.from_frame(league(kept=1, drift=1.8, years=1, teams=100)[0]))
    assert fit.learned["drift_sd"] == pytest.approx(1.8, rel=0.25)


def test_scores_that_last_are_not_pulled():
    fit = Dynamic().fit(Games.from_frame(league(kept=1, drift=0, years=4, teams=20)[0]))
    assert fit.learned["pull"] < 0.15
    assert fit.learned["drift_sd"] < 0.25


@pytest.mark.parametrize("margins", [True, False])
def test_intervals_hold_todays_scores(margins):
    errors = []
    for seed in range(4):
        frame, truth = league(seed, years=2, power=1, sd=0.8)
        table = Dynamic(margins=margins).fit(Games.from_frame(frame)).ranking().set_index("entity")
        error = table["score"] - truth
        errors += [*(error - error.mean()) / table["se"]]
    assert 0.7 < np.std(errors) < 1.1


def test_errors_of_a_history_match_its_misses():
    random = np.random.default_rng(0)
    walk = random.normal(0, 1, 40) + random.normal(0, np.sqrt(7 / 365), (100, 40)).cumsum(axis=0)
    a, b = np.concatenate([random.permutation(40) for _ in walk]).reshape(-1, 2).T
    week = np.arange(len(a)) // 20
    won = random.logistic(walk[week, a] - walk[week, b]) > 0
    date = np.datetime64("2020-01-01") + week * np.timedelta64(7, "D")
    columns = {"a": a, "b": b, "outcome": won, "date": date}
    fit = Dynamic().fit(Games.from_frame(pd.DataFrame(columns)))
    score, se = np.array([fit.history(str(team))[["score", "se"]] for team in range(40)]).T
    misses = score - walk
    assert 0.75 < np.std((misses - misses.mean(axis=1, keepdims=True)) / se) < 1.15


def test_one_season_leaves_the_drift_unknown_and_the_errors_allow_for_it(monkeypatch):
    games = Games.from_frame(league(teams=12, years=1)[0])
    allowing = Dynamic().fit(games).errors.score
    monkeypatch.setattr("pairrank.models.inference.solving._NEGLIGIBLE_SE", np.inf)
    assert 1.03 < np.median(allowing / Dynamic().fit(games).errors.score) < 1.3


def test_history_is_smoothed_and_ends_at_todays_score(known):
    _, _, fit = known
    history = fit.history("7")
    assert history["date"].is_monotonic_increasing
    assert history["score"].iloc[-1] == fit.scores["7"]
    assert history["se"].iloc[-10] < history["se"].iloc[-1]


def test_an_idle_team_returns_to_the_mean_and_its_interval_widens(known):
    frame, _, _ = known
    leader = Dynamic().fit(Games.from_frame(frame[:800])).scores.idxmax()
    fit = Dynamic().fit(
        Games.from_frame(frame[(frame.index < 800) | (frame[["a", "b"]] != leader).all(axis=1)])
    )
    then, now = fit.history(leader).iloc[-1], fit.ranking().set_index("entity").loc[leader]
    assert 0 < now["score"] < then["score"] / 2
    assert now["se"] > 1.5 * then["se"]


def test_a_lead_fades_most_across_the_off_season(known):
    _, _, fit = known
    days = ["2015-01-15", "2015-03-15", "2015-09-01", "2015-11-01"]
    lead = fit.explain(fixture(fit.scores.idxmax(), fit.scores.idxmin(), days))["scores"]
    in_season, summer, autumn = np.diff(np.log(lead)) / np.diff(pd.to_datetime(days).day_of_year)
    assert summer < 2 * in_season < 0
    assert autumn == pytest.approx(in_season)


def test_matchup_predict_and_the_calculator_agree(known, tmp_path):
    frame, _, fit = known
    fit.save(tmp_path / "model.json")
    game, tables = fixture(["3"], ["9"], frame["date"].max()), fit.calculator()
    (own,), (scores,) = tables["types"], tables["entities"]
    a, b = fit.entity_index("3"), fit.entity_index("9")
    mean = scores["mean"][a] - scores["mean"][b] + own["sided"][0]
    sd = np.sqrt(scores["variance"][a] + scores["variance"][b] + own["sided"][1])
    points, masses = np.array(tables["quadrature"]).T
    grid = tables["grid"][0] + tables["grid"][1] * np.arange(len(own["win"]))
    win, margin = (masses @ np.interp(mean + sd * points, grid, own[k]) for k in ("win", "margin"))
    for one in (fit, pairrank.load(tmp_path)):
        assert one.matchup("3", "9") == one.predict(game)[0] == pytest.approx(win, abs=1e-4)
        assert one.predict_margin(game)[0] == pytest.approx(margin, abs=0.01)


def test_margins_forecast_better_and_are_expected_rightly(known):
    frame, _, fit = known
    truth = frame["truth"][frame["date"] >= "2012"].to_numpy()

    def loss(model):
        chances = model.forecast_online(fit.games, "2012-01-01")
        return -(truth * np.log(chances["win"]) + (1 - truth) * np.log(chances["loss"])).mean()

    assert loss(Dynamic()) + 0.004 < loss(Dynamic(margins=False)) < loss(Elo())
    expected, margin = fit.predict_margin(fit.games), frame["score_a"] - frame["score_b"]
    assert expected.mean() == pytest.approx(margin.mean(), rel=0.25)
    assert 0.9 < np.polyfit(expected, margin, 1)[0] < 1.3


def test_a_margin_changes_no_forecast_of_its_day_or_before():
    frame = league(teams=12, years=2)[0].sample(frac=1, random_state=0)
    day, games = np.datetime64("2011-11-03"), Games.from_frame(frame)
    # Games without points count by their outcomes, which takes the filter's other path.
    points = np.where(np.arange(len(games)) % 7, games.score_a, np.nan)
    first, second = (
        Dynamic().forecast_online(attrs.evolve(games, score_a=score_a), "2011-09-01")["win"]
        for score_a in (points, points + 30 * (games.date == day))
    )
    days = games.date[games.date >= np.datetime64("2011-09-01")]
    assert (first == second)[days <= day].all()
    assert (first != second)[days > day].all()


@pytest.mark.parametrize("model", [Dynamic(), Elo(k=20, advantage=30)], ids=lambda m: m.name)
def test_the_first_days_forecasts_are_those_of_a_fit(model):
    games = Games.from_frame(league(teams=12, years=2)[0])
    is_last = games.date == games.date.max()
    unplayed = attrs.evolve(games, outcome=np.where(is_last, np.nan, games.outcome))
    online = model.forecast_online(unplayed, games.date.max().item())["win"]
    fitted = model.fit(games.take(~is_last)).predict(games.take(is_last))
    assert online.to_numpy() == pytest.approx(fitted, abs=0.005)


def test_draws_are_an_outcome_where_there_are_many():
    frame = league(teams=12, years=2, power=1)[0]
    games = Games.from_frame(frame.assign(score_a=frame.score_a // 4, score_b=frame.score_b // 4))
    draws = Dynamic().fit(games).predict_outcomes(games)["draw"]
    assert draws.mean() == pytest.approx((games.outcome == 0.5).mean(), abs=0.04)
    assert not Dynamic(draws=False).fit(games).has_draws
    assert not Dynamic().fit(Games.from_frame(frame)).has_draws


def test_a_longer_match_is_surer():
    random = np.random.default_rng(0)
    score, (a, b) = random.normal(0, 1, 30), random.integers(0, 15, (2, 1500))
    best_of, b = random.choice([3, 5], 1500, p=[0.6, 0.4]), (a + b + 1) % 30
    won = random.random(1500) < expit((score[a] - score[b]) * np.where(best_of == 5, 1.8, 1))
    columns = {"outcome": 1 * won, "best_of": best_of, "date": pd.date_range("2020", periods=1500)}
    fit = Dynamic().fit(Games.from_frame(pd.DataFrame({"a": a, "b": b, **columns})))
    pair = fit.scores.idxmax(), fit.scores.idxmin()
    short, long = (fit.matchup(*pair, where={"best_of": sets}) for sets in (3, 5))
    assert fit.matchup(*pair) == short
    assert 1 - long < (1 - short) / 2


def test_points_that_say_nothing_or_the_opposite_are_not_used():
    games = Games.from_frame(league(teams=12, years=1)[0])
    strokes = attrs.evolve(games, score_a=games.score_b, score_b=games.score_a)
    with pytest.warns(DataWarning, match="more points won only 0%"):
        fit = Dynamic().fit(strokes)
    with pytest.raises(SettingError, match="no margins"):
        fit.predict_margin(games)
    with pytest.raises(SettingError, match="the same margin"):
        Dynamic(margins=True).fit(
            attrs.evolve(games, score_a=games.outcome, score_b=1 - games.outcome)
        )


def test_a_misprinted_score_does_bounded_harm(known):
    frame, _, fit = known
    misprinted = frame.assign(score_a=frame["score_a"].mask(frame.index == 1990, 1e6))
    moved = Dynamic().fit(Games.from_frame(misprinted)).scores - fit.scores
    assert moved.abs().max() < 2


def test_scores_in_time_need_dates():
    games = Games.from_frame(pd.DataFrame({"winner": ["A"], "loser": ["B"]}))
    with pytest.raises(pairrank.FitError, match="need dates"):
        Dynamic().fit(games)


def test_the_joint_filter_is_gaussian_conditioning():
    random, days = np.random.default_rng(0), np.repeat(np.arange(6), 2)
    pairs = np.array([random.permutation(3)[:2] for _ in days])
    used = np.zeros((12, 19))
    used[np.arange(12)[:, None], 6 * pairs + days[:, None]], used[:, 18] = [1, -1], 1
    keys = np.flatnonzero(used.any(axis=0))
    follows, design = np.diff(keys // 6, prepend=-1) == 0, used[:, keys]
    prior = Prior(
        scale=random.uniform(0.3, 1, len(keys)),
        group=np.full(len(keys), FIXED),
        widths=np.zeros(0),
        usual=np.zeros(0),
        retention=0.8 * follows,
    )
    sites = Sites(random.uniform(0.2, 2, 12), random.normal(size=12))
    joint = Filter(sparse.csr_array(design), days, prior, 1, joint=True)
    found = joint.before_each_day(prior, sites)
    for row, day in enumerate(days):
        past = design.T * (days < day)
        covariance = np.linalg.inv(prior.times(np.eye(len(keys))) + past * sites.precision @ design)
        assert found.mean[row] == pytest.approx(design[row] @ covariance @ past @ sites.shift)
        assert found.variance[row] == pytest.approx(design[row] @ covariance @ design[row])
