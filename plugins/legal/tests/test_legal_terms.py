"""The terms that the legal domain adds."""

import attrs
import numpy as np
import pytest

import pairrank
from pairrank import Contest, Mention
from pairrank_legal.counsel.context import context_of
from pairrank_legal.terms import legal_terms

pytestmark = pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
DEFENDANTS_WIN = {"IL": 0.95, "NY": 0.9, "TX": 0.5, "CA": 0.35}


@pytest.fixture(scope="module")
def local_games():
    """Firms keep to one state and one side, and only the state decides."""
    random, contests = np.random.default_rng(0), []

    def counsel(side, state):
        firm = f"{side} {state} {random.integers(8)}"
        lawyers = tuple(f"{firm} {n}" for n in random.choice(6, random.integers(1, 4), False))
        return [Mention(firm, "firm", members=lawyers, attributes=(("state", state),))]

    for n, state in enumerate(list(DEFENDANTS_WIN) * 400):
        a, b = counsel("defence", state), counsel("claims", state)
        won = float(random.random() < DEFENDANTS_WIN[state])
        attributes = context_of(a, b) | {"state": state, "origin": str(won), "ending": str(won)}
        type_ = str(random.choice(["labor", "torts"]))
        contests.append(Contest(str(n), a, b, won, type=type_, attributes=attributes))
    return pairrank.games_from_contests(contests)


@pytest.fixture(scope="module")
def fit(local_games):
    return pairrank.AHPI(valence=False, terms=legal_terms()).fit(local_games)


def standing_out(fit):
    ranking = fit.ranking()
    return ((ranking["low"] > 0) | (ranking["high"] < 0)).sum()


def test_a_friendly_state_is_not_taken_for_skill(fit, local_games):
    assert standing_out(pairrank.AHPI(valence=False, pools=False).fit(local_games)) > 15
    assert standing_out(fit) <= 1


def test_nothing_that_is_known_only_afterwards_enters_a_forecast(fit):
    assert {"state", "plaintiff_lawyers"} <= fit.attributes.keys()
    assert not {"origin", "ending", "url", "title", "docket"} & fit.attributes.keys()


def test_bare_names_average_over_the_context(fit, local_games):
    bare = attrs.evolve(local_games, attributes={}, mentions=None)
    assert fit.predict(bare).mean() == pytest.approx(local_games.outcome.mean(), abs=0.02)


def test_no_names_keeps_the_context_alone():
    names = pairrank.AHPI(terms=legal_terms()).without_names().settings()["terms"]
    assert {"state", "judge"} <= set(names)
    assert not {"scores", "lawyers", "scores by type", "earlier meetings"} & set(names)
