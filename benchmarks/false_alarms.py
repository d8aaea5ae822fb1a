"""How often `Fit.check` fails on games from the model, and how often it finds a real fault.

    python benchmarks/false_alarms.py [SHAPE...] [--sets N]

Each shape is simulated N times and fitted by its usual model. A line gives the share of sets in
which any check failed, and then the share for each check.
"""

from __future__ import annotations

import warnings
from collections import Counter
from functools import partial

import click
import numpy as np
import pandas as pd
from scipy.special import expit

import pairrank


def pairs(random, games, entities, skew=0.0):
    chance = np.arange(1, entities + 1) ** -float(skew)
    a, b = random.choice(entities, (2, 2 * games), p=chance / chance.sum())
    return a[a != b][:games], b[a != b][:games]


def table(a, b, outcome, **more):
    names = {"a": [f"e{k:04}" for k in a], "b": [f"e{k:04}" for k in b]}
    return pd.DataFrame({**names, "outcome": np.asarray(outcome, float), **more})


def won(random, p):
    return random.random(len(p)) < p


def plain(random, games, entities, sd=1.0, skew=0.0, luck=0.0, advantage=0.3):
    a, b = pairs(random, games, entities, skew)
    score = random.normal(0, sd, entities)
    p = luck + (1 - 2 * luck) * expit(score[a] - score[b] + advantage)
    return table(a, b, won(random, p))


def paper(random, games, entities, **more):
    seed = int(random.integers(2**31))
    return pairrank.simulate(games, entities, seed=seed, **more).games


def draws(random, games=2000, entities=20):
    a, b = pairs(random, games, entities)
    score = random.normal(0, 0.8, entities)
    p = expit(score[a] - score[b] + 0.3)
    drawn = 0.8 * np.sqrt(p * (1 - p))
    return table(a, b, np.where(won(random, drawn / (1 + drawn)), 0.5, won(random, p)))


def drifting(random, games=3000, entities=20, margins=False):
    a, b = pairs(random, games, entities)
    day = np.sort(random.integers(1460, size=games))
    score = random.normal(0, 0.7, entities) + random.normal(
        0, 0.3 / np.sqrt(365), (1460, entities)
    ).cumsum(0)
    z = score[day, a] - score[day, b] + 0.3
    dates = np.datetime64("2020-01-01") + day
    if not margins:
        return table(a, b, won(random, expit(z)), date=dates)
    margin = np.round(6 * (z + random.normal(0, 1.7, games)))
    return table(a, b, 0.5 + np.sign(margin) / 2, date=dates, score_a=70 + margin, score_b=70)


def races(random, events, entities, size):
    score = random.normal(0, 1, entities)
    orders = []
    for _ in range(events):
        field = random.choice(entities, size, replace=False)
        order = field[np.argsort(-score[field] - random.gumbel(size=size))]
        orders.append(" > ".join(f"e{k:03}" for k in order))
    return pd.DataFrame({"ranking": orders})


def counts(random, entities=25, by_winner=False):
    a, b = np.triu_indices(entities, 1)
    score = random.normal(0, 1, entities)
    games = np.ceil(random.lognormal(2.5, 1.3, len(a)))
    wins = random.binomial(games.astype(int), expit(score[a] - score[b]))
    if by_winner:
        rows = table(np.append(a, b), np.append(b, a), 1, weight=np.append(wins, games - wins))
        return rows[rows["weight"] > 0].assign(neutral=True)
    return table(a, b, wins / games, weight=games)


def weighted(random):
    return plain(random, 2000, 20).assign(weight=random.uniform(0.2, 1.8, 2000))


def prompts(random, column):
    """Five votes on each of a pair's prompts, which suits one side or the other."""
    a, b = (np.repeat(side, 5) for side in pairs(random, 900, 12))
    prompt = np.repeat(random.integers(60, size=900), 5)
    score = random.normal(0, 1, 12) + random.normal(0, 1, (60, 12))
    outcome = won(random, expit(score[prompt, a] - score[prompt, b]))
    return table(a, b, outcome, **{column: prompt})


def swiss(random, entities=200, rounds=12):
    score = random.normal(0, 1, entities)
    points = np.zeros(entities)
    played = []
    for _ in range(rounds):
        order = np.argsort(points + random.random(entities))
        a, b = random.permuted(order.reshape(-1, 2), axis=1).T
        outcome = won(random, expit(score[a] - score[b]))
        points[np.where(outcome, a, b)] += 1
        played.append(table(a, b, outcome))
    return pd.concat(played, ignore_index=True)


def star(random, games=3000, entities=50):
    a = random.integers(1, entities, games)
    return table(a, 0 * a, won(random, expit(random.normal(0, 1, entities)[a])))


def exam(random, students=400, questions=12):
    a, b = np.divmod(np.arange(students * questions), questions)
    score = random.normal(0, 1, students + questions)
    return table(a, b + students, won(random, expit(score[a] - score[b + students])))


def styles(random, games, entities, effect):
    """Each of three styles gains ``effect`` in log odds over the next."""
    a, b = pairs(random, games, entities)
    score = random.normal(0, 0.7, entities)
    edge = effect * np.array([0, 1, -1])[(a - b) % 3]
    return table(a, b, won(random, expit(score[a] - score[b] + edge)))


