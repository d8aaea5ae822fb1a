"""Finishing orders are fitted whole, and scored pair by pair."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import log_loss

import pairrank
from pairrank import BradleyTerry, Games
from pairrank.games.entrants import as_pairs


def races(spread):
    """200 races of five among twelve runners, listed in the order of finishing."""
    generator, strength, rows = np.random.default_rng(4), np.linspace(-spread, spread, 12), []
    for race, day in enumerate(pd.date_range("2021-01-01", periods=200)):
        runners = generator.choice(12, 5, replace=False)
        order = runners[np.argsort(-strength[runners] - generator.gumbel(size=5))]
        rows += [(f"race {race}", day, f"runner {k}", n) for n, k in enumerate(order, 1)]
    return pd.DataFrame(rows, columns=["event", "date", "entrant", "place"])


def test_each_pair_of_an_event_is_scored_and_events_are_the_clusters():
    frame = races(1.5)
    comparison = pairrank.compare(Games.from_frame(frame), [BradleyTerry()])
    pairs = as_pairs(Games.from_frame(frame[800:]))
    p_a = BradleyTerry().fit(Games.from_frame(frame[:800])).predict(pairs)
    table = comparison.table.set_index("model")
    assert table["log_loss"]["bt"] == pytest.approx(log_loss(pairs.outcome, p_a))
    assert table["auc"]["win rate"] > 0.7
    assert comparison.split.test_clusters == 40
    assert "On the 400 pairs in 40 held-out contests" in comparison.verdict
    assert comparison.differences.query("other == 'base rate'")["clear"].all()


@pytest.mark.parametrize("rolling", [None, "month"])
def test_the_listed_order_gives_nothing_away(rolling):
    comparison = pairrank.compare(Games.from_frame(races(0)), [BradleyTerry()], rolling=rolling)
    assert comparison.table["log_loss"].min() > 0.68


def test_a_model_that_cannot_take_orders_is_left_out(cli):
    pairrank.write_csv(races(1.5)[:200], "races.csv")
    result = cli("compare", "races.csv")
    assert "Left out elo" in result.stderr
    assert "ahpi (default)" in result.stdout
