"""`prepare` with data frames, and `Dataset.compare`."""

import json

import pandas as pd
import pyarrow as pa
import pytest

import pairrank
from pairrank import InputError, SettingError

FRAME = pairrank.simulate(300, 6).games.to_frame()


def polars(frame):
    return pytest.importorskip("polars").from_arrow(pa.table(frame))


@pytest.mark.parametrize(
    "form",
    [lambda f: f, lambda f: f.set_index("date"), polars, lambda f: polars(f).lazy(), pa.table],
    ids=["pandas", "an index", "polars", "lazy", "arrow"],
)
def test_a_frame_is_read_as_its_file_is(tmp_path, form):
    pairrank.write_csv(FRAME, tmp_path / "games.csv")
    ours, theirs = (pairrank.prepare(one).games for one in (form(FRAME), tmp_path / "games.csv"))
    pd.testing.assert_frame_equal(ours.to_frame(), theirs.to_frame())


def test_frames_and_files_go_together_and_an_error_names_the_frame(tmp_path):
    pairrank.write_csv(FRAME[:100], tmp_path / "games.csv")
    assert len(pairrank.prepare([tmp_path / "games.csv", FRAME[100:200], FRAME[200:]]).games) == 300
    with pytest.raises(InputError, match=r"^data frame, row 2"):
        pairrank.prepare(FRAME[:2].assign(outcome=[1, "perhaps"]))


def test_a_plugin_reads_a_frame():
    columns = ["Plaintiff Counsel", "Defense Counsel", "Result", "Date Closed"]
    rows = [
        ["Oaken & Reed LLP; Moss & Hale", "Quill & Marsh", r, None] for r in ("Defense", "Settled")
    ]
    dataset = pairrank.prepare(pd.DataFrame(rows, columns=columns), plugin="legal")
    assert (len(dataset.games.entities), len(dataset.games), len(dataset.undecided)) == (3, 1, 1)


@pytest.mark.parametrize(
    ("flags", "options"),
    [(["--folds", 2], {"folds": 2}), (["--against", "list.csv"], {"against": "list.csv"})],
    ids=["folds", "against"],
)
def test_compare_is_the_commands(cli, flags, options):
    pairrank.write_csv(FRAME, "games.csv")
    pairrank.write_csv(pd.DataFrame({"name": sorted({*FRAME["a"]})}), "list.csv")
    printed = cli("compare", "games.csv", "--models", "bt,elo", "--format", "json", *flags).stdout
    found = pairrank.prepare(FRAME).compare(["bt", "elo"], **options).to_dict()
    ours, theirs = (pd.DataFrame(one["models"]) for one in (found, json.loads(printed)))
    pd.testing.assert_frame_equal(
        *(t.drop(columns=t.filter(like="seconds")) for t in (ours, theirs))
    )
    assert found["verdict"] == json.loads(printed)["verdict"]


def test_a_setting_without_effect_is_refused():
    dataset = pairrank.prepare(FRAME, model="elo", prior=1)
    for run in (dataset.fit, lambda: dataset.compare("elo")):
        with pytest.raises(SettingError, match="no use for"):
            run()