def upheaval(random):
    """For the last quarter of the games, everyone has a new score."""
    games = pd.concat([plain(random, 1500, 30), plain(random, 500, 30)], ignore_index=True)
    return games.assign(date=pd.date_range("2020-01-01", periods=len(games)))


def two_groups(random, links):
    a, b = pairs(random, 1000, 20)
    second = 20 * (np.arange(1000) % 2)
    a = a + second
    b = b + second
    b[:links] = (b[:links] + 20) % 40
    score = random.normal(0, 1, 40)
    return table(a, b, won(random, expit(score[a] - score[b])))


def ladder(random, games=3000, entities=60, reach=3):
    a = random.integers(entities, size=games)
    b = a + random.integers(1, reach + 1, games) * random.choice([-1, 1], games)
    a = a[(b >= 0) & (b < entities)]
    b = b[(b >= 0) & (b < entities)]
    return table(a, b, won(random, expit(0.1 * (a - b))))


AHPI = pairrank.AHPI()
DYNAMIC = pairrank.Dynamic()
BT = pairrank.BradleyTerry()
ELO = pairrank.Elo()
SOUND = {
    "three": (partial(plain, games=300, entities=3), AHPI),
    "tiny": (partial(plain, games=40, entities=10), AHPI),
    "league": (partial(plain, games=380, entities=20), AHPI),
    "rematches": (partial(plain, games=3000, entities=10), AHPI),
    "close": (partial(plain, games=3000, entities=30, sd=0.1), AHPI),
    "steep": (partial(plain, games=2000, entities=30, sd=2.5), AHPI),
    "sparse": (partial(plain, games=1000, entities=500), AHPI),
    "sparse, small": (partial(plain, games=120, entities=60), AHPI),
    "heavy-tailed": (partial(plain, games=3000, entities=600, skew=1), AHPI),
    "luck": (partial(plain, games=3000, entities=30, sd=1.8, luck=0.1), AHPI),
    "five types": (partial(paper, games=3000, entities=60), AHPI),
    "teams of two": (partial(paper, games=2000, entities=10, team_size=2), AHPI),
    "teams of five": (partial(paper, games=1500, entities=60, team_size=5), AHPI),
    "draws as halves": (draws, AHPI),
    "draws": (draws, pairrank.AHPI(draws=True)),
    "drift": (drifting, DYNAMIC),
    "drift, margins": (partial(drifting, margins=True), DYNAMIC),
    "orders of 4": (partial(races, events=400, entities=30, size=4), AHPI),
    "orders of 20": (partial(races, events=120, entities=25, size=20), AHPI),
    "counts": (counts, AHPI),
    "counts by winner": (partial(counts, by_winner=True), AHPI),
    "weights": (weighted, AHPI),
    "prompts as ids": (partial(prompts, column="id"), AHPI),
    "prompts": (partial(prompts, column="prompt"), AHPI),
    "swiss": (swiss, AHPI),
    "one opponent": (star, AHPI),
    "exam": (exam, AHPI),
    "bt": (partial(plain, games=2000, entities=30, sd=1.5, advantage=0), BT),
    "elo": (partial(plain, games=2000, entities=30), ELO),
}
FAULTY = {
    "cycle of three": (partial(styles, games=150, entities=3, effect=1.0), AHPI),
    "styles, rematches": (partial(styles, games=2000, entities=12, effect=0.5), AHPI),
    "styles, few rematches": (partial(styles, games=1500, entities=60, effect=1.2), AHPI),
    "two groups": (partial(two_groups, links=10), AHPI),
    "ladder": (ladder, AHPI),
    "no upsets": (partial(plain, games=2000, entities=30, sd=30), AHPI),
    "strengths that change": (upheaval, AHPI),
}


def failures(shape, model, seed):
    """The checks that fail on one simulated set."""
    games = shape(np.random.default_rng(seed))
    games = pairrank.Games.from_frame(games) if isinstance(games, pd.DataFrame) else games
    return [found.name for found in model.fit(games).check(top=0).findings if not found.passed]


@click.command(help=__doc__)
@click.argument("shapes", nargs=-1, type=click.Choice([*SOUND, *FAULTY]))
@click.option("--sets", default=100)
@click.option("--seed", default=0, help="Of the first set.")
def main(shapes, sets, seed):
    warnings.simplefilter("ignore", pairrank.PairrankWarning)
    for title, cases in (("From the model", SOUND), ("With a fault", FAULTY)):
        shares = []
        for name in [name for name in cases if not shapes or name in shapes]:
            found = [failures(*cases[name], seed + number) for number in range(sets)]
            shares.append(np.mean(list(map(bool, found))))
            each = Counter(check for failed in found for check in failed)
            listed = ", ".join(f"{check} {count / sets:.0%}" for check, count in each.items())
            click.echo(f"  {name:24}{shares[-1]:5.0%}  {listed}")
        if shares:
            click.echo(f"{title}: {np.mean(shares):.1%} on average, {max(shares):.0%} at most.")


if __name__ == "__main__":
    main()
