"""The page's shortlists, profiles and addresses, against the same questions in Python."""

import attrs
import numpy as np
import pytest

import pairrank


@pytest.fixture(scope="module")
def report(disputes_fit, tmp_path_factory):
    return pairrank.write_report(tmp_path_factory.mktemp("report"), disputes_fit)


def column(page, key):
    number = page.locator(f"th[data-key={key}]").evaluate("cell => cell.cellIndex + 1")
    return page.locator(f"#ranking-table td:nth-child({number})").all_text_contents()


def rows(page, table):
    return page.locator(f"#{table} tbody tr").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.firstChild?.textContent ?? ''))"
    )


def test_a_question_gets_pythons_shortlist_and_its_address_keeps_it(visit, report, disputes_fit):
    page = visit(report)
    assert "small_claims" not in page.inner_text("body")
    assert "Gone" not in column(page, "name")
    page.select_option("#side", "claimant")
    page.select_option("#type", "job")
    page.fill("#place-0", "north town")
    page.click("#further summary")
    page.fill("#place-1", "hall")
    page.select_option("#since", "2014")
    page.fill("#against", "alpha")
    where = {"city": "Northam", "venue": "Hall"}
    question = {"type": "job", "side": "claimant", "since": 2014, "where": where, "against": "A"}
    table = pairrank.shortlist(disputes_fit, **question).table
    assert len(table) > 5
    shared = page.context.new_page()
    shared.goto(page.url)
    for shown in (page, shared):
        assert column(shown, "name") == list(table["entity"])
        assert column(shown, "games") == list(map(str, table["games"]))
        scores = [float(text.replace("−", "-")) for text in column(shown, "score")]
        assert scores == pytest.approx(list(table["score"]), abs=0.0051)
        chances, _, met = zip(*(c.partition("%") for c in column(shown, "chance")), strict=True)
        assert [int(p) / 100 for p in chances] == pytest.approx(list(table["p_against"]), abs=0.006)
        assert met[0] == "won {:g} of {:g}".format(*table.loc[0, ["meetings_won", "meetings"]])
    page.fill("#place-0", "Norway")
    assert "Did you mean Northam" in page.text_content("#question-problem")
    assert column(page, "name") == []


def test_a_profile_is_pythons(visit, report, disputes_fit):
    page = visit(report)
    for name in ("Rival", "Serial", "Gone", "Once", "B"):
        page.evaluate("name => { location.hash = `profile=${name}`; }", name)
        page.wait_for_function("name => document.title.startsWith(name)", arg=name)
        found = pairrank.profile(disputes_fit, name)
        assert page.locator(".caution").all_text_contents() == list(found.cautions)
    while page.locator("#view .all").count():
        page.locator("#view .all").first.click()
    for by, table in {"side": "by-side", "city": "by-place-0", "year": "by-year"}.items():
        shown = {value: cells for value, *cells in rows(page, table)}
        records = found.records[found.records["by"] == by]
        assert set(shown) == set(records["value"])
        for row in records.itertuples():
            assert shown[row.value][0] == f"{row.wins}–{row.draws}–{row.losses}"
            assert float(shown[row.value][1]) == pytest.approx(row.expected_wins, abs=0.06)
    assert [row[0] for row in rows(page, "members")] == list(found.members["name"])
    listed = [(row[0], row[1], row[-1]) for row in rows(page, "contests")]
    assert listed == list(found.contests[["date", "title", "result"]].itertuples(False, None))
    links = page.locator("#contests a[target]").evaluate_all("all => all.map(a => a.href)")
    assert links == [url for url in found.contests["url"] if url.startswith("https:")]


def test_a_profile_lists_the_contests_behind_the_question(visit, report, disputes_fit):
    page = visit(report)
    page.evaluate("location.hash = 'side=claimant&type=work&profile=B'")
    page.click("#only")
    page.wait_for_selector("#contests h3:has-text('claimant')")
    found = pairrank.profile(disputes_fit, "B", type="work", side="claimant")
    assert [row[1] for row in rows(page, "contests")] == list(found.contests["title"])


