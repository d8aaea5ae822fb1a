import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import pairrank
from pairrank.cli import main
from pairrank_legal.reproduce import description, published, synthetic
from pairrank_legal.reproduce.protocol import Core, cores_of, main_core


def test_the_demo_makes_every_exhibit_it_can(tmp_path):
    arguments = ["legal", "reproduce", "--out", str(tmp_path), "--sets", "0"]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    summary = (tmp_path / "summary.txt").read_text("utf-8")
    for text in (summary, result.stdout):
        assert "fictional" in text
        assert "only a part of its data" in text
        assert "(54,095)" in text
        assert "Supp. Table 2 and Supp. Figure 5: --sets is 0" in text
    drawn = {path.stem for path in (tmp_path / "figures").glob("*.png")}
    assert drawn >= {"calibration", "confidence", "firms", "q_counts", "q_distributions"}
    assert drawn >= {"prestige_ranks", "prestige_scatter"}
    assert pd.read_csv(tmp_path / "tables" / "case_types.csv")["share"].sum() == pytest.approx(1)


def test_only_pairs_of_fitted_firms_are_tested():
    def games(rows):
        columns = ["id", "a", "b", "outcome", "type"]
        return pairrank.Games.from_frame(pd.DataFrame(rows, columns=columns))

    train = games([(1, "A", "B", 1, "torts"), (1, "A", "C", 1, "torts"), (2, "C", "D", 0, "labor")])
    later = games([(3, "A", "D", 0, "torts"), (3, "A", "Z", 0, "torts"), (4, "Z", "B", 1, "other")])
    core = Core(0, train, later, pairrank.AHPI(prior="logistic"))
    assert core.forecasts.p_a[0] == pytest.approx(core.fit.matchup("A", "D", "torts"))
    assert np.isnan(core.forecasts.p_a[1])
    torts = description.case_types(core, core).numbers.set_index("type").loc["torts"]
    assert torts[["share", "win_rate", "specialists"]].tolist() == pytest.approx([2 / 3, 0.5, 0.5])


def test_synthetic_sets_recover_the_truth(monkeypatch):
    monkeypatch.setattr(published, "Q_GRID", (30, 55))
    games = pairrank.simulate(3000, 100).games
    core = Core(30, games, games, pairrank.AHPI(prior="logistic"))
    table, by_q = synthetic.recovery(core, 2, 0, pairrank.Progress())
    numbers = table.numbers.set_index("quantity")
    assert 0.75 < numbers.loc["kendall", "mean"] < 0.95
    assert (numbers["mean"] / numbers["truth"]).dropna().between(0.7, 1.1).all()
    assert by_q.numbers["q"].tolist() == [30, 55]


def test_the_public_table_gives_the_known_core(real_data):
    dataset = pairrank.prepare(real_data / "legal" / "cases_df.csv.gz", "legal", preset="paper")
    cores = cores_of(dataset)
    assert len(main_core(cores, 30).train) == 8667
    assert main_core(cores, 30).fit.log_posterior == pytest.approx(-2582.29, abs=0.01)
    assert main_core(cores, 55).q == 40
