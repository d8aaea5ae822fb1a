"""Every part that pairrank ships keeps its contract, and the suites catch parts that do not."""

import itertools

import attrs
import numpy as np
import pytest

import pairrank
from pairrank import Contest, Label, testing
from pairrank.io.games import TableSource

REGISTRY = pairrank.Registry.discover()
CALLS = itertools.count()
GAMES = "a,b,outcome\nAsh,Elm,1\nElm,Oak,0\n"
OPINIONS = [
    Contest(
        str(k), "a", "b", text=f"Alder v. Birch\n\n{party}'s motion for summary judgment is {end}."
    )
    for k, (party, end) in enumerate([("Defendant", "GRANTED"), ("Plaintiff", "GRANTED")])
]


@pytest.fixture
def games_file(tmp_path):
    (tmp_path / "games.csv").write_text(GAMES)
    return tmp_path / "games.csv"


@pytest.mark.parametrize(
    "model",
    [
        *(model() for model in REGISTRY.models.values()),
        pairrank.AHPI(prior="logistic"),
        pairrank.AHPI(by_type=True),
        pairrank.AHPI(draws=True),
    ],
    ids=lambda model: model.name,
)
def test_models(model):
    testing.check_model(model)


@pytest.mark.parametrize("name", REGISTRY.resolvers)
def test_resolvers(name):
    names = ["Alder, Birch & Cole LLP", "Alder Birch & Cole", "Alder, Birch & Co1e", "Dunn Law"]
    testing.check_resolver(REGISTRY.resolver(name), names)


def test_the_standard_metrics():
    from pairrank.evaluation import StandardMetrics

    testing.check_evaluator(StandardMetrics())


def test_the_ruling_labeler():
    testing.check_labeler(REGISTRY.labeler("ruling"), OPINIONS)


def test_the_table_source(games_file):
    testing.check_source(TableSource(), [games_file])


def test_the_legal_sources(tmp_path):
    from pairrank_legal.demo import write_demo

    files = write_demo(tmp_path, cases=40)
    settings = pairrank.Settings(options={"workers": 1, "work_dir": tmp_path / "work"})
    sources = {source.name: source for source in REGISTRY.sources("legal")}
    for name, path in [("cap", files.cap), ("case-table", files.table)]:
        testing.check_source(sources[name], [path], settings)


def part(base, **methods):
    return type("Broken", (base,), {"name": "broken", **methods})()


def counted(*contests):
    def read(self, paths, context):
        context.funnel.stage("read", "rows").keep()
        return contests

    return read


def trusting(self, paths, context):
    context.funnel.stage("read", "rows").keep()
    return [Contest("1", *paths[0].read_text().splitlines()[1].split(",")[:2])]


@pytest.mark.parametrize(
    ("read", "promise"),
    [
        (counted(), "find contests"),
        (counted(Contest("1", "a", "b", 3)), "outcomes from 0 to 1"),
        (counted(Contest("1", "a", "b"), Contest("1", "a", "c")), "distinct ids"),
        (counted(Contest("1", "a", "b", date="2020")), "dates as"),
        (lambda *_: [Contest("1", "a", "b")], "count its records"),
        (trusting, "raise InputError for an empty file"),
    ],
)
def test_broken_sources(read, promise, games_file):
    with pytest.raises(AssertionError, match=promise):
        testing.check_source(
            part(pairrank.Source, accepts=lambda *_: True, read=read), [games_file]
        )


@pytest.mark.parametrize(
    ("label", "promise"),
    [
        (lambda _, batch: [Label(1)], "one label for each"),
        (lambda _, batch: [Label(7) for _ in batch], "chances from 0 to 1"),
        (lambda _, batch: [Label() for _ in batch], "label some"),
        (lambda _, batch: [Label(1 / len(batch)) for _ in batch], "any batch"),
        (lambda _, batch: [Label(c.outcome or 0) for c in batch], "not the known outcome"),
        (lambda _, batch: print("busy") or [Label(1) for _ in batch], "print nothing"),
    ],
)
def test_broken_labelers(label, promise):
    with pytest.raises(AssertionError, match=promise):
        testing.check_labeler(part(pairrank.Labeler, label=label), OPINIONS)


@pytest.mark.parametrize(
    ("resolve", "promise"),
    [
        (lambda _, mentions: {}, "map every name"),
        (lambda _, mentions: {m.name: "all" for m in mentions}, "apart"),
        (lambda _, mentions: {m.name: str(k) for k, m in enumerate(mentions)}, "any order"),
    ],
)
def test_broken_resolvers(resolve, promise):
    with pytest.raises(AssertionError, match=promise):
        testing.check_resolver(part(pairrank.Resolver, resolve=resolve))


@pytest.mark.parametrize(
    ("methods", "promise"),
    [
        ({}, "add a metric or a competitor"),
        ({"metrics": lambda _, y, p, w: {"m": p}}, "one number"),
        ({"metrics": lambda _, y, p, w: {"m": p[0]}}, "any order"),
        ({"metrics": lambda _, y, p, w: {"m": p[y == 0].max()}}, "NaN"),
        ({"competitors": lambda _, games: {"c": np.ones(1)}}, "one forecast for each"),
        ({"competitors": lambda _, games: {"c": np.full(len(games), 2.0)}}, "from 0 to 1"),
    ],
)
def test_broken_evaluators(methods, promise):
    with pytest.raises(AssertionError, match=promise):
        testing.check_evaluator(part(pairrank.Evaluator, **methods))


@attrs.frozen
class Altered(pairrank.Model):
    name = "altered"
    fault: str = ""

    def fit(self, games):
        scores = pairrank.BradleyTerry().fit(games).scores.copy()
        first = games.entities[games.a.members[0]]
        bonus = {"noise": next(CALLS) / 1000, "rows": 0.01}.get(self.fault, 0)
        scores[first] += bonus
        scores.iloc[0] += 0.01 * (self.fault == "names")
        scores *= -1 if self.fault == "sign" else 1
        return pairrank.Fit.from_scores(self, games, scores.to_dict())


@pytest.mark.parametrize(
    ("fault", "promise"),
    [("sign", "win more"), ("noise", "same fit"), ("rows", "order"), ("names", "the names")],
)
def test_broken_models(fault, promise):
    with pytest.raises(AssertionError, match=promise):
        testing.check_model(Altered(fault))
