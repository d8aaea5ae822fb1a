"""Do the default model's intervals hold? Outcomes are simulated from known values.

    python benchmarks/calibration.py [--cases cases_df.csv.gz] [--only WORD] [--effort 0.2]

With the public case table, the "legal" rows use its real network. Without, a generated one that is
as sparse. Scores are compared as distances from the average score, which is what intervals cover.
"""

import argparse
import warnings
from dataclasses import dataclass
from functools import cache

import attrs
import numpy as np
import pandas as pd
from scipy.special import expit

import pairrank
from pairrank.games import Sides

PAPER_ADVANTAGES = (2.03, 1.66, 0.32, 1.99, 1.90)
PAPER_VALENCES = (0.86, 0.96, 1.0, 0.96, 1.0)


@dataclass(frozen=True)
class Scenario:
    """``games`` among ``entities``, or the legal network; one type for each advantage.

    ``shape`` is who meets whom: anyone, ``tiers`` (four, ``tier_step`` apart, with ``crossing`` of
    the games between neighbours), ``star`` (all face one) or ``swiss`` (those with equal records).
    """

    name: str
    sets: int
    score_sd: float
    valence: float | tuple[float, ...] = 1.0
    advantage: tuple[float, ...] = (0.25,)
    games: int = 0
    entities: int = 0
    team_size: int = 1
    skew: float = 0.0
    draw_odds: float = 0.0
    shape: str = "anyone"
    crossing: float = 0.0
    tier_step: float = 1.0


SCENARIOS = [
    Scenario("legal", 12, 0.9, 1.0, PAPER_ADVANTAGES),
    Scenario("legal, luck", 12, 0.9, 0.9, PAPER_ADVANTAGES),
    Scenario("legal, luck, wide", 12, 1.8, 0.9, PAPER_ADVANTAGES),
    Scenario("legal, luck by type", 12, 1.8, PAPER_VALENCES, PAPER_ADVANTAGES),
    Scenario("one game an entity", 200, 1.5, games=300, entities=300),
    Scenario("close league", 200, 0.3, games=7_000, entities=32),
    Scenario("close league, luck", 100, 0.3, 0.9, games=7_000, entities=32),
    Scenario("one season", 200, 0.7, games=380, entities=20),
    Scenario("wide league", 100, 1.5, games=3_000, entities=50),
    Scenario("wide league, luck", 100, 1.5, 0.85, (0.5,), 3_000, 50),
    Scenario("types, heavy tail", 60, 1.8, PAPER_VALENCES, PAPER_ADVANTAGES, 5_000, 500, skew=1),
    Scenario("teams", 60, 1.0, games=4_000, entities=600, team_size=2),
    Scenario("teams, luck", 60, 2.0, 0.9, (1.0,), 6_000, 200, team_size=3),
    Scenario("draws", 100, 0.7, games=1_500, entities=60, draw_odds=0.8),
    Scenario("draws, sparse, luck", 40, 1.5, 0.9, (1.0,), 3_000, 800, skew=0.7, draw_odds=0.5),
    Scenario("tiers", 60, 0.5, games=4_000, entities=80, shape="tiers", crossing=0.02),
    Scenario(
        "tiers, barely linked", 60, 0.5, games=3_000, entities=80, shape="tiers", crossing=0.002
    ),
    Scenario("tiers, large", 30, 0.7, games=12_000, entities=1_200, shape="tiers", crossing=0.005),
    Scenario(
        "equal groups", 60, 0.7, games=3_000, entities=80, shape="tiers", crossing=0.02, tier_step=0
    ),
    Scenario("one opponent", 60, 0.5, games=4_000, entities=60, shape="star"),
    Scenario("swiss", 40, 1.2, games=2_400, entities=400, shape="swiss"),
    Scenario("forty types", 40, 1.0, advantage=(0.3,) * 40, games=2_000, entities=100),
    Scenario(
        "forty unlike types",
        40,
        1.0,
        advantage=tuple(np.linspace(-1, 2, 40)),
        games=2_000,
        entities=100,
    ),
]


@cache
def legal_network(cases):
    if cases is None:
        types = {f"type {k}": (1, 0, 1) for k in range(5)}
        return pairrank.simulate(18_000, 60_000, types=types, skew=0.9).games
    games = pairrank.prepare(cases, plugin="legal").games
    bare = {"kinds": {}, "attributes": {}, "series": None, "mentions": None}
    return attrs.evolve(games, **bare)