def test_the_keyboard_reaches_a_profile_and_a_comparison_on_a_phone(visit, report):
    page = visit(report, width=340)
    page.select_option("#type", "trade")
    first, second = column(page, "name")[:2]
    page.focus("#fewest")
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    page.wait_for_selector("#view h2:focus")
    assert page.text_content("#view h2") == first
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    page.go_back()
    page.wait_for_selector("#ranking-table a:focus")
    assert page.input_value("#type") == "trade"
    for key in ("Tab", "Space", "Tab", "Tab", "Space"):
        page.keyboard.press(key)
    page.press("#compare", "Enter")
    page.wait_for_selector("#side-by-side")
    page.reload()
    assert page.locator("#side-by-side thead th").all_text_contents() == [first, second]
    assert page.evaluate("document.documentElement.scrollWidth") == 340


def test_the_calculator_takes_context_and_warns(visit, report, disputes_fit):
    page = visit(report)
    page.fill("#side-a", "Serial")
    page.fill("#side-b", "Rival")
    page.select_option("#matchup-type", "work")
    page.fill("#level-0", "yard")
    found = pairrank.forecast(disputes_fit, "Serial", "Rival", type="work", where={"venue": "Yard"})
    assert float(page.text_content("#chance-a")[:-1]) == pytest.approx(100 * found.p_a, abs=0.1)
    assert page.locator("#forecast-cautions p").all_text_contents() == list(found.cautions)


@pytest.mark.parametrize(
    "field", ["with members and places", "by type", "too large for a covariance"]
)
def test_the_calculators_range_is_the_fits(visit, disputes, tmp_path, field):
    if field == "with members and places":
        model = pairrank.AHPI(groups=["venue"], terms=[pairrank.Members(1.0)])
        fit, where = model.fit(pairrank.games_from_contests(disputes)), {"venue": "Yard"}
        fit = attrs.evolve(fit, about=attrs.evolve(fit.about, places=("venue",)))
    elif field == "by type":
        fit, where = pairrank.AHPI(by_type=True).fit(pairrank.simulate(2000, 8).games), {}
        assert fit.errors.type_covariance is not None
    else:
        fit, where = pairrank.AHPI().fit(pairrank.simulate(4000, 320).games), {}
        assert fit.errors.covariance is None
    page = visit(pairrank.write_report(tmp_path, fit))
    first, last = map(fit.entity_index, fit.ranking()["entity"].iloc[[0, -1]])
    for a, b, told in [(first, last, {}), (last, first, where), (3, 1, where)]:
        asked = [a, b, list(map(list, told.items()))]
        shown = page.evaluate("([a, b, where]) => shareRange(a, b, undefined, false, where)", asked)
        game = fit.matchup_games(fit.entities[a], fit.entities[b], where=told)
        low, high = fit.predict_range(game).iloc[0]
        assert (shown["low"], shown["high"]) == pytest.approx((low, high), abs=5e-4)


def test_a_page_without_contests_still_filters_by_type(visit, disputes_fit, tmp_path):
    page = visit(pairrank.write_report(tmp_path, disputes_fit.without_games()))
    page.select_option("#type", "small claims")
    table = pairrank.shortlist(disputes_fit, type="small_claims").table
    assert column(page, "name") == list(table["entity"])
    assert page.locator("#ranking-table a").count() == 0
    assert not page.is_visible("#side")


def test_margins_are_forecast_and_chosen_entities_plotted(visit, disputes, tmp_path):
    games = pairrank.games_from_contests(disputes)
    lead = (1 + np.arange(len(games)) % 4) * np.sign(games.outcome - 0.5)
    fit = pairrank.Dynamic().fit(attrs.evolve(games, score_a=5 + lead, score_b=5 + 0 * lead))
    page = visit(pairrank.write_report(tmp_path, fit))
    page.fill("#side-a", "L")
    page.fill("#side-b", "A")
    (margin,) = fit.predict_margin(fit.matchup_games("L", "A"))
    assert page.text_content("#margin") == f"Expected margin: A by {-margin:.1f}."
    page.fill("#plot", "gone")
    page.press("#plot", "Enter")
    page.reload()
    assert page.locator("#history-plot .legend span").last.text_content() == "Gone×"
    page.fill("#from", "2030-01-01")
    assert "no point of" in page.text_content("#history-plot")
    page.fill("#from", "")
    points = page.locator("#history-plot polyline").last.get_attribute("points").split()
    assert len(points) == len(fit.history("Gone"))
