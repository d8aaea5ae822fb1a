"""``--means`` and ``--only``: a way through any file, which a model keeps."""

import io

import pandas as pd
import pytest
from click.testing import CliRunner

import pairrank
from pairrank import DataWarning, InputError, SettingError
from pairrank.cli.app import main

VOTES = (
    "left,right,vote,language,year / X,Y,p,Welsh,2020 / Y,Z,q,Manx,2020 / X,Z,r,welsh,2021"
    " / Y,X,q,Welsh,2021 / Z,X,???,Cornish,2021"
)
CODES = {"p": "left", "q": "b", "r": "draw"}


def run(*arguments):
    result = CliRunner().invoke(main, [str(argument) for argument in arguments])
    assert result.exit_code == 0, result.stderr
    return result


@pytest.mark.parametrize(
    ("text", "means", "expected"),
    [
        ("a,b,result / X,Y,1 / Y,Z,0 / X,Z,3", "3=draw", [1, 0, 0.5]),
        ("home,away,result / X,Y,1 / Y,Z,2 / X,Z,3.0", "3=draw", [1, 0, 0.5]),
        ("a,b,n / X,Y,0 / Y,Z,1 / X,Z,2", ["0=a", "1=b", "2=0.75"], [1, 0, 0.75]),
        ("a,b,winner / X,Y,X / Y,Z,Split  Decision", {"split decision": "draw"}, [1, 0.5]),
        ("home,away,hg,ag,status / X,Y,1,0,FT / Y,Z,0,0,Abd", "abd=skip", [1]),
        ("home,away,hg,ag / X,Y,1,0 / Y,Z,-1,-1", "-1=skip", [1]),
        ("winner,loser,note / X,Y,w/o / Y,Z,", "w/o=skip", [1]),
        (
            "race,driver,place / 1,X,out / 1,Y,1 / 1,Z,2 / 1,W,DNS",
            "out=last",
            [1, 1],
        ),
    ],
)
def test_own_codes(read, text, means, expected):
    assert read(text, means=means).outcome.tolist() == expected


@pytest.mark.parametrize(
    ("text", "means", "error", "message"),
    [
        ("a,b,result / X,Y,1 / X,Z,3", None, InputError, "--means 3=MEANING"),
        ("a,b,result / X,Y,0 / X,Z,-1", "-1=b", InputError, "'0' .* needs a meaning too"),
        ("a,b,result / X,Y,1 / X,Z,3", "3=banana", SettingError, "a meaning is a, b, draw"),
        ("home,away,hg,ag,round / X,Y,3,0,3", "3=draw", SettingError, "can have no effect"),
        ("a,b,result / X,Y,1", "draw", SettingError, "has no '='"),
    ],
)
def test_codes_that_cannot_be_used(read, text, means, error, message):
    with pytest.raises(error, match=message):
        read(text, means=means)


def test_rows_outside_the_subset_are_counted_and_not_read(read):
    games = read(VOTES, means=CODES, only=["Language=WELSH", "language=Manx"])
    assert games.outcome.tolist() == [1, 0, 0.5, 0]
    assert games.funnel["read"].dropped == {"Language is not 'WELSH' or 'Manx'": 1}
    with pytest.warns(DataWarning, match="--means: no result .* is written as 'p'"):
        assert len(read(VOTES, means=CODES, only={"language": "welsh", "year": 2021.0})) == 2


def test_a_subset_keeps_the_whole_files_order_of_dates(read):
    games = read("date,winner,loser,cup / 13/01/2020,X,Y,n / 02/03/2020,X,Y,y", only="cup=y")
    assert str(games.date[0]) == "2020-03-02"


@pytest.mark.parametrize(
    ("only", "message"),
    [("language=Wesh", "Did you mean 'Welsh'"), ("tongue=Welsh", "'tongue', which is none of")],
)
def test_a_subset_of_nothing_is_refused(read, only, message):
    with pytest.raises(SettingError, match=message):
        read(VOTES, means=CODES | {"???": "skip"}, only=only)


def test_a_type_that_a_source_works_out_and_a_file_without_the_value(write):
    header = "winner_name,loser_name,surface,tourney_date"
    files = [write(f"{header} / X,Y,{s},20200101", f"{s}.csv") for s in ("Clay", "Grass")]
    for only in ("type=clay", "surface=clay"):
        assert pairrank.prepare(files, plugin="sports", only=only).games.types == ("Clay",)


def test_contests_of_any_source_are_chosen_by_their_attributes():
    context = pairrank.Context(pairrank.Settings(only=["size=2", "type=cup final"]))
    contests = [
        pairrank.Contest(str(k), "X", "Y", 1, type=kind, attributes=attributes)
        for k, (kind, attributes) in enumerate(
            [("cup_final", {"size": 2.0}), ("league", {"size": 2.0}), ("cup_final", {})]
        )
    ]
    assert [contest.id for contest in pairrank.Subset(context).contests(contests)] == ["0"]
    (stage,) = context.funnel
    assert (stage.kept, sum(stage.dropped.values())) == (1, 2)


def test_a_model_keeps_both(write, tmp_path):
    model = tmp_path / "model"
    means = [flag for code in CODES.items() for flag in ("--means", "=".join(code))]
    run("fit", write(VOTES), "--only", "language=Welsh", *means, "--model", "bt", "--out", model)
    text = "left,right,vote,language / X,Y,p,Manx / Z,Y,q,Welsh / Z,X,p,Welsh"
    later = write(text, "2.csv")

    def forecast_ids(*arguments):
        printed = run("predict", model, *arguments, "--format", "csv").stdout
        return pd.read_csv(io.StringIO(printed)).id.tolist()

    assert forecast_ids(later) == [2, 3]
    assert forecast_ids(later, "--only", "") == [1, 2, 3]
    assert forecast_ids(write("left,right / X,Y", "3.csv")) == [1]
    run("update", model, write(text.replace("q", "s"), "5.csv"), "--means", "s=b", "--out", model)
    assert pairrank.load(model).games.outcome.tolist() == [1, 0.5, 0, 0, 1]
    run("update", model, write("left,right,vote,language / Y,Z,s,Welsh", "4.csv"), "--out", model)
    assert len(pairrank.load(model).games) == 6
