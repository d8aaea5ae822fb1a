"""Choosing the next comparisons."""

import json
import tracemalloc

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import BradleyTerry, Games
from pairrank.base.errors import InputError, SettingError
from pairrank.io.name_lists import read_names

pytestmark = pytest.mark.filterwarnings("ignore:There are .* groups")


def played(random, truth, a, b):
    won = random.random(len(a)) < expit(truth[a].to_numpy() - truth[b].to_numpy())
    return pd.DataFrame({"a": list(a), "b": list(b), "outcome": 1 * won})


def league(seed, size, games, prefix="n", sd=1.0):
    random = np.random.default_rng(seed)
    truth = pd.Series(random.normal(0, sd, size), [f"{prefix}{k}" for k in range(size)])
    a = np.arange(games) % size
    b = (a + random.integers(1, size, games)) % size
    return played(random, truth, truth.index[a], truth.index[b]), truth


def fitted(*tables, model=None):
    return (model or BradleyTerry(1.0)).fit(Games.from_frame(pd.concat(tables)))


def appearances(pairs):
    return pd.concat([pairs["a"], pairs["b"]]).value_counts()


@pytest.mark.parametrize("size", [60, 500])
def test_a_batch_is_spread_and_has_no_pair_twice(size):
    fit = fitted(league(0, size, 5 * size)[0])
    pairs = fit.next_pairs(size // 2)
    assert list(pairs) == ["a", "b"]
    assert len({frozenset(pair) for pair in pairs.to_numpy() if pair[0] != pair[1]}) == size // 2
    assert appearances(pairs).max() <= 2
    assert len(appearances(pairs)) > size / 2
    assert pairs.equals(fit.next_pairs(size // 2))


def test_chosen_pairs_leave_smaller_errors_than_random_ones():
    table, truth = league(1, 40, 200, sd=2)
    random, model = np.random.default_rng(0), BradleyTerry(2.0)
    pairs = fitted(table, model=model).next_pairs(200)
    blind = league(2, 40, 200)[0]
    chosen, blind = (
        fitted(table, played(random, truth, a, b), model=model).ranking()["se"].mean()
        for a, b in ((pairs["a"], pairs["b"]), (blind["a"], blind["b"]))
    )
    assert chosen < 0.95 * blind


@pytest.mark.parametrize(
    ("size", "model"),
    [(10, BradleyTerry("auto")), (10, pairrank.Elo()), (150, BradleyTerry())],
    ids=str,
)
def test_groups_are_joined_and_newcomers_brought_in_first(size, model):
    tables = [league(k, size, 8 * size, prefix)[0] for k, prefix in enumerate("xyz")]
    pairs = fitted(*tables, model=model).next_pairs(4, newcomers=["new 1", "new 2", "x0"])
    joined = fitted(*tables, pairs.assign(outcome=0.5))
    assert len(joined.entities) == 3 * size + 2
    assert not joined.warnings


def test_aiming_at_the_top():
    fit = fitted(league(2, 80, 2000)[0])
    rank = fit.ranking().set_index("entity")["rank"]
    aimed, plain = (rank[fit.next_pairs(30, top=top).to_numpy().ravel()] for top in (5, None))
    assert (aimed <= 15).mean() > 0.9 > 0.4 > (plain <= 15).mean()


def test_more_pairs_than_there_are_come_in_turn_and_change_sides():
    pairs = fitted(league(3, 3, 9)[0]).next_pairs(12)
    assert pairs.apply(frozenset, axis=1).value_counts().tolist() == [4, 4, 4]
    assert pairs["a"].value_counts().between(2, 6).all()


def test_many_entities_need_no_table_of_all_pairs():
    fit = fitted(league(4, 10_000, 30_000)[0])
    fit.ranking(top=1)
    tracemalloc.start()
    pairs = fit.next_pairs(1000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(pairs) == 1000
    assert peak < 10_000**2


def test_bad_requests():
    fit = fitted(league(5, 4, 12)[0])
    for wrong in ({"n": -1}, {"top": 0}, {"among": ["n0"]}, {"among": ["n0", "nobody"]}):
        with pytest.raises(SettingError):
            fit.next_pairs(**wrong)
    assert set(fit.next_pairs(3, among=["n0", "n1"]).to_numpy().ravel()) == {"n0", "n1"}
    assert len(attrs.evolve(fit, games=None).next_pairs(2)) == 2


@pytest.mark.parametrize(
    "text",
    [
        "Yew, Jr\n\nFir\nFir",
        'name\r\n"Yew, Jr"\r\nFir\r\n',
        'size,Model\n7,"Yew, Jr"\n13,Fir\n',
        "name;size\nYew, Jr;7\nFir;13\n",
    ],
)
def test_lists_of_names(text, tmp_path):
    (tmp_path / "new.csv").write_bytes(text.encode("utf-8-sig"))
    assert read_names(tmp_path / "new.csv") == ["Yew, Jr", "Fir"]


@pytest.mark.parametrize("text", ["name\n\n", "code,size\nYew,7\n"])
def test_files_without_names(text, tmp_path):
    (tmp_path / "new.txt").write_text(text)
    with pytest.raises(InputError, match=r"new\.txt.*no .*name"):
        read_names(tmp_path / "new.txt")


def test_the_command(cli, tmp_path):
    fitted(league(6, 8, 60)[0]).save(tmp_path / "model.json")
    (tmp_path / "new.txt").write_text("Yew\n")
    flags = ["--count", 5, "--newcomers", "new.txt", "--format", "json"]
    pairs = json.loads(cli("next", "model.json", *flags).stdout)
    assert len(pairs) == 5
    assert "Yew" in pairs[0].values()
    assert "gone.txt" in cli("next", "model.json", "--newcomers", "gone.txt", status=2).output
