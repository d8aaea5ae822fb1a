import ast
import csv
import datetime as dt
from pathlib import Path

import pytest

import pairrank
from pairrank.testing import check_source
from pairrank_lobbying import plugin
from pairrank_lobbying.sources import Positions, Swissvotes

POSITIONS = """Measure,Organization,Position,Passed,Topic,Date
M1,Ash Guild,For,yes,tax,2030-01-02
M2,Ash Guild,oppose,no,,
M1,Elm Union,against,,,
M1,Oak Council,support,yes,tax,
M2,Oak Council,neutral,no,,
M2,Elm Union,for,no,,
M3,Elm Union,for,,,
"""
VOTES = """anr;datum;rechtsform;p-ash;p-elm;p-oak;p-others_yes;annahme
1;01.02.2030;3;1;2;9999;1;0
2.1;01.02.2030;4;2;1;1;.;.
"""


def saved(folder, text):
    (folder / "table.csv").write_text(text)
    return folder / "table.csv"


def prepare(*files):
    return pairrank.prepare(files, plugin="lobbying", registry=pairrank.Registry([plugin]))


def test_the_status_quo_is_side_a(tmp_path):
    path = saved(tmp_path, POSITIONS)
    check_source(Positions(), [path])
    day = dt.date(2030, 1, 2)
    assert list(Positions().read([path], pairrank.Context())) == [
        pairrank.Contest("M1", "Elm Union", ["Ash Guild", "Oak Council"], 0, type="tax", date=day),
        pairrank.Contest("M2", "Ash Guild", "Elm Union", 1),
        pairrank.Contest("M3", [], "Elm Union"),
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [("M1,Yew,for,no,,", "'M1' differ in their outcome"), ("M1,Yew,perhaps,yes,,", "'perhaps'")],
)
def test_contradictions_and_unknown_positions_are_refused(tmp_path, row, message):
    with pytest.raises(pairrank.InputError, match=f"row 9: .*{message}"):
        prepare(saved(tmp_path, POSITIONS + row))


def test_swissvotes(tmp_path):
    path = saved(tmp_path, VOTES)
    check_source(Swissvotes(), [path])
    day = dt.date(2030, 2, 1)
    assert list(Swissvotes().read([path], pairrank.Context())) == [
        pairrank.Contest("1", "ELM", "ASH", 1, type="popular initiative", date=day),
        pairrank.Contest("2.1", "ASH", ["ELM", "OAK"], type="counter-proposal", date=day),
    ]


def test_the_real_swissvotes_agree_with_the_standard_library(real_data):
    path, expected = real_data / "lobbying/swissvotes.csv", {}
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file, delimiter=";"):
            advice = {v for k, v in row.items() if k.startswith("p-") and "others" not in k}
            if {"1", "2"} <= advice and row["annahme"] in ("0", "1"):
                expected[row["anr"]] = 1 - int(row["annahme"])
    games = prepare(path).games
    assert dict(zip(games.ids, games.outcome, strict=True)) == expected


def test_the_demo_favours_the_status_quo():
    assert min(prepare().fit().advantage.values()) > 0


def test_only_public_names_are_used():
    text = "\n".join(path.read_text() for path in Path(plugin.__file__).parent.glob("*.py"))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom):
            assert node.module.split(".")[0] != "pairrank"
        elif isinstance(node, ast.Import):
            assert not any(alias.name.startswith("pairrank.") for alias in node.names)
        elif isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_") or node.attr.endswith("__")
            if getattr(node.value, "id", None) == "pairrank":
                assert node.attr in pairrank.__all__
    assert text.count("\n") < 200


def test_what_a_measures_rows_share_is_an_attribute(tmp_path):
    (tmp_path / "positions.csv").write_text(
        "measure,organisation,position,passed,chamber,spent\n1,Ash,for,yes,upper,5\n"
        "1,Elm,against,yes,,7\n"
    )
    attributes = prepare(tmp_path / "positions.csv").games.attributes
    assert {name: list(column) for name, column in attributes.items()} == {"chamber": ["upper"]}
