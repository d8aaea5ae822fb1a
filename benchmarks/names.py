"""Counsel parsing and name resolution: agreement with model-labelled sets, speed and memory.

    python benchmarks/names.py FOLDER

FOLDER holds cases_df.csv.gz, labels/counsel_lines.jsonl, labels/name_pairs.csv and
prestige/nlj_headcount_top200.csv. The rules were written with the labelled sets' odd rows (the
first, the third, ...) in view; the even rows were only scored.
"""

import argparse
import datetime as dt
import gc
import json
import random
import re
import resource
import time
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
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
from pairrank_legal.firms import FirmResolver, match_names
from pairrank_legal.sources.case_table import CaseTableSource
from pairrank_legal.sources.list_literal import parse_strings

FILLER = re.compile(r"\b(?:the|law|offices?|of|firm|group|and|us|p?ll[pc]|p[ca]|ltd)\b|[^a-z]")
LAST_TRAINING_DAY = dt.date(2016, 9, 18)
VALIDATION_CUTS = [dt.date(2015, 3, 18), dt.date(2015, 12, 18), LAST_TRAINING_DAY]
OFFICES = ("government", "in-house", "non-profit")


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


def read_cases(path, resolver):
    context = pairrank.Context(pairrank.Settings(resolver=resolver))
    return list(CaseTableSource().read([path], context))


def log_loss(cases, aliases, scored, start, end, rename=lambda mention, entity: entity):
    """The default model's log loss on the `scored` cases after `start`, up to `end`."""

    def contest(case, stand_in):
        a, b = ({rename(m, aliases[m.name]) for m in side} - {False} for side in (case.a, case.b))
        if stand_in:  # every test case is scored, even if a side is empty or meets itself
            a, b = a - b or {"unknown a"}, b - a or {"unknown b"}
        return pairrank.Contest(case.id, sorted(a), sorted(b), case.outcome, type=case.type)

    def games(chosen, stand_in):
        decided = (case for case in chosen if case.outcome is not None)
        return pairrank.games_from_contests(contest(case, stand_in) for case in decided)

    with warnings.catch_warnings(action="ignore", category=pairrank.DataWarning):
        fit = pairrank.AHPI().fit(games((c for c in cases if c.date <= start), stand_in=False))
        test = games((c for c in cases if start < c.date <= end and c.id in scored), stand_in=True)
        p_a = fit.predict(test)
    return -np.log(np.where(test.outcome == 1, p_a, 1 - p_a)).mean(), len(test)


def treatments(cases, aliases, scored):
    """Other ways to treat counsel who are not firms, on two periods before the test cases."""
    ways = {
        "as shipped": lambda m, entity: entity,
        "lone lawyers as one entity": lambda m, entity: m.kind if m.kind == "lawyer" else entity,
        "without lone lawyers": lambda m, entity: m.kind != "lawyer" and entity,
        "without pro se": lambda m, entity: m.kind != "pro se" and entity,
        "one entity a kind of office": lambda m, entity: m.kind if m.kind in OFFICES else entity,
        "without offices": lambda m, entity: m.kind not in OFFICES and entity,
    }
    periods = list(pairwise(VALIDATION_CUTS))
    for way, rename in ways.items():
        losses = [log_loss(cases, aliases, scored, *period, rename)[0] for period in periods]
        yield {"treatment": way, "log_loss": np.mean(losses)}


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
    folder = parser.parse_args().folder
    gc.set_threshold(100_000)  # as the command line does
    show("Average linkage on invented names", clustering())

    times = [time.process_time()]
    cases = read_cases(folder / "cases_df.csv.gz", "firms")
    mentions = Counter(mention for case in cases for mention in (*case.a, *case.b))
    resolved = {}
    for resolver in (FirmResolver(), LevenshteinResolver()):
        times.append(time.process_time())
        resolved[resolver.name] = resolver.resolve(mentions)
    times.append(time.process_time())
    steps = ["reading and parsing", *resolved]
    show("CPU seconds", [dict(zip(steps, np.diff(times), strict=True))])

    halves = {"in view": slice(0, None, 2), "only scored": slice(1, None, 2), "all": slice(None)}
    with (folder / "labels/counsel_lines.jsonl").open(encoding="utf-8") as file:
        lines = [json.loads(line) for line in file]
    show(
        "Lines of counsel",
        (
            {"era": era, "rows": half, **line_scores([x for x in lines[rows] if x["era"] == era])}
            for era in ("new", "old")
            for half, rows in halves.items()
        ),
    )
    pairs = pd.read_csv(folder / "labels/name_pairs.csv")
    show(
        "Pairs of names",
        (
            {"resolver": name, "rows": half, **pair_scores(pairs.iloc[rows], aliases)}
            for name, aliases in resolved.items()
            for half, rows in halves.items()
        ),
    )

    aliases = resolved["firms"]
    published = read_cases(folder / "cases_df.csv.gz", "published")
    ours, theirs = (
        {case.id for case in each if case.a and case.b and case.outcome is not None}
        for each in (cases, published)
    )
    listed = pd.read_csv(folder / "prestige/nlj_headcount_top200.csv")["name"].tolist()
    loss, tested = log_loss(cases, aliases, theirs, LAST_TRAINING_DAY, dt.date.max)
    sides = [[parse_counsel(line).side for line in case] for case in two_line_cases(folder)]
    usual, reverse = (
        sides.count(["plaintiff", "defendant"]),
        sides.count(["defendant", "plaintiff"]),
    )
    print(f"\n{len(aliases):,} spellings of {len(set(aliases.values())):,} entities")
    print(f"Confident cases with both sides: {len(ours):,}; by the published firms {len(theirs):,}")
    print(f"Log loss on {tested:,} cases after {LAST_TRAINING_DAY}: {loss:.4f}")
    print(f"Listed firms matched: {len(match_names(listed, aliases))} of {len(listed)}")
    print(f"The plaintiff's line is first in {usual:,} of {usual + reverse:,} two-line cases")
    show("Validation", treatments(cases, aliases, theirs))


def two_line_cases(folder):
    lists = map(parse_strings, pd.read_csv(folder / "cases_df.csv.gz")["attorneys"])
    return [lines for lines in lists if len(lines) == 2]


if __name__ == "__main__":
    main()
