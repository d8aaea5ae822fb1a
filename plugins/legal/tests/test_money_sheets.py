import csv
import datetime as dt

import pytest

import pairrank
from pairrank import Context, DataWarning, Settings
from pairrank_legal.records.timing import day_of_export
from pairrank_legal.sources.matters.parties import without_parties
from pairrank_legal.sources.matters.source import MatterSource

HEADER = ["Matter No", "Panel Firm", "Plaintiff Firm", "Opened", "Closed", "Result", "Amount Paid"]
QUILL, OAKEN, BIRCH = "Quill & Marsh", "Oaken & Reed", "Birch Law Group"


@pytest.fixture
def read(tmp_path):
    def read(*rows, header=HEADER, **options):
        path = tmp_path / "matters.csv"
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([header, *rows])
        context = Context(Settings(options=options))
        assert MatterSource().accepts(path, context)
        return list(MatterSource().read([path], context)), context.funnel["in matter sheets"]

    return read


def settled(number, paid, firm=QUILL):
    return [f"M{number}", firm, OAKEN, "2020-01-01", "2020-01-31", "Settled", paid]


def facts(matters, name):
    return [matter.attributes.get(name) for matter in matters]


def test_money_is_read_as_it_is_written(read):
    cells = ["$1,250", "USD 2,000.50", "$1.5M", "40k", "$ -", "0", ""]
    matters, stage = read(*(settled(n, cell) for n, cell in enumerate(cells, 1)))
    assert facts(matters, "paid") == [1250, 2000.5, 1.5e6, 4e4, 0, 0, None]
    assert stage.notes["closed without an amount, which is not taken for zero"] == 1


@pytest.mark.parametrize(
    ("cell", "fault"),
    [("€900", "not in USD"), ("($500)", "negative"), ("-$5", "negative"), ("sealed", "no amount")],
)
def test_a_bad_amount_is_counted_and_its_matter_stays(read, cell, fault):
    with pytest.warns(DataWarning, match=f"1 cells of 'Amount Paid': {fault}.*row 4"):
        matters, stage = read(settled(1, "$10"), settled(2, "$20"), settled(3, cell))
    assert facts(matters, "paid") == [10, 20, None]
    assert facts(matters, "days") == [30] * 3
    assert any(fault in note for note in stage.notes)


def test_rows_of_one_matter_count_a_repeated_amount_once(read):
    rows = [settled(1, "100"), settled(2, "7"), settled(1, "100", BIRCH), settled(2, "5")]
    matters, stage = read(*rows)
    assert facts(matters, "paid") == [100, 12]
    assert [mention.name for mention in matters[0].a] == [QUILL, BIRCH]
    assert stage.dropped == {"a further row of the same matter": 2}


def test_open_matters_are_timed_up_to_the_export(read):
    rows = [
        settled(1, "100"),
        ["M2", QUILL, OAKEN, "2020-01-21", "", "", "0"],
        ["M3", QUILL, OAKEN, "2020-01-25", "2020-01-02", "Defense verdict", ""],
    ]
    matters, stage = read(*rows)
    assert facts(matters, "open") == [0, 1, 0]
    assert facts(matters, "days") == [30, 10, None]
    assert matters[2].attributes["paid"] == 0
    assert stage.notes["times left out: the matter closes before it opens"] == 1
    matters, stage = read(*rows, as_of="2020-01-22")
    assert (facts(matters, "days"), facts(matters, "open")) == ([21, 1], [1, 1])
    assert "paid" not in matters[0].attributes
    assert stage.dropped == {"opened after --as-of": 1}


def test_a_misprinted_date_does_not_move_the_export():
    days = [dt.date(2020, 1, 1) + dt.timedelta(n) for n in range(400)]
    assert day_of_export([*days, dt.date(2031, 1, 1)]) == days[-1]
    assert day_of_export(days) == days[-1]


