"""What must hold for any games."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pairrank import AHPI, HPI, BradleyTerry, Dynamic, Elo, Games

pytestmark = [
    pytest.mark.filterwarnings("ignore::pairrank.DataWarning"),
    pytest.mark.filterwarnings("error::pairrank.ConvergenceWarning", "error::RuntimeWarning"),
    pytest.mark.parametrize(
        "model",
        [BradleyTerry(), HPI(), AHPI("logistic"), AHPI(), Elo(), Dynamic(draws=True)],
        ids=repr,
    ),
]
few = settings(max_examples=15)
NAMES = list("ABCDEF")


@st.composite
def frames(draw):
    rows = []
    for day in range(draw(st.integers(1, 25))):
        first, second, third = draw(st.permutations(NAMES))[:3]
        rows.append(
            {
                "a": draw(st.sampled_from([first, first, f"{first} | {third}"])),
                "b": second,
                "outcome": draw(st.sampled_from([0, 1, 1, 0.5, 0.25])),
                "type": draw(st.sampled_from(["x", "y"])),
                "neutral": draw(st.booleans()),
                "date": pd.Timestamp("2020-01-01") + pd.Timedelta(days=25 * day),
            }
        )
    return pd.DataFrame(rows)


def fitted(model, frame):
    return model.fit(Games.from_frame(frame))


def assert_same(first, second, names=None):
    for column in ("score", "se"):
        one, other = (fit.ranking().set_index("entity")[column] for fit in (first, second))
        assert dict(one.rename(names or {})) == pytest.approx(dict(other), abs=2e-3, nan_ok=True)
    assert first.valence == pytest.approx(second.valence, abs=2e-3)


@few
@given(frames())
def test_swapping_sides_negates_the_advantage(model, frame):
    swapped = frame.assign(a=frame["b"], b=frame["a"], outcome=1 - frame["outcome"])
    first, second = fitted(model, frame), fitted(model, swapped)
    assert_same(first, second)
    assert first.advantage == pytest.approx(
        {t: -value for t, value in second.advantage.items()}, abs=2e-3
    )


@few
@given(frames(), st.integers(0, 99))
def test_row_order_changes_nothing(model, frame, seed):
    assert_same(fitted(model, frame), fitted(model, frame.sample(frac=1, random_state=seed)))


@few
@given(frames())
def test_a_weight_of_two_is_the_row_twice(model, frame):
    weights = 1 + np.arange(len(frame)) % 2
    weighted = fitted(model, frame.assign(weight=weights))
    repeated = fitted(model, frame.loc[frame.index.repeat(weights)])
    assert_same(weighted, repeated)
    assert weighted.record == pytest.approx(repeated.record)


@few
@given(frames(), st.permutations(NAMES))
def test_names_are_only_labels(model, frame, others):
    names = dict(zip(NAMES, others, strict=True))
    renamed = frame.assign(**{s: frame[s].str.translate(str.maketrans(names)) for s in "ab"})
    assert_same(fitted(model, frame), fitted(model, renamed), names)


@few
@given(st.integers(1, 30), st.integers(0, 30), st.permutations(NAMES))
def test_the_winner_ranks_higher(model, lead, losses, names):
    winner, loser = names[:2]
    frame = pd.DataFrame({"outcome": [0, 1] * losses + [1] * lead})
    fit = fitted(model, frame.assign(a=winner, b=loser, neutral=True, date="2020-01-01"))
    assert list(fit.ranking()["entity"]) == [winner, loser]
    assert fit.scores[winner] > fit.scores[loser] + 1e-3
    assert fit.matchup(winner, loser) > 0.5
