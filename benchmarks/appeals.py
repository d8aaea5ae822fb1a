"""Generated appeals from files to the page: time, memory, and how near the truth the scores come.

    python benchmarks/appeals.py [--appeals 100000 1000000] [--workers N]

There is a firm to 50 appeals. The opinions are far shorter than real ones.
"""

import argparse
import gzip
import itertools
import json
import tempfile
from pathlib import Path
from random import Random

import pandas as pd
from legal import PAIRRANK, measure

from pairrank_legal.demo.appeals import invent_appeals
from pairrank_legal.demo.world import COURTS, Counsel

VOLUME = 10_000
SYLLABLES = [a + b + c for a in "bdfghklmprstvw" for b in "aeiou" for c in ("l", "n", "r", "sk")]


def invent_firms(rng, count):
    def surname():
        return "".join(rng.choices(SYLLABLES, k=3)).title()

    return [
        Counsel(
            f"{surname()} & {surname()}",
            " LLP",
            rng.choice(COURTS).city,
            tuple(f"{given} {surname()}" for given in ("Alice B.", "Henry C.", "Irene", "Simon")),
            strength=rng.gauss(0, 0.6),
            size=rng.lognormvariate(0, 1),
        )
        for _ in range(count)
    ]


def run(count, workers, folder):
    rng = Random(0)
    firms = invent_firms(rng, count // 50)
    appeals = invent_appeals(rng, firms, count)
    (folder / "cap").mkdir()
    for volume in range(0, count, VOLUME):
        with gzip.open(folder / "cap" / f"{volume:08}.jsonl.gz", "wt", compresslevel=1) as file:
            file.writelines(json.dumps(a) + "\n" for a in itertools.islice(appeals, VOLUME))
    arguments = ["fit", "--plugin", "legal", folder / "cap", "--out", folder / "out"]
    arguments += ["--work-dir", folder / "work", *(["--workers", workers] if workers else [])]
    cpu = measure(f"{count:,} appeals, from files to the page", PAIRRANK, *arguments)
    ranking = pd.read_csv(folder / "out" / "ranking.csv").set_index("entity")
    truth = pd.Series({firm.name: firm.strength for firm in firms})
    found = truth.index.isin(ranking.index).mean()
    print(f"  {found:.1%} of the firms are ranked, at r = {truth.corr(ranking.score):.2f}")
    return cpu


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--appeals", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    costs = []
    for size in options.appeals:
        with tempfile.TemporaryDirectory() as temporary:
            costs.append(run(size, options.workers, Path(temporary)))
    print(f"The last took {costs[-1] / costs[0]:.1f} times the CPU time of the first.")
