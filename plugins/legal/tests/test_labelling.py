"""`legal label`, and what `legal train` reads. None of it needs torch."""

import io
import json
import sys

import pandas as pd
import pytest
from click.testing import CliRunner

import pairrank
from pairrank import InputError, SettingError
from pairrank_legal.commands.label import label
from pairrank_legal.commands.train import train
from pairrank_legal.labelers.examples import read_examples
from pairrank_legal.labelers.longformer import LongformerLabeler
from pairrank_legal.labelers.longformer.recipe import Recipe


def run(command, *arguments):
    return CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False).stdout


@pytest.fixture
def cases(cap_case, cap_file):
    return cap_file(
        cap_case(1, "This is a suit under ERISA. Defendant's motion to dismiss is GRANTED."),
        cap_case(2, "The parties shall confer.", docket_number="No. 12-77."),
        cap_case(
            3,
            "The indictment charges fraud. Defendant's motion to suppress is DENIED.",
            name="UNITED STATES of America v. Ned BRAMBLE",
            docket_number="No. 12-CR-5.",
        ),
    )


def test_label_prints_a_row_for_every_case(cases):
    header, decided, *rest = run(label, cases).splitlines()
    assert header == "id,p_plaintiff,case_type,civil"
    id_, p_plaintiff, *others = decided.split(",")
    assert (id_, others) == ("1", ["labor", "True"])
    assert 0 < float(p_plaintiff) < 0.2
    assert rest == ["2,,other,True", "3,,,False"]


def test_recorded_labels_win_over_predicted_ones(cases, idb_file):
    rows = json.loads(run(label, cases, "--idb", idb_file({}), "--format", "json"))
    assert [(row["p_plaintiff"], row["case_type"], row["origin"]) for row in rows] == [
        (1.0, "civil_rights", "idb"),
        (None, "other", None),
        (None, None, None),
    ]


def test_a_link_without_a_winner_gives_the_type_only(cases, idb_file):
    idb = idb_file({"JUDGMENT": "0"})
    first = json.loads(run(label, cases, "--idb", idb, "--format", "json"))[0]
    assert (first["case_type"], first["origin"]) == ("civil_rights", "ruling")


def test_fit_uses_the_same_labels(demo_files):
    printed = run(label, demo_files.cap, "--workers", 1)
    labels = pd.read_csv(io.StringIO(printed), dtype={"id": str}).set_index("id")
    games = pairrank.prepare([demo_files.cap], plugin="legal", workers=1).games.to_frame()
    used = labels.loc[games["id"]]
    assert len(used) > 300
    p_defendant = 1 - used["p_plaintiff"]
    split = p_defendant.between(0.25, 0.75)
    assert 0 < split.sum() < len(used) / 4
    assert list(games["outcome"]) == pytest.approx(p_defendant.where(split, p_defendant.round()))
    assert list(games["type"]) == list(used["case_type"])


def test_without_the_extra_the_message_is_the_install_command(cases, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "transformers", None)
    for command, *arguments in (
        (label, "--labeler", "longformer"),
        (train, "--out", tmp_path / "out"),
    ):
        with pytest.raises(SettingError, match=r'pip install "\.\[nlp\]"'):
            run(command, cases, *arguments)


def test_an_untrained_longformer_says_how_to_train(cases, tmp_path):
    pytest.importorskip("transformers")
    with pytest.raises(SettingError, match="pairrank legal train"):
        run(label, cases, "--labeler", "longformer")
    (tmp_path / "labeler.json").write_text('{"format": "another plugin\'s"}')
    assert LongformerLabeler().load(tmp_path) is None


@pytest.mark.parametrize(
    "choice", [{"max_tokens": 8}, {"epochs": 0}, {"holdout": 1}, {"learning_rate": float("nan")}]
)
def test_a_recipe_that_cannot_work(choice):
    with pytest.raises(SettingError, match="must be"):
        Recipe(**choice)


def answers(examples):
    return [(x.id, x.plaintiff_won, x.case_type) for x in examples]


def test_examples_from_the_idb_and_a_table(cases, idb_file, legal_context, tmp_path):
    idb = idb_file({})
    assert answers(read_examples([cases], legal_context(), idb=idb)) == [
        ("1", True, "civil_rights")
    ]
    table = tmp_path / "labels.csv"
    table.write_text("ID;Winner;Case Type\n1; Defendant;\n2.0;mixed;Real property\n9;plaintiff;\n")
    context = legal_context()
    examples = list(read_examples([cases], context, idb=idb, labels=table))
    assert answers(examples) == [("1", False, "civil_rights"), ("2", None, "other")]
    assert examples[1].text.endswith("Defendant\n\nThe parties shall confer.")
    assert sum(context.funnel["labelled for training"].dropped.values()) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,winner\n1,plaintif\n", "row 2: winner is 'plaintif'"),
        ("id,case_type\n1,tax\n", "row 2: case_type is 'tax'"),
        ("id,winner\n1,plaintiff\n1,defendant\n", "row 3: An earlier row"),
        ("id,winner\n,plaintiff\n", "row 2: The id is empty"),
        ("id,outcome\n1,1\n", "needs a column winner or case_type"),
    ],
)
def test_bad_tables_of_labels(cases, legal_context, tmp_path, text, message):
    (tmp_path / "labels.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_examples([cases], legal_context(), labels=tmp_path / "labels.csv")
