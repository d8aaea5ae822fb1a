import json
import shlex

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import pairrank
from pairrank.cli.app import main
from pairrank_legal.demo.matters import invent_matters, true_ratios

MATTERS = invent_matters(900, 1, panel=8, opponents=15)
SHEET = pd.DataFrame([matter.row for matter in MATTERS])
FIRM = SHEET["Panel Firm"][0].removesuffix(" LLP")


def fitted(sheet, **settings):
    return pairrank.prepare(sheet.astype(str), "legal", **settings).fit()


def run(command, code=0):
    result = CliRunner().invoke(main, shlex.split(command))
    assert result.exit_code == code, result.output
    return result.stdout if code == 0 else result.output


@pytest.fixture(scope="module")
def fit():
    return fitted(SHEET)


@pytest.fixture(scope="module")
def model(fit, tmp_path_factory):
    path = tmp_path_factory.mktemp("panel") / "model.json"
    fit.save(path)
    return path.as_posix()


def test_ratios_find_the_truth_behind_the_case_mix(fit):
    assert fit.measures == ["wins", "paid", "days", "fees"]
    errors = []
    for measure, truth in true_ratios(MATTERS).items():
        rows = fit.with_measure(measure).ranking()
        true = np.log([truth[f"{name} LLP"] for name in rows["entity"]])
        errors += list((np.log(rows["ratio"]) - true) / rows["se"])
        assert rows["ratio"].is_monotonic_increasing
        assert np.corrcoef(true, np.log(rows["ratio"]))[0, 1] > 0.8
    assert np.abs(errors).max() < 3.3
    assert fit.panel.ranking("paid", "b")["ratio"][0] > 1
    assert fit.panel.ranking("days", "b")["ratio"][0] < 1


def test_one_huge_payout_makes_no_leader(fit):
    sheet = SHEET.copy()
    first, second = sheet.index[sheet["Disposition"] == "Settled"][:2]
    sheet.loc[[first, second], "Indemnity Paid"] = "$9,000,000,000"
    sheet.loc[first, "Plaintiff Firm"] = "Lucky & Strike LLP"
    after = fitted(sheet).panel
    assert after.ranking("paid", "b")["entity"].iloc[-1] == "Lucky & Strike"
    ratios = [one.ranking("paid").set_index("entity")["ratio"] for one in (fit.panel, after)]
    assert np.abs(np.log(ratios[0] / ratios[1])).max() < 0.05


def test_an_open_matter_is_forecast_from_where_it_stands(fit):
    contests = fit.panel.contests
    found = fit.panel.predict(contests)
    is_open = contests.attributes["open"] == 1
    days = contests.attributes["days"]
    assert (found["days_p10"][is_open] >= days[is_open]).all()
    assert (found["paid_p10"] <= found["paid_median"]).all()
    fees = contests.attributes["fees"]
    inside = ((found["fees_p10"] < fees) & (fees < found["fees_p90"]))[~is_open]
    assert inside.mean() == pytest.approx(0.8, abs=0.05)


def test_a_saved_panel_answers_as_it_did(fit, model):
    loaded = pairrank.load(model)
    pd.testing.assert_frame_equal(loaded.panel.table, fit.panel.table, check_dtype=False)
    contests = fit.panel.contests
    pd.testing.assert_frame_equal(loaded.panel.predict(contests), fit.panel.predict(contests))


def test_show_ranks_by_any_measure_and_side(model):
    assert " times what is usual for such matters (" in run(f"show {model}")
    found = json.loads(run(f"show {model} --measure days --side plaintiff --format json"))
    assert {row["side"] for row in found["ranking"]} == {"plaintiff"}
    assert {"matters", "ratio", "ratio_low", "ratio_high"} <= found["ranking"][0].keys()
    rows = json.loads(run(f"show {model} --measure paid --where severity=5 --format json"))
    assert sum(row["all_matters"] for row in rows["ranking"]) == (SHEET["Severity"] == 5).sum()
    assert "can be ranked by wins, paid" in run(f"show {model} --measure size", 2)


