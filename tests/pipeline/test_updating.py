"""``pairrank update`` gives what one ``fit`` of all the files gives."""

import json
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import DataWarning, InputError
from pairrank.cli import main
from pairrank.models.updating import STAGE
from pairrank.pipeline.updating import update_files

DATA = Path(__file__).parent / "data" / "updates"
pytestmark = pytest.mark.filterwarnings("ignore::pairrank.DataWarning")


@pytest.fixture(autouse=True)
def _without_figures(monkeypatch):
    """They take most of a small run's time."""
    monkeypatch.setattr("pairrank.pipeline.outputs.write_report", lambda *_, **__: None)


def league(seed, size=160):
    """Two games a day among twelve, with rare competitions, a misspelling and late newcomers."""
    random = np.random.default_rng(seed)
    names = [f"{tree} Town" for tree in ("Ash", "Beech", "Cedar", "Elm", "Fir", "Hazel", "Larch")]
    names = np.append(names, ["Maple City", "Oak United", "Pine Rovers", "Willow", "Mapel City"])
    pairs = np.array([random.choice(12 if k > size / 2 else 9, 2, False) for k in range(size)])
    goals = random.poisson(np.exp(np.linspace(-0.4, 0.6, 12))[pairs])
    return pd.DataFrame(
        {
            "id": np.arange(size) + 500,
            "home": names[pairs[:, 0]],
            "away": names[pairs[:, 1]],
            "home_score": goals[:, 0],
            "away_score": goals[:, 1],
            "date": np.datetime64("2020-01-01") + np.arange(size) // 2 * 4,
            "competition": random.choice(
                ["league", "cup", "vase", "bowl"], size, p=[0.6, 0.3, 0.05, 0.05]
            ),
            "pitch": random.choice(["grass", "turf"], size),
            "rest": random.integers(0, 4, size),
        }
    )


def races(seed):
    random = np.random.default_rng(seed)
    orders = [" > ".join(random.choice(list("ABCDEFGH"), 4, False)) for _ in range(60)]
    days = np.datetime64("2020-01-01") + np.arange(60)
    return pd.DataFrame({"ranking": orders, "date": days})


def corrected(part):
    """The part with its first game's result reversed."""
    part = part.copy()
    first = part.index[0]
    if "ranking" in part:
        part.loc[first, "ranking"] = " > ".join(part.loc[first, "ranking"].split(" > ")[::-1])
    else:
        won = part.loc[first, "home_score"] > part.loc[first, "away_score"]
        part.loc[first, ["home_score", "away_score"]] = (0, 9) if won else (9, 0)
    return part


#: Each cuts a frame at two places, and keeps every game.
SPLITS = {
    "in turn": lambda frame, i, j: [frame[:i], frame[i:j], frame[j:]],
    "out of order": lambda frame, i, j: [frame[j:], frame[:i], frame[i:j]],
    "overlapping": lambda frame, i, j: [frame[:i], frame[i - 20 : j], frame[j - 12 :]],
    "cumulative": lambda frame, i, j: [frame[:i], frame[:j], frame],
    "corrected": lambda frame, i, j: [frame[:j], corrected(frame[i:]), frame[j:]],
}
SETTINGS = [
    {"model": "bt", "anchor": "Ash Town=1"},
    {"model": "hpi", "draws": True, "resolver": "levenshtein"},
    {"model": "elo", "until": "2020-10-01"},
    {"by_type": True, "valence": False, "groups": ["pitch"], "covariates": ["rest"]},
    {"model": "bt", "q_factor": 13.5, "pairing": "pairs"},
    {"model": "bt", "train_share": 0.9, "only": ["pitch=grass"]},
    {"plugin": "sports"},
]


def written(folder, parts):
    paths = [folder / str(number) / "games.csv" for number in range(len(parts))]
    for path, part in zip(paths, parts, strict=True):
        pairrank.write_csv(part, path)
    return paths


@pytest.mark.parametrize(
    ("seed", "settings", "split"),
    [(seed, SETTINGS[seed % 7], list(SPLITS)[seed % 5]) for seed in range(20)],
    ids=str,
)
def test_updates_equal_one_fit(as_one_fit, tmp_path, seed, settings, split):
    random = np.random.default_rng(seed)
    frame = league(seed).drop(columns="id" if seed % 2 else [])
    cuts = random.integers(70, 85), random.integers(95, 110)
    if "q_factor" in settings:
        frame = league(seed, 320)
        cuts = 150, 170
        settings = settings | {"q_factor": 12}
    first, *later = written(tmp_path, SPLITS[split](frame, *cuts))
    fit = as_one_fit(first, *([later] if seed % 3 == 0 else later), **settings)
    if settings.keys().isdisjoint(["until", "train_share", "q_factor", "resolver"]):
        assert fit.n_games == len(frame)