def reshaped(games, scenario, random):
    """The games with other opponents. An entity's tier is its number modulo 4."""
    size, a = len(games.entities), games.a.members
    if scenario.shape == "star":
        a, b = np.zeros_like(a), 1 + a % (size - 1)
    else:
        b = (a + 4 * random.integers(1, size // 4, len(a))) % size
        step = np.where((a % 4 == 3) | ((a % 4 > 0) & (random.random(len(a)) < 0.5)), -1, 1)
        b = b + step * (random.random(len(a)) < scenario.crossing)
    return attrs.evolve(games, a=Sides(a.astype(np.int32)), b=Sides(b.astype(np.int32)))


def swiss(games, scores, advantage, random):
    """A round a day, in which each meets a neighbour in the standings."""
    points, rounds = np.zeros(len(scores)), []
    for _ in range(2 * len(games) // len(scores)):
        a, b = np.argsort(points + random.random(len(points))).reshape(-1, 2).T
        a, b = np.where(random.random(len(a)) < 0.5, [a, b], [b, a])
        won = random.random(len(a)) < expit(scores[a] - scores[b] + advantage)
        points[np.where(won, a, b)] += 1
        rounds.append([a, b, won])
    a, b, won = np.hstack(rounds).astype(np.int32)
    date = np.datetime64("2020-01-01") + np.arange(len(a)) // (len(scores) // 2)
    return attrs.evolve(games, a=Sides(a), b=Sides(b), outcome=won.astype(float), date=date)


def simulated(scenario, seed, cases=None):
    """Games, and the true scores, advantages and valences."""
    if scenario.games:
        types = {f"type {k}": (1, 0, 1) for k in range(len(scenario.advantage))}
        shape = {"team_size": scenario.team_size, "skew": scenario.skew, "types": types}
        games = pairrank.simulate(scenario.games, scenario.entities, seed=seed, **shape).games
    else:
        games = legal_network(cases)
    random = np.random.default_rng([1, seed])
    scores = random.normal(0, scenario.score_sd, len(games.entities))
    advantage = np.array(scenario.advantage)
    valence = np.broadcast_to(scenario.valence, len(advantage))
    if scenario.shape == "swiss":
        return (
            swiss(games, scores, advantage[0], random),
            pd.Series(scores, games.entities),
            advantage,
            valence,
        )
    if scenario.shape != "anyone":
        games = reshaped(games, scenario, random)
    if scenario.shape == "tiers":
        scores += scenario.tier_step * (np.arange(len(scores)) % 4)
    lead = games.a.mean(scores[games.a.members]) - games.b.mean(scores[games.b.members])
    favoured, q = expit(lead + advantage[games.type]), valence[games.type]
    p = q * favoured + (1 - q) * (1 - favoured)
    draw_odds = scenario.draw_odds * np.sqrt(p * (1 - p))
    drawn = random.random(len(p)) < draw_odds / (1 + draw_odds)
    outcome = np.where(drawn, 0.5, random.random(len(p)) < p)
    return (
        attrs.evolve(games, outcome=outcome),
        pd.Series(scores, games.entities),
        advantage,
        valence,
    )


def one_set(scenario, seed, cases=None):
    games, scores, advantage, valence = simulated(scenario, seed, cases)
    with warnings.catch_warnings(action="ignore", category=pairrank.PairrankWarning):
        fit = pairrank.AHPI(draws=scenario.draw_odds > 0).fit(games)
    ranking, types = fit.ranking(), fit.parameters()
    truth = scores[ranking["entity"]].to_numpy()
    truth = truth - truth.mean() + ranking["score"].mean()
    true_rank = pd.Series(truth).rank(ascending=False)
    contenders = int((ranking["p_best"].cumsum() < 0.9).sum()) + 1

    def holds(name, value):
        return ((types[f"{name}_low"] <= value) & (value <= types[f"{name}_high"])).mean()

    return {
        "scores": ((ranking["low"] < truth) & (truth < ranking["high"])).mean(),
        "advantages": holds("advantage", advantage),
        "valences": holds("valence", valence),
        "ranks": true_rank.between(ranking["rank_low"], ranking["rank_high"]).mean(),
        "the best": truth.argmax() < contenders,
        "luck used": (types["valence"] < 1).any(),
        "pools used": "pool_sd" in fit.learned,
        "sd": fit.learned["score_sd"],
        "converged": fit.converged,
    }


def study(scenario, sets, cases=None):
    """The share of intervals that hold, and other means, over so many seeded sets."""
    return pd.DataFrame([one_set(scenario, seed, cases) for seed in range(sets)]).mean()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", help="the public case table")
    parser.add_argument("--only", default="", help="run the scenarios whose names hold this")
    parser.add_argument("--effort", type=float, default=1.0, help="this share of the sets")
    arguments = parser.parse_args()
    for scenario in SCENARIOS:
        if arguments.only in scenario.name:
            sets = max(round(scenario.sets * arguments.effort), 2)
            found = study(scenario, sets, arguments.cases)
            figures = ", ".join(f"{name} {value:.3f}" for name, value in found.items())
            print(f"{scenario.name} ({sets} sets): {figures}", flush=True)


if __name__ == "__main__":
    main()
