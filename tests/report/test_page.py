import re

import attrs
import numpy as np
import pytest

import pairrank
from pairrank import AHPI, Dynamic, Elo, Games
from pairrank.report import write_report


@pytest.fixture(scope="module")
def report(frame, tmp_path_factory):
    games = Games.from_frame(frame)
    kinds = {name: "club" if name.startswith("entity") else "guest" for name in games.entities}
    games = attrs.evolve(games, kinds=kinds)
    fit, comparison = AHPI().fit(games), pairrank.compare(games, [AHPI()])
    path = write_report(
        tmp_path_factory.mktemp("report"),
        fit,
        games=games,
        held_out=comparison.forecasts["ahpi"],
        comparison=comparison,
    )
    return path, fit


def column(page, number):
    return page.locator(f"#ranking-table td:nth-child({number})").all_text_contents()


def percent(page, name):
    return float(page.text_content(f"#chance-{name}").rstrip("%")) / 100


def shown_range(page):
    ends = re.search(r"between <?(\d+)% and >?(\d+)%", page.text_content("#range"))
    return int(ends[1]) / 100, int(ends[2]) / 100


def test_the_table_is_the_ranking_and_names_stay_text(visit, report, awkward_names):
    page, ranking = visit(report[0]), report[1].ranking()
    page.click("#more")
    assert column(page, 2) == list(ranking["entity"])
    assert set(awkward_names) < set(column(page, 2))
    low, high = ranking.loc[0, ["low", "high"]]
    assert column(page, 5)[0] == f"{low:.2f} to {high:.2f}"
    assert page.locator("#type option").all_text_contents() == ["All", "<b>cup", "league"]
    assert page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True] * 3


def test_search_keeps_ranks_and_ignores_case_and_accents(visit, report):
    page, ranks = visit(report[0]), report[1].ranking().set_index("entity")["rank"]
    page.fill("#search", "NANDU")
    assert (column(page, 1), column(page, 2)) == ([str(ranks["Ñandú 東京"])], ["Ñandú 東京"])
    page.fill("#search", "nobody")
    assert column(page, 2) == []
    assert "Nothing found" in page.text_content("#count")


def test_a_header_sorts_and_then_reverses(visit, report, awkward_names):
    entities = [name for name in report[1].entities if name.startswith("entity")]
    page, games = visit(report[0]), sorted(report[1].ranking()["games"])
    page.click("th[data-key=games] button")
    assert list(map(int, column(page, 7))) == games[::-1][:15]
    page.click("th[data-key=games] button")
    assert list(map(int, column(page, 7))) == games[:15]
    assert page.get_attribute("th[data-key=games]", "aria-sort") == "ascending"
    page.click("th[data-key=name] button")
    assert column(page, 2)[:5] == ["$x^$", awkward_names[0], "=1+1", "[red]", min(entities)]


def test_filters(visit, report, frame):
    page, fit = visit(report[0]), report[1]
    page.select_option("#kind", label="guest")
    assert column(page, 2) == list(fit.ranking(kind="guest")["entity"])
    page.select_option("#type", label="<b>cup")
    cup = frame.query("type == '<b>cup'")[["a", "b"]].stack().value_counts()
    assert "league only" not in column(page, 2)
    assert list(map(int, column(page, 7))) == list(cup[column(page, 2)])
    page.fill("#fewest", "20")
    assert len(column(page, 2)) == 6
    assert "retired" not in column(page, 2)


@pytest.mark.parametrize("model", [AHPI(draws=True), Dynamic(), Elo()], ids=lambda m: m.name)
def test_the_calculator_agrees_with_matchup(visit, frame, tmp_path, model):
    fit = model.fit(Games.from_frame(frame))
    page = visit(write_report(tmp_path, fit))
    assert page.locator("#history img").count() == (model.name == "dynamic")
    for a, b, type_, neutral in [
        ("$x^$", "retired", None, False),
        ("retired", "=1+1", "league", False),
        (fit.ranking()["entity"].iloc[-1], "league only", "<b>cup", True),
    ]:
        page.fill("#side-a", a)
        page.fill("#side-b", b)
        page.select_option("#matchup-type", label=type_ or "Any")
        page.set_checked("#neutral", neutral)
        share = percent(page, "a") + percent(page, "draw") / 2
        assert share == pytest.approx(fit.matchup(a, b, type_, neutral), abs=8e-4)
        assert page.text_content("#name-a") == a
        low, high = fit.predict_range(fit.matchup_games(a, b, type_, neutral)).iloc[0]
        assert page.is_visible("#range") == (model.name != "elo")
        if model.name != "elo":
            assert shown_range(page) == pytest.approx((low, high), abs=0.0101)


def test_the_calculator_explains_names_it_cannot_use(visit, report):
    page = visit(report[0])
    page.fill("#side-a", "retir")
    page.fill("#side-b", "=1+1")
    assert page.text_content("#name-a") == "retired"
    for typed, message in [("zzz", "No name"), ("entity", "Several"), ("RETIRED", "different")]:
        page.fill("#side-b", typed)
        assert message in page.text_content("#problem")
        assert not page.is_visible("#forecast")


def test_the_page_fits_a_phone(visit, report):
    assert visit(report[0], width=340).evaluate("document.documentElement.scrollWidth") == 340


def test_fifty_thousand_entities_draw_one_page_of_rows(visit, tmp_path):
    games = pairrank.simulate(150_000, 50_200).games
    scores = dict(zip(games.entities, np.linspace(3, -3, len(games.entities)), strict=True))
    path = write_report(tmp_path, pairrank.Fit.from_scores(Elo(), games, scores))
    page = visit(path)
    assert len(games.entities) > 50_000
    assert page.evaluate("document.querySelectorAll('*').length") < 1000
    page.check("#idle")
    page.check("#thin")
    page.fill("#search", games.entities[-1])
    assert column(page, 1) == [f"{len(games.entities):,}"]
