"""Judged comparisons: what voters' terms gain, whether intervals hold, and what `next` saves.

python benchmarks/judged.py llmfao FILE     llmfao's votes, with left_chars and right_chars
python benchmarks/judged.py bootstrap FILE ID     errors against a bootstrap over a column's values
python benchmarks/judged.py voters | repeats | prompts | teams | next [SEEDS]
"""

import sys
import time
import warnings

import attrs
import numpy as np
import pandas as pd
from scipy.special import expit, logit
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


def prompts(seeds="40"):
    """Each item has a merit of its own on each prompt, which all its votes there share."""
    print("items, prompts, votes on each, merit's sd | covered: bt with no id; bt, ahpi, --voter")
    shapes = [(30, 4, 600, 0.7), (30, 13, 300, 0.7), (30, 13, 300, 0.0), (30, 100, 60, 0.7)]
    for items, count, each, sd in [*shapes, (1200, 13, 4000, 0.7)]:
        noise = np.random.default_rng(0).normal(0, sd * np.sqrt(2), 10**6)
        # Over all prompts, the merits flatten the curve by this factor.
        flattening = logit(expit(0.6 + noise).mean()) / 0.6
        prompt = np.repeat(np.arange(count), each)
        rows = []
        for seed in range(int(seeds) if items < 1000 else 2):
            random = np.random.default_rng(seed)
            truth = field(random, items, 0.6)
            pairs = random_pairs(random, truth, len(prompt))
            merit = random.normal(0, sd, (count, items))
            a, b = (merit[prompt, truth.index.get_indexer(pairs[side])] for side in "ab")
            table = voted(random, truth, pairs, merit=a - b)
            table["who"] = random.integers(20, size=len(table))
            games = Games.from_frame(table.assign(id=prompt))
            fits = [BradleyTerry().fit(Games.from_frame(table))]
            fits += [model.fit(games) for model in (BradleyTerry(), AHPI(), AHPI(voter="who"))]
            rows.append([covered(fit, flattening * truth) for fit in fits])
        print(f"{items}, {count}, {each}, {sd} |", np.mean(rows, axis=0).round(3), flush=True)


def bootstrap(file, column):
    """Bradley-Terry's errors, over those of 200 refits to clusters drawn with replacement."""
    games = pairrank.read_games(file, id=column)
    random = np.random.default_rng(0)
    refits = []
    for _ in range(200):
        drawn = np.bincount(random.integers(games.n_contests, size=games.n_contests))
        times = np.append(drawn, np.zeros(games.n_contests))[games.contest]
        again = attrs.evolve(games, weight=games.weight * times, id=None).take(times > 0)
        scores = BradleyTerry().fit(again).scores
        refits.append(scores - scores.mean())
    ratios = (
        BradleyTerry().fit(games).ranking().set_index("entity")["se"] / pd.DataFrame(refits).std()
    )
    print(f"{games.n_contests} clusters | least, median and greatest ratio of errors |", end=" ")
    print(ratios.quantile([0, 0.5, 1]).round(2).tolist())


def teams(seeds="10"):
    """How often a forecast's 95 % range holds the true chance, for line-ups like those seen."""
    print(
        "players, a side, games, steady | covered | half the range, over 1.96 times the misses' sd"
    )
    for players, size, count in [(60, 5, 2000), (60, 2, 2000), (600, 2, 8000), (1500, 3, 12000)]:
        for steady in (False, True):
            rows = [_line_ups(seed, players, size, count, steady) for seed in range(int(seeds))]
            print(f"{players}, {size}, {count}, {steady} |", np.mean(rows, axis=0).round(3))


def _line_ups(seed, players, size, count, steady):
    random = np.random.default_rng(seed)
    truth = field(random, players, 1.5)
    units = np.arange(players).reshape(-1, size if steady else 1)
    chosen = [
        random.choice(len(units), 2 if steady else 2 * size, False) for _ in range(count + 500)
    ]
    seats = units[np.array(chosen)].reshape(-1, 2, size)
    z = truth.to_numpy()[seats].mean(axis=2) @ [1, -1]
    a, b = ([" | ".join(team) for team in truth.index.to_numpy()[seats[:, k]]] for k in (0, 1))
    table = pd.DataFrame({"a": a, "b": b, "outcome": 1 * (random.logistic(z) > 0), "neutral": True})
    fit = AHPI(valence=False).fit(Games.from_frame(table[:count]))
    low, high = logit(fit.predict_range(Games.from_frame(table[count:]))).to_numpy().T
    misses = z[count:] - (low + high) / 2
    return np.mean(np.abs(misses) < (high - low) / 2), np.mean(high - low) / 3.92 / misses.std()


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
    parts = {"llmfao": llmfao, "bootstrap": bootstrap, "voters": voters, "repeats": repeats}
    parts |= {"prompts": prompts, "teams": teams, "next": next_pairs}
    if len(sys.argv) < 2 or sys.argv[1] not in parts:
        sys.exit(__doc__)
    parts[sys.argv[1]](*sys.argv[2:])