@pytest.mark.parametrize("split", SPLITS)
def test_updates_of_finishing_orders_equal_one_fit(as_one_fit, tmp_path, split):
    assert as_one_fit(*written(tmp_path, SPLITS[split](races(0), 30, 45)), model="bt").n_games == 60


@pytest.mark.parametrize("split", ["in turn", "overlapping", "cumulative"])
def test_updates_without_dates_or_ids_equal_one_fit(as_one_fit, tmp_path, split):
    frame = league(0).drop(columns=["id", "date"])
    assert as_one_fit(*written(tmp_path, SPLITS[split](frame, 60, 99)), model="bt").n_games == 160


def test_ids_that_restart_name_new_games(as_one_fit):
    assert as_one_fit(DATA / "round1.csv", DATA / "round2.csv").games.n_contests == 4


def test_counts_and_newcomers_after_a_long_history(as_one_fit):
    later = [DATA / f"{name}.csv" for name in ("counts", "newcomers1", "newcomers2")]
    fit = as_one_fit(DATA / "history.csv.gz", *later, valence=False)
    assert fit.n_played == 5688 + 10_000 + 60


def test_the_filter_holds_and_what_it_left_out_can_come_back(as_one_fit, updated, tmp_path):
    thin = DATA / "thin.csv"
    first = pairrank.prepare(thin, q_factor=15, model="bt").fit()
    assert updated(thin, thin, q_factor=15, model="bt").scores.equals(first.scores)
    games = pd.read_csv(thin)
    outsider = min({*games["a"]} - {*first.entities})
    more = games[:60].assign(a=outsider, date=pd.date_range("2025-01-01", periods=60))
    fit = as_one_fit(thin, *written(tmp_path, [more]), q_factor=15, model="bt")
    assert outsider in fit.games.take(fit.games.date < np.datetime64("2025-01-01")).entities


def test_a_filtered_model_of_the_second_release_keeps_its_filter():
    old = pairrank.load(DATA / "thin-model-v2.json")
    with pytest.warns(DataWarning, match="did not keep the .* games that --q-factor left out"):
        fit = update_files(old, DATA / "thin.csv").fit
    assert (fit.entities, fit.n_games) == (old.entities, old.n_games)


def test_the_alias_table_lasts_and_can_be_added_to(cli):
    first, second, third = written(Path(), SPLITS["in turn"](league(0), 70, 120))
    Path("names.csv").write_text("name,entity\nMapel City,Maple City\n")
    cli("fit", first, "--model", "bt", "--aliases", "names.csv", "--out", "results")
    Path("names.csv").write_text("name,entity\nMaple City,Maple\n")
    cli("update", "results", second, "--out", "results")
    assert "Mapel City" not in pairrank.load("results").entities
    cli("update", "results", third, "--aliases", "names.csv", "--out", "results")
    table = pd.read_csv("results/aliases.csv").set_index("name")["entity"]
    assert list(table[["Mapel City", "Maple City", "Willow"]]) == ["Maple", "Maple", "Willow"]


def test_games_after_the_cut_are_held_out_until_it_is_moved(cli):
    first, second = written(Path(), [league(0)[:100], league(0)[100:]])
    cli("fit", first, "--model", "bt", "--until", "2020-07-15", "--out", "results")
    assert "60 more are held out" in cli("update", "results", second, "--out", "results").stderr
    cli("update", "results", second, "--train-share", 1, "--out", "results")
    assert pairrank.load("results").n_games == 160


def test_games_from_python_are_never_held_out_and_later_files_follow_them(tmp_path):
    first, second = written(tmp_path, [league(0)[:100], league(0)[100:]])
    dataset = pairrank.prepare(first, model="bt", train_share=0.8)
    fit = dataset.fit().update(dataset.split()[1])
    assert (fit.n_games, update_files(fit, second).fit.n_games) == (100, 160)


