import pandas as pd
import pytest
from click.testing import CliRunner

import pairrank
from pairrank_legal.commands import legal
from pairrank_legal.demo import write_demo


@pytest.fixture(scope="module")
def demo():
    return pairrank.prepare([], plugin="legal")


def test_the_demo_recovers_the_true_strengths(demo, tmp_path):
    truth = pd.read_csv(write_demo(tmp_path).truth).set_index("firm").strength
    ranking = demo.fit().ranking(kind="firm").set_index("entity")
    entities = demo.match_names(list(truth.index))
    assert len(set(entities.values())) == len(truth)
    assert len(ranking) <= 1.1 * len(truth)
    assert truth.rename(entities).corr(ranking.score) > 0.85


def test_the_demo_says_what_it_is_and_takes_the_real_path(demo):
    assert "fictional" in demo.demo.notice
    assert "pairrank fit --plugin legal --dataset mojon2024" in demo.demo.notice
    assert demo.games.funnel["civil, in district courts"].dropped["criminal"] > 0
    sources = demo.games.funnel["labelled"].notes
    assert sources["recorded in the IDB"] > 400
    assert sources["read from the opinion by ruling"] > 400


def test_the_papers_protocol_runs_on_the_demo(demo):
    fit = demo.with_settings(preset="paper").fit()
    assert fit.converged
    assert fit.n_games >= 30 * len(fit.entities) > 1000


def test_the_command_writes_the_same_bytes_and_overwrites_nothing(tmp_path, demo_files):
    arguments = ["demo", str(tmp_path), "--cases", "600"]
    assert CliRunner().invoke(legal, arguments).exit_code == 0
    for path in (demo_files.cap / "2.zip", demo_files.idb, demo_files.table, *demo_files.lists):
        assert (
            tmp_path / path.relative_to(demo_files.idb.parent)
        ).read_bytes() == path.read_bytes()
    assert CliRunner().invoke(legal, arguments).exit_code == 2


def test_an_option_that_would_be_ignored_is_refused(demo_files):
    with pytest.raises(pairrank.SettingError, match="--idb needs opinions"):
        pairrank.prepare([], plugin="legal", idb=demo_files.idb)
    with pytest.raises(pairrank.SettingError, match="needs --dataset"):
        pairrank.prepare([demo_files.table], plugin="legal", dataset_url="http://127.0.0.1:1/")


def test_an_idb_file_among_the_opinions_is_pointed_to_its_flag(demo_files):
    with pytest.raises(pairrank.InputError, match="after --idb"):
        pairrank.prepare([demo_files.cap, demo_files.idb], plugin="legal")


def test_a_question_gets_the_same_answer_from_fit_as_from_show(demo_files, cli):
    pairrank.prepare(demo_files.table, "legal").fit().save("model.json")
    question = ("--type", "labor", "--side", "plaintiff", "--format", "csv")
    shown = cli("show", "model.json", *question).stdout
    assert cli("fit", "--plugin", "legal", demo_files.table, *question).stdout == shown
