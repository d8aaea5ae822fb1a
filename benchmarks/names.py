"""Counsel parsing and name resolution: agreement with model-labelled sets, speed and memory.

    python benchmarks/names.py FOLDER

FOLDER holds cases_df.csv.gz, labels/{counsel_lines.jsonl,name_pairs.csv,entities.csv} and
prestige/nlj_headcount_top200.csv. The rules were written with the labelled sets in view.
"""

import argparse
import gc
import json
import random
import re
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

import pairrank
from pairrank.resolvers import LevenshteinResolver
from pairrank_legal import parse_counsel

FILLER = re.compile(r"\b(?:the|law|offices?|of|firm|group|and|us|p?ll[pc]|p[ca]|ltd)\b|[^a-z]")


def letters(name):
    return FILLER.sub("", name.lower().replace(".", ""))


def line_scores(lines):
    """Precision and recall of firms, which match at a ratio of 90, and agreement on the side."""
    found, labelled, sides = [], [], []
    for line in lines:
        counsel = parse_counsel(line["text"])
        ours, theirs = ({*map(letters, firms)} for firms in (counsel.firms, line["firms"]))
        found += [any(fuzz.ratio(a, b) >= 90 for b in theirs) for a in ours]
        labelled += [any(fuzz.ratio(a, b) >= 90 for a in ours) for b in theirs]
        sides.append(counsel.side == line["side"])
    return {
        "lines": len(lines),
        "precision": np.mean(found),
        "recall": np.mean(labelled),
        "side": np.mean(sides),
    }


def pair_scores(pairs, aliases):
    """A pair with a name that was never extracted counts as kept apart."""

    def spelling(name):
        return re.sub(r"^the |\band\b|\W", "", name.lower())

    loose = {spelling(name): entity for name, entity in sorted(aliases.items())}
    a, b = ([aliases.get(n) or loose.get(spelling(n), n) for n in pairs[c]] for c in "ab")
    merged, same = np.array(a) == np.array(b), pairs["same"].to_numpy() == 1
    return {"pairs": len(pairs), "precision": same[merged].mean(), "recall": merged[same].mean()}


def entity_scores(rows, dataset):
    """How many labelled errors of each kind are absent. A name never extracted is no error."""
    entity = dict(zip(dataset.aliases["name"], dataset.aliases["entity"], strict=True))

    def right(kind, first, second):
        ours, theirs = entity.get(first), entity.get(second)
        if kind == "same":
            return ours == theirs or None in (ours, theirs)
        if kind == "apart":
            return ours != theirs or ours is None
        if kind == "not_firm":
            return dataset.lineups.kinds.get(ours) != "firm"
        if kind == "display":
            return ours == second or (ours is None and second in entity.values())
        return len({its for name, its in entity.items() if name.startswith(f"{first} (")}) > 1

    found = rows.assign(right=[right(*row) for row in rows.iloc[:, :3].to_numpy()])
    return found.groupby("kind")["right"].agg(["sum", "size"]).reset_index()


def invented_names(count):
    rng = random.Random(0)
    syllables = [a + b + c for a in "bdghklmrstw" for b in "aeiou" for c in ("", "n", "r")]
    surnames = ["".join(rng.choices(syllables, k=rng.randint(2, 3))) for _ in range(count // 4)]
    names = set()
    while len(names) < count:
        partners = " ".join(rng.choices(surnames, k=rng.randint(1, 3)))
        name = f"{partners} {rng.choice(['law firm', '& associates', '& ' + rng.choice(surnames)])}"
        slip = rng.randrange(len(name))
        names.update([name, name[:slip] + name[slip + 1 :]][: rng.choice([1, 1, 2])])
    return sorted(names)[:count]


def cluster(method, count):
    names = invented_names(count)
    start = time.process_time()
    if method == "levenshtein":
        labels = LevenshteinResolver().resolve({pairrank.Mention(n): 1 for n in names}).values()
    else:
        distances = squareform(cdist(names, names, scorer=Levenshtein.distance, dtype=np.uint8))
        labels = fcluster(linkage(distances, "average"), 2.7, "distance")
    return {
        "method": method,
        "names": count,
        "clusters": len(set(labels)),
        "cpu_s": time.process_time() - start,
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def clustering():
    """Each run has a new process, so that its peak memory is its own."""
    for run in [("scipy", 10_000), ("levenshtein", 10_000), ("levenshtein", 65_000)]:
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
            yield pool.submit(cluster, *run).result()


def show(title, rows):
    print(f"\n{title}\n{pd.DataFrame(rows).round(4).to_string(index=False)}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--linkage", action="store_true", help="also time average linkage")
    arguments = parser.parse_args()
    folder = arguments.folder
    gc.set_threshold(100_000)  # as the command line does
    if arguments.linkage:
        show("Average linkage on invented names", clustering())

    with (folder / "labels/counsel_lines.jsonl").open(encoding="utf-8") as file:
        lines = [json.loads(line) for line in file]
    eras = {era: [line for line in lines if line["era"] == era] for era in ("new", "old")}
    show("Lines of counsel", ({"era": era, **line_scores(its)} for era, its in eras.items()))

    dataset = pairrank.prepare(folder / "cases_df.csv.gz", "legal")
    table = dataset.aliases
    resolved = {
        "firms": dict(zip(table["name"], table["entity"], strict=True)),
        "levenshtein": LevenshteinResolver().resolve(
            dict(zip(map(pairrank.Mention, table["name"]), table["count"], strict=True))
        ),
    }
    pairs = pd.read_csv(folder / "labels/name_pairs.csv")
    show("Pairs of names", ({"resolver": n, **pair_scores(pairs, a)} for n, a in resolved.items()))
    errors = pd.read_csv(folder / "labels/entities.csv", keep_default_na=False)
    show("Entities", entity_scores(errors, dataset))

    listed = pd.read_csv(folder / "prestige/nlj_headcount_top200.csv")["name"].tolist()
    lawyers = {name for row in dataset.lineups.mentions for each in row for name in each.members}
    namesakes = sum(name.endswith(")") for name in lawyers)
    print(f"\n{len(table):,} spellings of {table['entity'].nunique():,} entities")
    print(f"{len(lawyers):,} lawyers, of whom {namesakes:,} have a namesake")
    print(f"Confident cases with both sides: {len(dataset.lineups):,}")
    print(f"Listed firms matched: {len(dataset.match_names(listed))} of {len(listed)}")


if __name__ == "__main__":
    main()
