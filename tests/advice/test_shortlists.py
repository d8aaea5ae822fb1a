import datetime as dt
from collections import Counter

import pytest

from pairrank import SettingError, shortlist


def cities(mention):
    return {value for _, value in mention.attributes}


@pytest.mark.parametrize(
    ("question", "fits"),
    [
        ({"type": "Small claims"}, lambda c, m: c.type == "small_claims"),
        ({"side": "claimant"}, lambda c, m: m in c.b and not c.neutral),
        ({"since": "2018-03"}, lambda c, m: c.date >= dt.date(2018, 3, 1)),
        ({"where": {"city": "st elan"}}, lambda c, m: "St. Élan" in cities(m)),
        (
            {"where": {"City": ["North Town", "Southam"], "venue": "Hall"}, "side": "a"},
            lambda c, m: (
                cities(m) & {"Northam", "Southam"}
                and c.attributes["venue"] == "Hall"
                and m in c.a
                and not c.neutral
            ),
        ),
        ({"type": "jobs"}, lambda c, m: c.type == "work" or c.attributes["subject"] == "rent"),
        ({"type": "patent"}, lambda c, m: c.attributes["subject"] == "patent"),
        ({"type": "prices"}, lambda c, m: c.attributes["subject"] == "prices"),
    ],
)
def test_a_record_counts_the_chosen_contests(disputes, disputes_fit, question, fits):
    games, wins, series = Counter(), Counter(), set()
    for contest in disputes:
        for mention in (*contest.a, *contest.b):
            if fits(contest, mention):
                games[mention.name] += 1
                wins[mention.name] += contest.outcome == (mention in contest.a)
                series.add((mention.name, contest.series))
    table = shortlist(disputes_fit, **question).table.set_index("entity")
    assert table["games"].to_dict() == games
    assert table["wins"].to_dict() == dict(wins)
    assert list(table["rank"]) == list(range(1, len(games) + 1))
    assert table["p_best"].sum() == pytest.approx(1, abs=0.01)
    if "since" in question:
        assert table["feuds"].to_dict() == Counter(name for name, _ in series)
    busy = shortlist(disputes_fit, **question, min_games=9).table
    assert set(busy["entity"]) == {name for name, count in games.items() if count >= 9}


def test_scores_are_those_of_the_type(disputes_fit):
    table = shortlist(disputes_fit, type="patent", side="holder").table.set_index("entity")
    scores = disputes_fit.ranking(type="trade").set_index("entity")["score"]
    assert table["score"].to_dict() == scores[table.index].to_dict()


def test_a_word_that_the_data_cannot_tell_apart_says_so(disputes_fit):
    found = shortlist(disputes_fit, type="design")
    assert found.table.equals(shortlist(disputes_fit, type="trade").table)
    assert "cannot tell “design” contests from the rest of the type “trade”" in found.notes[0]


@pytest.mark.parametrize("side", ["holder", "claimant", None])
def test_against_adds_the_forecast_and_the_meetings(disputes_fit, side):
    where = {"venue": "Hall"}
    table = shortlist(disputes_fit, type="trade", side=side, where=where, against="A").table
    assert "A" not in list(table["entity"])
    for name, chance in zip(table["entity"], table["p_against"], strict=True):
        pair = ("A", name) if side == "claimant" else (name, "A")
        p_a = disputes_fit.matchup(*pair, "trade", side is None, where=where)
        assert chance == pytest.approx(1 - p_a if side == "claimant" else p_a)
    meetings = shortlist(disputes_fit, against="A").table.set_index("entity")
    assert meetings.loc["Rival", ["meetings", "meetings_won"]].tolist() == [4, 2]
    assert meetings.loc["Serial", "meetings"] == 0


def test_the_idle_are_left_out_and_counted(disputes_fit):
    found = shortlist(disputes_fit, idle=False)
    assert set(disputes_fit.entities) - set(found.table["entity"]) == {"Gone"}
    assert found.notes[0].startswith("Left out 1 entity not seen since 2015")


def test_an_empty_list_says_what_to_drop(disputes_fit):
    found = shortlist(disputes_fit, since=2030, side="holder")
    assert found.table.empty
    assert found.notes[-1].endswith("without --since.")
    assert "--where city=Northam" in shortlist(disputes_fit, search="northam").notes[0]


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"type": "trad3"}, "Did you mean 'trade'.*small claims"),
        ({"side": "claiment"}, "Did you mean 'claimant'"),
        ({"where": {"city": "Northan"}}, "Did you mean 'Northam'"),
        ({"where": {"city": "Elsewhere"}}, "No contest has the city"),
        ({"where": {"vnue": "Hall"}}, "Did you mean 'venue'"),
        ({"since": "last year"}, "takes a date"),
        ({"against": "Rivel"}, "Did you mean 'Rival'"),
    ],
)
def test_a_wrong_value_gets_the_nearest(disputes_fit, question, message):
    with pytest.raises(SettingError, match=message):
        shortlist(disputes_fit, **question)


def test_a_plot_draws_the_ranking(disputes_fit):
    ranking = disputes_fit.ranking(top=4, scale="elo")
    (axes,) = disputes_fit.plot(4, scale="elo").axes
    assert [label.get_text() for label in axes.get_yticklabels()] == list(ranking["entity"])
    assert list(axes.collections[-1].get_offsets()[:, 0]) == list(ranking["score"])
