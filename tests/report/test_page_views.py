"""What the page opens with, finds, prints and refuses."""

import re

import attrs
import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank.cli.cells import chance
from pairrank.report.packing import packed, thousandths
from pairrank.report.wording import plain


@pytest.fixture(scope="module")
def board(typed_names, tmp_path_factory):
    """A board in Elo points, where the worst often beat the best, and one has hardly played."""
    names = typed_names[0]
    frame = pairrank.simulate(900, len(names)).games.to_frame()[["a", "b", "outcome"]]
    frame = frame.replace({f"entity {k + 1}": name for k, name in enumerate(names)})
    best, *_, worst = pairrank.AHPI().fit(pairrank.Games.from_frame(frame)).ranking()["entity"]
    upsets = pd.DataFrame({"a": [worst] * 60 + ["Newt"] * 2, "b": best, "outcome": 1})
    frame = pd.concat([frame, upsets]).rename(columns={"a": "Player 1", "b": "Player 2"})
    columns = {"a": "Player 1", "b": "Player 2"}
    fit = pairrank.prepare(frame, columns=columns, model="bt").fit()
    fit = fit.anchored(best, 1000, scale="elo")
    fit = attrs.evolve(fit, about=attrs.evolve(fit.about, scale="elo"))
    return pairrank.write_report(tmp_path_factory.mktemp("board"), fit), fit, (best, worst)


def cells(page, number):
    return page.locator(f"#ranking-table td:nth-child({number})").all_text_contents()


def test_the_list_and_its_search_are_pythons(visit, board, typed_names):
    page = visit(board[0], width=340)
    found = pairrank.shortlist(board[1], thin=False)
    assert cells(page, 2) == list(found.table["entity"])
    assert cells(page, 3) == [f"{score:.0f}" for score in found.table["score"]]
    assert page.locator(".tied").count() == len(found.tied)
    assert page.evaluate("standingNote(listing(question()).rows)") == found.standing_note
    assert not re.search("entit|valence|side a", page.inner_text("body"))
    for query, wanted in typed_names[1].items():
        hits = page.evaluate("query => findEntities(query).found.map(e => data.names[e])", query)
        assert sorted(hits) == wanted, query
    page.fill("#search", "newt")
    assert (cells(page, 1), cells(page, 2)) == (["–"], ["Newttoo few contests to judge"])
    page.check("#thin")
    assert cells(page, 1)[0].isdigit()
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    column = [-1234.5, np.nan, 0.25, 1e6]
    assert page.evaluate("unpacked", packed(column, 2)) == [-1234.5, None, 0.25, 1e6]


def test_a_chance_reads_the_same_on_the_page_and_in_the_terminal(visit, board):
    chances = np.arange(4001) / 4000
    texts = visit(board[0]).evaluate("all => all.map(chanceText)", thousandths(chances).tolist())
    assert texts == list(map(chance, chances))
    assert [texts[k] for k in (19, 20, 59, 60, 3980)] == ["<1%", "1%", "1%", "2%", ">99%"]


def test_paper_has_what_was_asked_and_nothing_else(visit, board):
    path, fit, (best, worst) = board
    page = visit(path)
    page.fill("#fewest", "7")
    page.emulate_media(media="print")
    assert "at least 7 contests" in page.inner_text("#ranking")
    assert not page.is_visible("#calculator")
    page.emulate_media(media="screen")
    page.fill("#against", worst)
    page.fill("#side-a", best)
    page.emulate_media(media="print")
    assert page.inner_text("#role-b") == "on the player 2 side"
    wanted = pairrank.forecast(fit, best, worst)
    assert "widened" in wanted.cautions[0]
    assert f"between {wanted.low:.0%} and {wanted.high:.0%}" in page.inner_text("#range")
    page.click("#name-a a")
    assert f"against {worst}" in page.inner_text("#asked")
    assert page.is_visible("#limits")


def test_a_profile_says_what_its_figures_cover(visit, board):
    page = visit(board[0])
    page.select_option("#side", index=1)
    page.locator("#ranking-table tbody a").first.click()
    assert page.inner_text("#overall") == "Over all its contests"
    assert "tied for first" not in page.inner_text("#view")
    page.evaluate("data.place_notes = { city: 'Sat here.', state: 'Sat here.' }")
    assert page.evaluate("placeNotes(['city', 'court', 'state'])") == ["Sat here. "]


def test_nothing_is_dropped_silently(visit, board):
    page = visit(board[0])
    for box in page.locator("#ranking-table input").all()[:4]:
        box.click()
    assert "Only 3 fit" in page.inner_text("#picked")
    page.evaluate("location.hash += '&pick=Newt&colour=red'")
    assert re.search("colour=red.*Newt", page.wait_for_selector("#address-problem").inner_text())
    page.emulate_media(color_scheme="dark")
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(17, 22, 29)"


def test_a_page_of_races_counts_races(cli, tmp_path):
    random = np.random.default_rng(0)
    places = [(k, n + 1, f"d{d}") for k in range(20) for n, d in enumerate(random.permutation(8))]
    pd.DataFrame(places, columns=["race", "place", "driver"]).to_csv("races.csv", index=False)
    cli("fit", "races.csv", "--out", "out")
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "earlier races and had it forecast 4 later ones" in page
    assert "Of the 112 pairs of drivers" in page
    assert "The favourite won" not in page
    assert "Too few races were held out" in page
    assert 'id="worth"' not in page


def test_a_models_warning_is_put_in_the_pages_words():
    warning = "These entities never meet: {'Ash', \"O'Elm\" and 2 more}."
    wanted = "These teams never meet: the group of “Ash”, “O'Elm” and 2 more."
    assert plain(warning, pairrank.Words(entities="teams")) == wanted
