"""The case table, the parser and the resolvers on the 25,000 public cases."""

import datetime as dt
import json
import re

import numpy as np
import pandas as pd
import pytest
from rapidfuzz import fuzz

import pairrank
from pairrank_legal import parse_counsel

FILLER = re.compile(r"\b(?:the|law|offices?|of|firm|group|and|us|p?ll[pc]|p[ca]|ltd)\b|[^a-z]")
LAST_TRAINING_DAY = dt.date(2016, 9, 18)


@pytest.fixture(scope="module")
def published(real_data):
    return pairrank.prepare([real_data / "legal/cases_df.csv.gz"], "legal", preset="paper")


@pytest.fixture(scope="module")
def parsed(real_data):
    return pairrank.prepare([real_data / "legal/cases_df.csv.gz"], "legal", until=LAST_TRAINING_DAY)


def test_the_published_firms_give_the_authors_games(published, real_data):
    funnel = published.games.funnel
    assert (funnel["with an outcome"].kept, funnel["with both sides"].kept) == (19_714, 9_850)
    games = pairrank.q_filter(published.split()[0], 30).to_frame()
    expected = pd.read_csv(real_data / "legal/authors_fit/games.csv", keep_default_na=False)
    assert len(games) == 8_667
    assert sorted(games[list(expected)].values.tolist()) == sorted(expected.values.tolist())


@pytest.mark.parametrize(("era", "precision", "recall"), [("new", 0.95, 0.93), ("old", 0.92, 0.92)])
def test_agreement_with_the_model_labelled_lines(real_data, era, precision, recall):
    text = (real_data / "legal/labels/counsel_lines.jsonl").read_text("utf-8")
    found, labelled, sides = [], [], []
    for line in map(json.loads, text.splitlines()):
        if line["era"] == era:
            counsel = parse_counsel(line["text"])
            ours, theirs = (
                {FILLER.sub("", firm.lower().replace(".", "")) for firm in firms}
                for firms in (counsel.firms, line["firms"])
            )
            found += [any(fuzz.ratio(a, b) >= 90 for b in theirs) for a in ours]
            labelled += [any(fuzz.ratio(a, b) >= 90 for a in ours) for b in theirs]
            sides.append(counsel.side == line["side"])
    assert np.mean(found) >= precision
    assert np.mean(labelled) >= recall
    assert np.mean(sides) >= 0.97


def test_agreement_with_the_model_labelled_pairs(parsed, real_data):
    pairs = pd.read_csv(real_data / "legal/labels/name_pairs.csv").replace("’", "'", regex=True)
    entity = parsed.aliases.set_index("name")["entity"]
    # A name that was never extracted maps to NaN, which equals nothing.
    merged = pairs["a"].map(entity) == pairs["b"].map(entity)
    same = pairs["same"] == 1
    assert same[merged].mean() >= 0.93
    assert merged[same].mean() >= 0.80


def test_the_largest_firms_are_whole_and_appear_once(parsed):
    sizes = parsed.aliases.groupby("entity")["count"].sum().sort_values(ascending=False)
    largest = [name for name in sizes.index if parsed.games.kinds.get(name) == "firm"][:200]
    words = [re.findall(r"\w+", name.lower().replace(" and ", " ")) for name in largest]
    assert len({tuple(name[:2]) for name in words}) == 200
    assert all(max(map(len, name)) > 2 for name in words)
    assert [name for name in largest if re.search(r"^\w+ [A-Z]\. |^&|&$|,$", name)] == []


def test_most_listed_firms_are_found_and_no_two_share_an_entity(parsed, real_data):
    listed = pd.read_csv(real_data / "legal/prestige/nlj_headcount_top200.csv")["name"].tolist()
    matches = parsed.match_names(listed)
    assert len(set(matches.values())) == len(matches) >= 175


def test_more_cases_have_both_sides_and_they_forecast_better(parsed, published):
    assert parsed.games.funnel["with both sides"].kept >= 14_000
    later = published.with_settings(pairing="teams", train_share=None, until=LAST_TRAINING_DAY)
    held_out = parsed.split()[1]
    test = held_out.take(np.isin(held_out.ids, later.split()[1].ids))
    with pytest.warns(pairrank.DataWarning):
        p_a = parsed.fit().predict(test)
    losses = -np.log(np.where(test.outcome == 1, p_a, 1 - p_a))
    # The few test cases that made no game here count as coin tosses.
    assert 1_950 <= len(losses) <= 1_979
    assert (losses.sum() + (1_979 - len(losses)) * np.log(2)) / 1_979 <= 0.495