def test_only_what_was_known_at_the_start_is_used(read):
    header = [*HEADER, "Initial Reserve", "Current Reserve", "Final Demand", "Cheque"]
    (matter,), stage = read(
        [*settled(1, "1"), "50", "60", "70", "80"], header=header, fees="cheque"
    )
    assert (matter.attributes["reserve"], matter.attributes["fees"]) == (50, 80)
    assert "demand" not in matter.attributes
    assert "sheet(s) with columns not used: 'Current Reserve', 'Final Demand'" in stage.notes
    with pytest.raises(pairrank.InputError, match="'Result' holds no amounts"):
        read(settled(1, "1"), amount="Result")


def test_judgments_complete_a_column_of_settlements(read):
    header = [*HEADER[:-1], "Settlement Amount", "Judgment Amount"]
    matters, _ = read([*settled(1, "5"), "9"], [*settled(2, "0"), "7"], header=header)
    assert facts(matters, "paid") == [5, 7]


def test_a_result_in_free_text_still_counts_by_money(read):
    rows = [settled(1, "5"), settled(2, "7")]
    rows[0][5] = "Settlement - joined with M2"
    rows[1][5] = "Removed"
    with pytest.warns(DataWarning, match="2 results were not understood.*--means Removed=MEANING"):
        matters, _ = read(*rows)
    assert facts(matters, "ending") == ["settled", "ending unknown"]
    assert facts(matters, "paid") == [5, 7]


def test_a_lead_lawyer_is_at_the_panel_firm(read):
    (matter,), _ = read([*settled(1, "1"), "Ann Lee"], header=[*HEADER, "Lead Attorney"])
    assert (len(matter.a[0].members), matter.b[0].members) == (1, ())


def test_firms_are_parted_from_parties_though_both_have_hyphens():
    cells = [
        "Lee-Elm, Ann-Ash-Oak, PLLC; Lee, Bo-Ash-Oak, PLLC",
        "Yew, Mary-Jo-Quill LLP",
        "Yew, Cy-Quill LLP; Yew, Di-Pro Se",
        "Yew, Ed-",
    ]
    assert without_parties(cells) == [
        ("Ash-Oak, PLLC", 2),
        ("Quill LLP", 1),
        ("Quill LLP; Pro Se", 2),
        ("", 1),
    ]


def test_a_blank_opponent_keeps_its_row_and_is_not_ranked(tmp_path):
    rows = [f"{QUILL},,Plaintiff"] * 9 + [f"{BIRCH},,Defense"] * 9 + [f"{BIRCH},{OAKEN},Defense"]
    path = tmp_path / "wins.csv"
    path.write_text("\n".join(["Plaintiff Firm,Defense Firm,Result", *rows]), encoding="utf-8")
    fit = pairrank.prepare(path, "legal").fit()
    assert (fit.n_games, fit.measures) == (19, ["wins"])
    assert fit.ranking()["entity"].tolist() == [QUILL, OAKEN, BIRCH]
    assert fit.scores["(not known)"] == pytest.approx(0, abs=1e-6)


def test_sums_under_an_unknown_header_are_offered(read, tmp_path):
    header = ["Matter No", "Defense Firm", "Result", "Value Amount"]
    rows = [[f"M{n}", QUILL, "Settled", "$900"] for n in range(1, 5)]
    with pytest.warns(DataWarning, match="pass --amount 'Value Amount'"):
        read(*rows, header=header)
    with pytest.warns(DataWarning), pytest.raises(pairrank.InputError, match="column of amounts"):
        pairrank.prepare(tmp_path / "matters.csv", plugin="legal")
    assert facts(read(*rows, header=header, amount="")[0], "paid") == [None] * 4


def test_an_unknown_status_without_dates_warns_that_zeros_count(read):
    with pytest.warns(DataWarning, match="all are taken as ended"):
        read([QUILL, "In Suit", "0"], header=["Panel Firm", "Status", "Amount Paid"])


def test_an_update_without_winners_counts_its_new_matters(read, tmp_path):
    from pairrank.pipeline.updating import update_files

    rows = [settled(n, 100 * n, (QUILL, BIRCH)[n % 2]) for n in range(1, 10)]
    read(*rows[:6])
    fit = pairrank.prepare(tmp_path / "matters.csv", plugin="legal").fit()
    read(*rows[6:])
    stage = update_files(fit, [tmp_path / "matters.csv"]).fit.funnel["new to the model"]
    assert (stage.kept, stage.unit) == (3, "matters")