def test_the_command_updates_in_place_and_a_failure_leaves_the_model_whole(cli):
    frame = league(0)
    old, new, undated = written(
        Path(), [frame[:100], frame[90:120], frame[120:].drop(columns="date")]
    )
    cli("fit", old, "--model", "dynamic", "--out", "results")
    result = cli("update", "results", new, "--out", "results", "--format", "json")
    assert "10 of the games are in the model already" in result.stderr
    assert sum(row["games"] for row in json.loads(result.stdout)["ranking"]) == 240
    files = {path: path.read_bytes() for path in Path("results").glob("*.*")}
    assert "date" in cli("update", "results", undated, "--out", "results", status=2).stderr
    assert files == {path: path.read_bytes() for path in Path("results").glob("*.*")}
    stage = pairrank.load("results").funnel[STAGE]
    assert (stage.kept, stage.dropped) == (20, {"already in the model": 10})


def test_two_updates_at_once_both_land(cli, monkeypatch):
    cli("fit", DATA / "base.csv", "--model", "elo", "--out", "results")
    waiting = threading.Event()

    def update(name):
        main.commands["update"](
            ["results", str(DATA / name), "--out", "results"], standalone_mode=False
        )

    def interleaved(*arguments, **settings):
        """The second starts when the first has read the model."""
        if threading.current_thread() is not second:
            second.start()
            assert waiting.wait(60)
        return update_files(*arguments, **settings)

    second = threading.Thread(target=update, args=["late2.csv"])
    monkeypatch.setattr("pairrank.pipeline.updating.update_files", interleaved)
    monkeypatch.setattr("pairrank.cli.kit.say", lambda text: "Waiting" in text and waiting.set())
    update("late1.csv")
    second.join()
    assert {"NewOne", "NewTwo"} <= {*pd.read_csv("results/ranking.csv")["entity"]}
    assert pairrank.load("results").n_games == 272


def test_no_contests_keeps_the_archive_out_too(cli):
    (games,) = written(Path(), [league(0).assign(pitch="a secret place")])
    cli("fit", games, "--model", "elo", "--until", "2020-06-01", "--no-contests", "--out", "out")
    assert json.loads(Path("out/model.json").read_text())["archive"] is None
    assert not any(b"secret" in file.read_bytes() for file in Path("out").glob("*.*"))
    assert "it filters them" in cli("update", "out", games, "--out", "out", status=2).stderr


def test_the_archive_repeats_no_column_of_the_games_and_damage_to_it_is_named(tmp_path):
    (games,) = written(tmp_path, [league(0)])
    pairrank.prepare(games, model="elo").fit().save(saved := tmp_path / "model.json")
    content = json.loads(saved.read_text())
    columns = content["archive"]["found"]["table"]["games"]["columns"]
    assert set(columns.values()) == {"as fitted", None}
    del columns["outcome"]
    saved.write_text(json.dumps(content))
    with pytest.raises(InputError, match="a damaged model"):
        update_files(pairrank.load(saved), games)


def test_traits_reach_a_newcomer_that_they_spell_otherwise(as_one_fit, tmp_path):
    frame = league(0)
    names = sorted({*frame["home"]})
    traits = pd.DataFrame({"name": [name.upper() for name in names], "size": range(len(names))})
    pairrank.write_csv(traits, tmp_path / "traits.csv")
    files = written(tmp_path, [frame[:70], frame[70:]])
    as_one_fit(*files, valence=False, traits=tmp_path / "traits.csv")


def test_a_plugins_contests_are_known_by_id_unless_the_id_is_a_place(tmp_path):
    class Lines(pairrank.Source):
        name = "lines"

        def accepts(self, path, context):
            return True

        def read(self, paths, context):
            for path in paths:
                for row, line in enumerate(path.read_text().split(" / ")):
                    winner, loser, *own = line.split()
                    yield pairrank.Contest(
                        own[0] if own else f"{path.name}:{row}",
                        *sorted([winner, loser]),
                        float(winner < loser),
                    )

    class Plugin:
        @pairrank.hookimpl
        def pairrank_sources(self):
            return [Lines()]

    registry, path = pairrank.Registry([Plugin()]), tmp_path / "wins.txt"
    for first, later, outcomes in (("A B x7 / B C x8", "B A x7", [0, 1]), ("A B", "B A", [1, 0])):
        path.write_text(first)
        fit = pairrank.prepare(path, registry=registry, model="elo").fit()
        path.write_text(later)
        games = update_files(fit, path, registry=registry).fit.games
        assert (list(games.outcome), games.n_contests) == (outcomes, 2)
