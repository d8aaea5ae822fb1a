"""The edit-distance resolver, against scipy's average linkage on a full matrix."""

import random
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from pairrank import InputError, Mention, SettingError
from pairrank.resolvers import LevenshteinResolver, sweep_thresholds
from pairrank.resolvers.linkage import merges_under


def groups(names, labels):
    return {
        frozenset(name for name, label in zip(names, labels, strict=True) if label == wanted)
        for wanted in set(labels)
    }


def by_scipy(names, threshold=2.7):
    distances = squareform(cdist(names, names, scorer=Levenshtein.distance).astype(float))
    return groups(names, fcluster(linkage(distances, "average"), threshold - 1e-9, "distance"))


def by_resolver(names, threshold=2.7):
    resolved = LevenshteinResolver(threshold).resolve({Mention(name): 1 for name in names})
    return groups(names, [resolved[name] for name in names])


def misspelt(rng, stems, copies):
    names = set()
    for _ in range(stems):
        stem = rng.choices("abcdefghij", k=rng.randint(4, 12))
        for _ in range(copies):
            name = list(stem)
            for _ in range(rng.randint(0, 2)):
                name[rng.randrange(len(name))] = rng.choice(["", "x", "y", "xz"])
            names.add("".join(name))
    return sorted(names)


@pytest.mark.parametrize("threshold", [1.1, 2.0, 2.7, 4.1])
def test_equals_scipy_wherever_scipy_does_not_depend_on_the_order(threshold):
    compared = 0
    for seed in range(60):
        rng = random.Random(seed)
        names = misspelt(rng, stems=4, copies=3)
        expected = by_scipy(names, threshold)
        if all(by_scipy(rng.sample(names, len(names)), threshold) == expected for _ in range(15)):
            assert by_resolver(names, threshold) == expected
            compared += 1
    assert compared >= 20


@settings(max_examples=150)
@given(st.sets(st.text("abc", max_size=6), max_size=14), st.sampled_from([1.5, 2.7, 3.5]))
def test_with_ties_every_merge_is_of_a_nearest_pair_and_none_is_left(strings, threshold):
    names = sorted(strings)
    distances = cdist(names, names, scorer=Levenshtein.distance)
    clusters = {index: [index] for index in range(len(names))}

    def average(first, second):
        return distances[np.ix_(clusters[first], clusters[second])].mean()

    def least():
        return min((average(a, b) for a in clusters for b in clusters if a < b), default=np.inf)

    for merge in sorted(merges_under(names, threshold), key=lambda merge: merge.distance):
        assert merge.distance == average(merge.source, merge.target) == least() < threshold
        clusters[merge.target] += clusters.pop(merge.source)
    assert least() >= threshold


def test_the_commonest_spelling_names_the_cluster():
    counts = {"putman & putman": 5, "Put-man & Put-man": 2, "putman <& putman": 1, "other": 1}
    mentions = {Mention(name): count for name, count in counts.items()}
    mentions[Mention("Put-man & Put-man", evidence=("elsewhere",))] = 4
    resolved = LevenshteinResolver().resolve(mentions)
    assert resolved == dict.fromkeys(counts, "Put-man & Put-man") | {"other": "other"}
    assert LevenshteinResolver().resolve({}) == {}


def test_no_full_matrix_is_held():
    rng = random.Random(0)
    names = {Mention("".join(rng.choices("abcdefghij", k=12))): 1 for _ in range(12_000)}
    tracemalloc.start()
    resolved = LevenshteinResolver().resolve(names)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(resolved) == len(names)
    assert peak < len(names) ** 2 / 5  # a fifth of a byte for each pair


def test_the_sweep_agrees_with_clustering_at_each_threshold():
    names, clean = misspelt(random.Random(1), 30, 2), ["alpha", "alpine", "omega", "zzzzzzzz"]
    table = sweep_thresholds(names, clean, [3.1, 0.1, 1.1])
    assert table["threshold"].tolist() == [0.1, 1.1, 3.1]
    assert table["clusters"].tolist() == [len(by_resolver(names, t)) for t in (0.1, 1.1, 3.1)]
    assert table["clean_clusters"].tolist() == [4, 4, 3]
    assert table["clean_merged"].tolist() == [0, 0, 0.25]


@pytest.mark.parametrize("threshold", [0, -1, 11, float("nan")])
def test_a_useless_threshold_is_refused(threshold):
    with pytest.raises(SettingError, match="above 0 and at most 10"):
        LevenshteinResolver(threshold)


def test_the_sweep_needs_both_lists():
    with pytest.raises(InputError, match="no clean names"):
        sweep_thresholds(["a"], [])
