import pytest

from pairrank import DataWarning, InputError, Words
from pairrank.io.rankings import read_ranking


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        path = tmp_path / "list.csv"
        path.write_text(text, encoding)
        return read_ranking(path, words=Words(entity="firm"), **options)

    return read


@pytest.mark.parametrize(
    ("cell", "rank"),
    [
        *[(c, 12) for c in ("12", "#12", "# 12", "No. 12", "12th", "12.", "12.0", "12*")],
        *[(c, 12) for c in ("T12", "T-12", "=12", "12=", "12 (tie)", "#12 (Tied)", "12T")],
        ("101-150", 125.5),
        ("2.5", 2.5),
        ('"1,200"', 1200),
        ("=", 1),
    ],
)
def test_spellings_of_a_rank(read, cell, rank):
    assert read(f"Rank,Firm\n1,Ash\n{cell},Birch\n").scores == {"Ash": -1, "Birch": -rank}


@pytest.mark.parametrize(
    ("text", "measure", "scores"),
    [
        ("Rank,Firm Name,Score\n#1,Ash,8.9\n#2,Birch,8.1", "Score", [8.9, 8.1]),
        ("Rank,Firm,Score\n1,Ash,3\n2,Birch,7", "Rank", [-1, -2]),
        ("Rank,Firm,Score\n1,Ash,about 7\n2,Birch,3", "Rank", [-1, -2]),
        ("Rank,Firm,Score\n1,Ash,7\n,Birch,7", "Score", [7, 7]),
        ('name,revenue\nAsh,"$3,165,110,000"\nBirch,"$950,000"', "revenue", [3165110000, 950000]),
        ("Law Firm,Revenue\nAsh,$1.5 billion\nBirch,$950M", "Revenue", [1.5e9, 9.5e8]),
        ("2021 Rank,2022 Rank,Firm\n2,1,Ash\n1,2,Birch", "2022 Rank", [-1, -2]),
        ("Previous rank,Firm rank,Law firm\n2,1,Ash\n1,2,Birch", "Firm rank", [-1, -2]),
        ("Firm,No. of lawyers\nAsh,900\nBirch,20", "No. of lawyers", [900, 20]),
        ("#,Firm,Lawyers\n1,Ash,20\n2,Birch,900", "#", [-1, -2]),
        ("Top 100,Firm\n1,Ash\n2,Birch", "Top 100", [-1, -2]),
        ("The best of 2022\n\nKanzlei;Score\nAsh;8,9\nBirch;8,1", "Score", [8.9, 8.1]),
        ("Firm\nAsh\nBirch", "row order", [-1, -2]),
    ],
)
def test_finds_what_orders_the_list(read, text, measure, scores):
    listed = read(text, "utf-16")
    assert listed.measure == measure
    assert listed.scores == dict(zip(["Ash", "Birch"], scores, strict=True))


def test_several_figures_need_a_choice(read):
    text = "Firm,Revenue,Lawyers\nAsh,10,5\nBirch,8,7\n"
    with pytest.raises(InputError, match="--against-column"):
        read(text)
    assert read(text, column="lawyers").scores == {"Ash": 5, "Birch": 7}


def test_a_row_of_totals_is_no_entry(read):
    with pytest.warns(DataWarning, match="row 4: left out the row of totals"):
        assert read("Firm,Revenue\nAsh,10\nBirch,8\nTotal,18\n").scores == {"Ash": 10, "Birch": 8}


def test_unranked_and_repeated_rows_are_counted(read):
    with pytest.warns(DataWarning) as caught:
        listed = read("Rank,Firm\n3,NA\nNR,Birch\n2,\n1,NA\n")
    assert listed.scores == {"NA": -1}
    assert "2 row(s) without" in str(caught[0].message)
    assert "1 row(s) that repeat" in str(caught[1].message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Rank,Firm\n1,Ash\nsecond,Birch\n", "row 3: 'second' .* not a rank"),
        ("Firm,Revenue\nAsh,$2M\nBirch,$3M\nCedar,lots\n", "row 4: 'lots' .* not a number"),
        ("1,Ash\n2,Birch\n3,Cedar\n", "no column of names"),
        ("Ash\nBirch\n", "no column of names"),
        ("Rank,Firm\n", "no rows"),
    ],
)
def test_refusals_name_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("name", ["global200_revenue.csv", "nlj_headcount_top200.csv"])
def test_real_lists(real_data, name):
    listed = read_ranking(real_data / "legal" / "prestige" / name)
    assert (len(listed.scores), listed.measure) == (200, "position")
