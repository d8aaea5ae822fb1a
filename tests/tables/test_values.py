"""Numbers, dates and flags in their many spellings."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pairrank import InputError, SettingError, Table, TableOptions, read_table


def column(*cells, **options):
    return Table.from_frame(pd.DataFrame({"x": cells}), TableOptions(**options))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("0,500", 0.5),
        ("$3,165,110,000", 3_165_110_000),
        ("$4,720", 4720),
        ("#12", 12),
        ("70 %", 0.7),
        ("−2e3", -2000),
        ("½", 0.5),
        ("N/A", np.nan),
    ],
)
def test_numbers(text, value):
    np.testing.assert_equal(column(text, "").numbers("x"), [value, np.nan])


@pytest.mark.parametrize("text", ["abc", "inf", "1e999", "1,23,4", "1_000", "1/0"])
def test_what_is_no_number_is_refused_with_its_row(text):
    with pytest.raises(InputError, match=r"row 2: .* is not a number"):
        column("1", text).numbers("x")
    assert np.isnan(column(text).numbers("x", lenient=True)).all()


def test_an_ambiguous_number_is_settled_by_its_neighbours_or_the_flag(tmp_path):
    assert column("1,234", "0,5").numbers("x")[0] == 1.234
    assert column("1,234", "0.5").numbers("x")[0] == 1234
    assert column("1,234", decimal=",").numbers("x")[0] == 1.234
    for cells in (["1,234"], ["0,5", "0.5"]):
        with pytest.raises(InputError, match="--decimal"):
            column(*cells).numbers("x")
    path = tmp_path / "t.csv"
    path.write_text("x;y\n1.234;2\n")
    with pytest.raises(InputError, match=r"may be 1\.234 or 1234"):
        read_table(path).numbers("x")
    path.write_text("x;y\n1.234;2,5\n")
    assert read_table(path).numbers("x")[0] == 1234


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%d",
        "%Y/%m/%d %H:%M",
        "%Y%m%d",
        "%d.%m.%Y",
        "%d-%b-%y",
        "%B %d, %Y 3:04 PM",
        "%a, %d %b %Y %H:%M:%S +0100",
    ],
)
@given(st.dates(pd.Timestamp("1969").date(), pd.Timestamp("2068").date()))
def test_dates(spelling, day):
    assert column(day.strftime(spelling), "").dates("x").tolist() == [day, None]


@pytest.mark.parametrize(
    "cell", [43904, "1584187200", 1584187200000, "14th of March 2020", "14. März 2020", 20200314.0]
)
def test_other_dates(cell):
    assert column(cell).dates("x")[0] == np.datetime64("2020-03-14")


def test_an_ambiguous_date_is_settled_by_its_neighbours_or_the_flag():
    april, march = np.datetime64("2020-04-03"), np.datetime64("2020-03-04")
    with pytest.raises(InputError, match=r"row 2: .*--date-order dmy or --date-order mdy"):
        column("01/01/2020", "03/04/2020").dates("x")
    assert column("03/04/2020", "13/04/2020").take([0]).dates("x")[0] == april
    assert column("03/04/2020", "04/13/2020").dates("x", order="dmy")[0] == march
    assert column("03/04/2020").dates("x", order="dmy")[0] == april
    assert column("03/04/2020", date_order="mdy").dates("x", order="dmy")[0] == march


@pytest.mark.parametrize("cells", [("2020-02-30",), ("soon",), ("13/04/2020", "04/13/2020")])
def test_what_is_no_date_is_refused(cells):
    with pytest.raises(InputError, match=r"row \d: "):
        column(*cells).dates("x")


def test_flags():
    assert column("TRUE", "n", "", "Oui", "0").flags("x").tolist() == [1, 0, 0, 1, 0]
    with pytest.raises(InputError, match="row 1: 'maybe'"):
        column("maybe").flags("x")


def test_a_misspelt_column_gets_the_nearest():
    table = Table.from_frame(pd.DataFrame({"Home Team": []}))
    assert table.find("home_team") == "Home Team"
    with pytest.raises(InputError, match="Did you mean 'Home Team'"):
        table.require("hometem")


@pytest.mark.parametrize(
    "option", [{"encoding": "zip"}, {"delimiter": "ab"}, {"decimal": ";"}, {"date_order": "dym"}]
)
def test_bad_options(option, tmp_path):
    (tmp_path / "t.csv").write_text("x\n1\n")
    with pytest.raises(SettingError):
        read_table(tmp_path / "t.csv", TableOptions(**option))
