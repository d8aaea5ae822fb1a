"""pairrank beside evalica, choix and scikit-learn: the same games, the same accuracy.

    pip install -e ".[bench]"
    python benchmarks/peers.py [--sizes 63115x2064 1000000x100 ...] [--limit SECONDS] [--quick]

Each job runs in a process of its own, from a DataFrame of names to scores by name. It is warmed up
on a small table, and its best time of a few is kept. Memory is the process's peak, with the table.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from itertools import permutations
from pathlib import Path

# A suffix "h" makes the degrees heavy-tailed; "n" keeps the peers out, for the scaling figures.
SIZES = ["63115x2064", "63115x2064h", "1000000x100", "100000x1000n", "1000000x10000"]
SIZES += ["1000000x10000h", "1000000x100000n", "10000000x100000"]
PEERS = ["evalica", "choix", "choix, from counts", "scikit-learn"]
BASELINES = dict.fromkeys([*PEERS, "pairrank, default prior"], "pairrank")
BASELINES |= {"evalica Elo": "pairrank Elo", "pairrank AHPI": "scikit-learn"}
JOBS = ["pairrank", "pairrank, default prior", *PEERS, "pairrank Elo", "evalica Elo"]
JOBS += ["pairrank AHPI"]
# A peer runs at the loosest tolerance that brings every score this close to the optimum.
ACCURACY = 0.01
TOLERANCES = [10.0**-power for power in range(2, 13)]


def plain_games(n_games, n_entities, skew):
    """Bradley-Terry games, with a ring of wins and losses so that a maximum likelihood exists."""
    import numpy as np
    import pandas as pd

    import pairrank

    types = {"all": (1, 0, 1)}
    games = pairrank.simulate(
        n_games - 2 * n_entities, n_entities, score_sd=1, types=types, skew=skew
    )
    names = np.array(games.games.entities, object)
    ring = [
        pd.DataFrame({"a": names, "b": np.roll(names, 1), "outcome": won}) for won in (0.0, 1.0)
    ]
    return pd.concat([games.games.to_frame()[["a", "b", "outcome"]], *ring], ignore_index=True)


def prepare(folder, n_games, n_entities, skew):
    import pairrank
    from pairrank.solvers import newton

    frame = plain_games(n_games, n_entities, skew)
    frame.to_parquet(folder / "plain.parquet")
    newton._LAST_STEP = 1e-8
    optimum = pairrank.BradleyTerry("none").fit(pairrank.Games.from_frame(frame)).scores
    optimum.to_frame().to_parquet(folder / "optimum.parquet")
    typed = pairrank.simulate(n_games, n_entities, skew=skew).games.to_frame(plain=True)
    typed[["a", "b", "outcome", "type"]].to_parquet(folder / "typed.parquet")


def numbered(frame):
    import pandas as pd

    codes, names = pd.factorize(pd.concat([frame["a"], frame["b"]]))
    return codes[: len(frame)], codes[len(frame) :], names


def with_choix(frame, tolerance, *, from_counts):
    import choix
    import numpy as np
    import pandas as pd

    a, b, names = numbered(frame)
    won, size = frame["outcome"].to_numpy() == 1, len(names)
    winners, losers = np.where(won, a, b), np.where(won, b, a)
    if from_counts:
        counts = np.bincount(winners * size + losers, minlength=size**2).reshape(size, size)
        return pd.Series(choix.ilsr_pairwise_dense(counts, tol=tolerance), names)
    pairs = list(zip(winners.tolist(), losers.tolist(), strict=True))
    return pd.Series(choix.ilsr_pairwise(size, pairs, tol=tolerance), names)


def with_scikit_learn(frame, tolerance):
    import numpy as np
    import pandas as pd
    from scipy import sparse
    from sklearn.linear_model import LogisticRegression

    a, b, names = numbered(frame)
    rows = np.arange(0, 2 * len(a) + 1, 2)
    design = sparse.csr_array((np.tile([1.0, -1.0], len(a)), np.column_stack([a, b]).ravel(), rows))
    model = LogisticRegression(C=np.inf, fit_intercept=False, tol=tolerance, max_iter=100_000)
    return pd.Series(model.fit(design, frame["outcome"] == 1).coef_[0], names)


def solver(job, frame):
    """The job as a function of a tolerance."""
    import numpy as np

    import pairrank

    if job.startswith("choix"):
        return lambda tolerance: with_choix(frame, tolerance, from_counts="counts" in job)
    if job == "scikit-learn":
        return lambda tolerance: with_scikit_learn(frame, tolerance)
    if job.startswith("evalica"):
        import evalica

        # Building this list is not counted against evalica.
        winners = [evalica.Winner.X if won else evalica.Winner.Y for won in frame["outcome"]]
        columns = frame["a"], frame["b"], winners
        if job == "evalica Elo":
            return lambda _: evalica.elo(*columns, k=4).scores
        return lambda t: np.log(evalica.bradley_terry(*columns, tolerance=t, limit=10**5).scores)
    if job == "pairrank AHPI":
        return lambda _: pairrank.AHPI().fit(pairrank.Games.from_frame(frame)).ranking()["score"]
    models = {
        "pairrank": pairrank.BradleyTerry("none"),
        "pairrank Elo": pairrank.Elo(4, advantage=0),
    }
    model = models.get(job, pairrank.BradleyTerry())
    return lambda _: model.fit(pairrank.Games.from_frame(frame)).scores


def measure(job, folder):
    import pandas as pd
    import pyarrow

    warnings.simplefilter("ignore")
    solver(job, plain_games(50_000, 50, 0))(1e-4)
    frame = pd.read_parquet(folder / ("typed.parquet" if "AHPI" in job else "plain.parquet"))
    pyarrow.default_memory_pool().release_unused()
    optimum, run = pd.read_parquet(folder / "optimum.parquet")["score"], solver(job, frame)

    def timed(tolerance):
        start = time.perf_counter()
        scores = run(tolerance)
        return time.perf_counter() - start, scores

    error = None
    for tolerance in TOLERANCES:
        seconds, scores = timed(tolerance)
        if job not in ("pairrank", *PEERS):
            break
        error = (scores - scores.mean() - optimum).abs().max()
        if error <= ACCURACY:
            break
    # A first large fit loads compiled loops, which takes about half a second once a process.
    times = [seconds, timed(tolerance)[0]] if "pairrank" in job else [seconds]
    while sum(times) < 3 and len(times) < 100:
        times.append(timed(tolerance)[0])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    print(json.dumps({"seconds": min(times), "megabytes": peak, "error": error}))


def in_process(*arguments, limit=None):
    command = [sys.executable, __file__, "--job", json.dumps(arguments)]
    return subprocess.run(command, stdout=subprocess.PIPE, timeout=limit, check=True).stdout


def run_size(size, limit, jobs):
    n_games, n_entities = map(int, size.rstrip("hn").split("x"))
    memory, results = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"), {}
    print(f"\n{n_games:,} games, {n_entities:,} entities{', heavy-tailed' * ('h' in size)}")
    with tempfile.TemporaryDirectory() as folder:
        in_process("prepare", folder, n_games, n_entities, float("h" in size))
        for job in jobs if "n" not in size else [job for job in jobs if "pairrank" in job]:
            if job in PEERS[:3] and 3 * 8 * n_entities**2 > memory:
                print(f"  {job:26} skipped: its dense matrices do not fit in memory")
                continue
            allowed = limit if job.startswith(("choix", "evalica")) else 4 * limit
            try:
                results[job] = found = json.loads(in_process(job, folder, limit=allowed))
            except subprocess.TimeoutExpired:
                print(f"  {job:26} stopped after {allowed} s", flush=True)
                continue
            line = f"  {job:26} {found['seconds']:8.3f} s {found['megabytes']:7,.0f} MB"
            if baseline := results.get(BASELINES.get(job)):
                line += f"  {found['seconds'] / baseline['seconds']:7.1f} x {BASELINES[job]}"
            print(line + (f", error {found['error']:.0e}" if found["error"] else ""), flush=True)
    return n_games, n_entities, results


def print_scaling(runs):
    print()
    for (games, entities, small), (more_games, more_entities, large) in permutations(runs, 2):
        if more_games != 10 * games or more_entities not in (entities, 10 * entities):
            continue
        print(f"From {games:,} x {entities:,} to {more_games:,} x {more_entities:,}")
        for job in sorted({"pairrank", "pairrank AHPI"} & set(small) & set(large)):
            slower, larger = (large[job][key] / small[job][key] for key in ("seconds", "megabytes"))
            print(f"  {job:26} {slower:.1f} x the time, {larger:.1f} x the memory")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", nargs="+", default=SIZES)
    parser.add_argument(
        "--limit", type=int, default=45, help="seconds for a dense peer; others get 4 x"
    )
    parser.add_argument("--quick", action="store_true", help="only scikit-learn as a peer")
    parser.add_argument("--job", type=json.loads, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.job:
        job, folder, *size = arguments.job
        return prepare(Path(folder), *size) if job == "prepare" else measure(job, Path(folder))
    jobs = ["pairrank", "scikit-learn", "pairrank AHPI"] if arguments.quick else JOBS
    runs = {size: run_size(size, arguments.limit, jobs) for size in arguments.sizes}
    print_scaling([run for size, run in runs.items() if "h" not in size])
    return None


if __name__ == "__main__":
    main()
