"""Judged comparisons: what voters' terms gain, whether intervals hold, and what `next` saves.

python benchmarks/judged.py llmfao FILE     llmfao's votes, with left_chars and right_chars
python benchmarks/judged.py voters | repeats | next [SEEDS]
"""

import sys
import time
import warnings

import numpy as np
import pandas as pd
from scipy.special import expit
from scipy.stats import kendalltau

import pairrank
from pairrank import AHPI, BradleyTerry, Games


def llmfao(file):
    """Log loss in five folds. The votes on one pair of answers stay in one fold."""
    games = pairrank.read_games(file, id="id")
    fold = np.random.default_rng(0).permutation(games.n_contests)[games.contest] % 5
    length = "left_chars,right_chars"
    reliability = [*BradleyTerry("auto").all_terms(), pairrank.Reliability("worker")]
    models = {
        "Bradley-Terry": BradleyTerry(),
        "position and length": AHPI(covariates=length),
        "reliability alone": pairrank.TermModel(reliability),
        "--voter": AHPI(voter="worker"),
        "--voter, with length": AHPI(voter="worker", covariates=length),
    }
    for name, model in models.items():
        p, won = np.zeros(len(games)), games.outcome
        for k in range(5):
            p[fold == k] = model.fit(games.take(fold != k)).predict(games.take(fold == k))
        print(f"{name} | {-np.mean(won * np.log(p) + (1 - won) * np.log(1 - p)):.4f}")


def field(random, size, sd=1.0):
    scores = random.normal(0, sd, size)
    return pd.Series(scores - scores.mean(), [f"item {k:03}" for k in range(size)])


def random_pairs(random, truth, count):
    a = random.integers(len(truth), size=count)
    b = (a + random.integers(1, len(truth), count)) % len(truth)
    return pd.DataFrame({"a": truth.index[a], "b": truth.index[b]})


def voted(random, truth, pairs, slope=1.0, merit=0.0):
    z = slope * (truth[pairs["a"]].to_numpy() - truth[pairs["b"]].to_numpy()) + merit
    return pairs.assign(outcome=1 * (random.random(len(z)) < expit(z)))


def covered(fit, truth):
    rows = fit.ranking().set_index("entity")
    return truth[rows.index].between(rows["low"], rows["high"]).mean()


def tau(fit, truth):
    return kendalltau(truth, fit.scores.reindex(truth.index, fill_value=0)).statistic


def voters(seeds="20"):
    """Thirty items. Three voters in ten answer at random."""
    print("voters x votes | found | accused wrongly | tau: plain, --voter, careful only | slope")
    print("| covered: plain, --voter, --voter up to scale")
    for count, each in [(20, 200), (100, 30), (300, 10), (2000, 2)]:
        rows, who = [], np.repeat(np.arange(count), each)
        for seed in range(int(seeds)):
            random = np.random.default_rng(seed)
            truth, is_careful = field(random, 30), who % 10 >= 3
            table = voted(random, truth, random_pairs(random, truth, len(who)), is_careful)
            games = Games.from_frame(table.assign(who=who))
            fits = [AHPI().fit(games), AHPI(voter="who").fit(games)]
            fits.append(AHPI().fit(games.take(is_careful)))
            listed = fits[1].voters()
            flagged = (listed["verdict"] != "").groupby(listed["voter"].astype(int) % 10 >= 3)
            slope = np.polyfit(truth, fits[1].scores, 1)[0]
            shares = [covered(fits[0], truth), *(covered(fits[1], k * truth) for k in (1, slope))]
            rows.append([*flagged.mean(), *(tau(fit, truth) for fit in fits), slope, *shares])
        print(f"{count} x {each} |", np.mean(rows, axis=0).round(3), flush=True)


def repeats(seeds="40"):
    """Each pair of answers has a merit of its own, of sd 1.5, which all its votes share."""
    print("pairs x votes | covered: with no question column, with one, with one and --voter")
    flattening = expit(0.5 + 1.5 * np.random.default_rng(0).normal(size=10**6)).mean()
    for questions, each in [(500, 5), (200, 20)]:
        rows, question = [], np.repeat(np.arange(questions), each)
        for seed in range(int(seeds)):
            random = np.random.default_rng(seed)
            truth = field(random, 40, 0.5)
            pairs = random_pairs(random, truth, questions).iloc[question]
            table = voted(random, truth, pairs, merit=random.normal(0, 1.5, questions)[question])
            known = table.assign(question=question, who=random.integers(50, size=len(table)))
            runs = [(AHPI(), table), (AHPI(), known), (AHPI(voter="who"), known)]
            truth *= np.log(flattening / (1 - flattening)) / 0.5
            rows.append([covered(model.fit(Games.from_frame(t)), truth) for model, t in runs])
        print(f"{questions} x {each} |", np.mean(rows, axis=0).round(3), flush=True)


def next_pairs(seeds="200"):
    """100 items of sd 1, in 20 batches of 50. The first batch has each item once."""
    model, rows = BradleyTerry(1.0), []
    for seed in range(int(seeds)):
        random = np.random.default_rng(seed)
        truth = field(random, 100)
        first = pd.DataFrame(random.permutation(truth.index).reshape(50, 2), columns=["a", "b"])
        table = first = voted(random, truth, first)
        for _ in range(19):
            pairs = model.fit(Games.from_frame(table)).next_pairs(50)
            table = pd.concat([table, voted(random, truth, pairs)])
        blind = pd.concat([first, voted(random, truth, random_pairs(random, truth, 1450))])
        tables = [table, blind[:1000], blind[:1250], blind]
        rows.append([tau(model.fit(Games.from_frame(t)), truth) for t in tables])
    print("tau: 1,000 chosen; 1,000, 1,250 and 1,500 at random |", np.mean(rows, axis=0).round(4))
    print("standard errors |", (np.std(rows, axis=0) / len(rows) ** 0.5).round(4))
    games = pairrank.simulate(100_000, 10_000).games
    (fit := model.fit(games)).ranking(top=1)
    start = time.process_time()
    fit.next_pairs(5000)
    print(f"5,000 pairs among 10,000 entities | {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    warnings.simplefilter("ignore", pairrank.DataWarning)
    parts = {"llmfao": llmfao, "voters": voters, "repeats": repeats, "next": next_pairs}
    if len(sys.argv) < 2 or sys.argv[1] not in parts:
        sys.exit(__doc__)
    parts[sys.argv[1]](*sys.argv[2:])