def test_profiles_count_the_settled_and_the_open(model):
    own = SHEET[SHEET["Panel Firm"] == f"{FIRM} LLP"]
    found = json.loads(run(f"profile {model} '{FIRM}' --format json"))
    assert len(found["matters"]) == len(own)
    assert (
        sum(row["result"] == "open" for row in found["matters"]) == (own["Date Closed"] == "").sum()
    )
    assert len(run(f"profile {model} '{FIRM}' --format csv").splitlines()) == len(own) + 1
    court = json.loads(run(f"profile {model} --where 'court=Ash County' --format json"))
    assert court["matters"] == (SHEET["Court"] == "Ash County").sum()
    assert all(row["ratio_low"] < row["ratio"] < row["ratio_high"] for row in court["measures"])
    grave = json.loads(run(f"profile {model} --where severity=5 --format json"))
    assert grave["measures"][2]["ratio_low"] > 1.2


def test_a_match_up_has_ranges_that_follow_what_is_known(model):
    asked = f"predict {model} --a '{FIRM}' --format json --where demand="
    small, large = (json.loads(run(asked + demand))[0] for demand in ("100000", "$1,000,000"))
    assert large["paid_p90"] > 4 * small["paid_p90"]


def test_a_sheet_without_winners_is_ranked_updated_and_shared(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    columns = ["Matter Number", "Panel Firm", "Date Opened", "Date Closed", "Indemnity Paid"]
    sheet = SHEET[columns][:300].replace(f"{FIRM} LLP", "<b>Ash</b> & Elm LLP")
    sheet.to_csv("all.csv", index=False)
    shown = run("fit --plugin legal all.csv --as-of 2023-06-30 --out then")
    assert "These differences may be case mix" in shown
    assert "<b>Ash" not in (tmp_path / "then/report.html").read_text(encoding="utf-8")
    run("update then all.csv --out now")
    run("fit --plugin legal all.csv --out shared --no-contests")
    then, now, shared = (pd.read_csv(f"{name}/panel.csv") for name in ("then", "now", "shared"))
    assert then["paid_count"].sum() < now["paid_count"].sum()
    pd.testing.assert_frame_equal(now, shared, rtol=1e-3)
    bare = pairrank.load("shared")
    assert (bare.games, bare.archive, bare.panel.contests) == (None, None, None)
    assert "Fit all the files" in run("update shared all.csv --out next", 2)
    assert "days_median" in run("predict shared all.csv --format csv")
    with pytest.raises(pairrank.SettingError, match="None of these cases had a winner"):
        bare.matchup(*bare.entities[1:3])


def test_a_few_equal_amounts_are_ranked_without_differences():
    sheet = pd.DataFrame({"Panel Firm": ["Ash & Elm", "Oak & Yew"] * 2, "Amount Paid": 500})
    rows = fitted(sheet).ranking()
    assert rows["matters"].tolist() == [2, 2]
    assert rows["ratio"].tolist() == pytest.approx([1, 1])


def test_new_yorks_export_is_read_without_flags(real_data):
    path = real_data / "legal/matters/nyc_2018_2022.xlsx"
    fit = pairrank.prepare(path, "legal").fit()
    assert fit.measures == ["paid", "days"]
    assert len(fit.panel.contests) == pytest.approx(6987, abs=20)
    assert fit.panel.n_open / len(fit.panel.contests) == pytest.approx(0.57, abs=0.01)
    assert not fit.ranking()["entity"].str.contains(r"Doe.*P\d").any()


def test_a_cut_in_time_hides_what_came_later():
    dataset = pairrank.prepare(SHEET.astype(str), "legal", measure="days", until="2021-12-31")
    contests = dataset.fit().panel.contests
    ends = contests.date + np.where(
        contests.attributes["open"], contests.attributes["days"], 0
    ).astype(int)
    assert ends.max() == np.datetime64("2021-12-31")
    assert np.isnan(contests.attributes["paid"][contests.attributes["open"] == 1]).all()
    assert dataset.compare_measure().table["gain"][0] > 0
