"""What a notebook shows of each result."""

import pytest

import pairrank


@pytest.fixture(scope="module")
def fit(games_of):
    return pairrank.AHPI().fit(games_of("<b)$1$>Elm", "Elm>Oak", "Oak=Elm"))


@pytest.fixture(scope="module")
def demo():
    return pairrank.prepare(plugin="sports", model="bt").fit()


def test_a_fit_shows_its_leaders_and_what_limits_them(fit):
    page = fit._repr_html_()
    assert "the top 3 of 3 entities" in page
    assert f"<td>{fit.scores['Elm']:.2f}</td>" in page
    assert "cannot tell the leaders apart" in page


def test_a_fit_of_a_demo_says_that_it_is_fictional(demo):
    assert "fictional" in demo._repr_html_()


def test_a_model_without_intervals_shows_no_empty_columns(games_of):
    page = pairrank.Elo().fit(games_of("A>B"))._repr_html_()
    assert "<th>score</th>" in page
    assert "<th>low</th>" not in page


@pytest.mark.parametrize(
    "result",
    [lambda fit: fit, pairrank.shortlist, lambda fit: pairrank.profile(fit, fit.entities[0])],
)
def test_names_stay_text(fit, result):
    page = result(fit)._repr_html_()
    assert "&lt;b" in page
    assert "<b)" not in page
    assert "mathjax_ignore" in page


def test_the_plot_draws_the_ranking(demo):
    figure, ranking = demo.plot(5), demo.ranking(top=5)
    (axes,) = figure.axes
    intervals, dots = axes.collections
    assert [label.get_text() for label in axes.get_yticklabels()] == list(ranking["entity"])
    assert list(dots.get_offsets()[:, 0]) == pytest.approx(list(ranking["score"]))
    assert [ends[1, 0] for ends in intervals.get_segments()] == pytest.approx(list(ranking["high"]))
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_the_plot_of_an_anchored_fit_stays_near_its_scores(demo):
    (axes,) = demo.anchored(demo.entities[0], 0, scale="elo").plot(scale="elo").axes
    assert axes.get_xlim()[1] < 1000
