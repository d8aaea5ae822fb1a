"""Finishing orders: speed beside choix, and whether intervals hold.

    pip install -e ".[bench]"
    python benchmarks/orders.py [speed] [coverage] [best-worst]

Times are CPU seconds. Each fit starts from its own form of the data: `Games`, or lists of integers.
choix's I-LSR runs as it comes, and at the loosest tolerance
that brings every score within 0.01 of the optimum.
"""

import itertools
import sys
import time
import warnings

import attrs
import numpy as np
import pandas as pd

import pairrank

ACCURACY = 0.01
# Entities, events, entrants in each, the scores' sd, and how places are recorded.
SETTINGS = [
    (8, 6, 4, 1.0, "all"),
    (30, 500, 6, 0.2, "all"),
    (87, 36, 43, 0.5, "all"),
    (1500, 600, 4, 1.0, "all"),
    (1500, 600, 4, 2.0, "all"),
    (3000, 8, 300, 1.0, "all"),
    (600, 8, 150, 1.0, "all"),
    (600, 20, 300, 2.0, "all"),
    (300, 300, 10, 1.0, "top 3"),
    (200, 60, 20, 1.0, "ties of 4"),
]


def races(seed, entities, events, size, sd):
    """A row for each finisher, best first, and the true scores."""
    random = np.random.default_rng(seed)
    truth = pd.Series(random.normal(0, sd, entities), [f"n{k:05}" for k in range(entities)])
    who = np.array([random.choice(entities, size, replace=False) for _ in range(events)])
    pace = truth.to_numpy()[who] + random.gumbel(size=who.shape)
    table = {
        "event": np.repeat(np.arange(events), size),
        "entrant": truth.index[np.take_along_axis(who, (-pace).argsort(), 1).ravel()],
        "place": np.tile(np.arange(1, size + 1), events),
    }
    return pd.DataFrame(table), truth


def timed(function, *arguments, repeats=3, **keywords):
    """The result, and the best of a few times."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = function(*arguments, **keywords)
        times.append(time.process_time() - start)
    return result, min(times)


def scores(games):
    # A copy, so that nothing that an earlier fit worked out is at hand.
    return pairrank.BradleyTerry("none").fit(attrs.evolve(games)).scores.to_numpy()


def speed():
    import choix

    print("orders x entrants, entities | pairrank: reading, fit, default fit with intervals")
    print("| choix: as it comes, at 0.01 | choix over pairrank's fit: as it comes, at 0.01")
    for entities, events, size in [(100, 100_000, 4), (1000, 100_000, 10)]:
        table, truth = races(0, entities, events, size, 1)
        games, reading = timed(pairrank.Games.from_frame, table)
        optimum, ours = timed(scores, games)
        default = timed(lambda own: pairrank.AHPI().fit(own).ranking(), games, repeats=1)[1]
        lists = truth.index.get_indexer(table["entrant"]).reshape(events, size).tolist()
        usual = timed(choix.ilsr_rankings, entities, lists, repeats=1)[1]
        for tolerance in 10.0 ** -np.arange(1, 9):
            found, loose = timed(choix.ilsr_rankings, entities, lists, tol=tolerance, repeats=2)
            if np.abs(found - found.mean() - optimum).max() < ACCURACY:
                break
        figures = f"{reading:.2f} s, {ours:.2f} s, {default:.1f} s | {usual:.1f} s, {loose:.1f} s"
        ratios = f"{usual / ours:.1f}, {loose / ours:.1f}"
        print(f"{events:,} x {size}, {entities:,} | {figures} | {ratios}", flush=True)


def coverage(seeds=20):
    print("entities, events, entrants, places | true sd | learned sd | covered")
    for entities, events, size, sd, places in SETTINGS:
        found = []
        for seed in range(seeds * (5 if entities < 20 else 1)):
            table, truth = races(seed, entities, events, size, sd)
            place = table["place"]
            recorded = {"all": place, "top 3": place.clip(upper=4), "ties of 4": (place + 3) // 4}
            fit = pairrank.AHPI().fit(
                pairrank.Games.from_frame(table.assign(place=recorded[places]))
            )
            found.append((fit.learned["score_sd"], share_covered(fit, truth)))
        learned, covered = np.mean(found, axis=0)
        setting = f"{entities}, {events}, {size}, {places}"
        print(f"{setting} | {sd} | {learned:.2f} | {covered:.1%}", flush=True)


def best_worst(seeds=10):
    print("drawn from | items in a set | covered | covered if the middle is taken for a tie")
    for model, size in itertools.product(["the sequential model", "Plackett-Luce"], [4, 6]):
        found = []
        for seed in range(seeds):
            table, truth = races(seed, 60, 600, size, 1.0)
            shown = table["entrant"].to_numpy().reshape(-1, size)
            worst = np.full(len(shown), size - 1)
            if model != "Plackett-Luce":
                rest = truth[shown[:, 1:].ravel()].to_numpy().reshape(len(shown), -1)
                noise = np.random.default_rng([seed, 1]).gumbel(size=rest.shape)
                worst = 1 + (noise - rest).argmax(1)
            sets = pd.DataFrame(shown, columns=[f"item{k + 1}" for k in range(size)])
            sets = sets.assign(best=shown[:, 0], worst=shown[np.arange(len(shown)), worst])
            games = pairrank.Games.from_frame(sets)
            tied = attrs.evolve(games, attributes={})
            found.append([share_covered(pairrank.AHPI().fit(own), truth) for own in (games, tied)])
        as_sets, as_ties = np.mean(found, axis=0)
        print(f"{model} | {size} | {as_sets:.0%} | {as_ties:.0%}", flush=True)


def share_covered(fit, truth):
    rows = fit.ranking().set_index("entity")
    error = rows["score"] - truth[rows.index]
    return ((error - error.mean()).abs() < 1.96 * rows["se"]).mean()


if __name__ == "__main__":
    warnings.simplefilter("ignore", pairrank.DataWarning)
    for part in sys.argv[1:] or ["speed", "coverage", "best-worst"]:
        {"speed": speed, "coverage": coverage, "best-worst": best_worst}[part]()
