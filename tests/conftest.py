"""A small fictional field with places, members and series, for whatever shows a fit."""

import datetime as dt

import attrs
import numpy as np
import pytest

import pairrank
from pairrank import Contest, Mention, TypeWord

CITIES = ["Northam", "Southam", "St. Élan"]
SUBJECTS = {"small_claims": ["rent", ""], "trade": ["patent", "prices"], "work": ["", "pay"]}


@pytest.fixture(scope="session")
def disputes():
    """Random contests among twelve, and four entities whose records are narrow or old."""
    random = np.random.default_rng(0)
    strength = dict(zip("ABCDEFGHIJKL", np.linspace(1.5, -1.5, 12), strict=True))

    def mention(name):
        cities = random.choice(CITIES, random.choice([0, 1, 1, 2]), replace=False)
        member = f"{name} person {random.integers(3)}"
        return Mention(name, members=(member,), attributes=tuple(("city", str(c)) for c in cities))

    def contest(number, a, b, outcome=None, year=None, type=None, series=None):
        type = type or str(random.choice(list(SUBJECTS)))
        venue = str(random.choice(["Hall", "Yard"]))
        lead = np.mean([strength.get(n, 0) for n in a]) - np.mean([strength.get(n, 0) for n in b])
        won = random.logistic() < lead + (1.2 if venue == "Hall" else -0.2)
        return Contest(
            f"c{number}",
            map(mention, a),
            map(mention, b),
            float(won) if outcome is None else outcome,
            type=type,
            date=dt.date(year or int(random.integers(2012, 2021)), int(random.integers(1, 13)), 5),
            neutral=number % 17 == 1 and outcome is None,
            origin="the record",
            series=series or f"s{number // 2 if number % 10 < 2 else -number}",
            attributes={
                "venue": venue,
                "city": "Elsewhere",
                "subject": str(random.choice(SUBJECTS[type])),
                "title": f"<i>No. {number}",
                "url": f"https://example.org/{number}" if number % 2 else "javascript:void(0)",
            },
        )

    found = []
    for number in range(300):
        names = [str(name) for name in random.choice(list(strength), 3, replace=False)]
        found.append(contest(number, names[:1], names[1 : 2 + (number % 5 == 0)]))
    for k in range(4):
        found.append(contest(300 + k, ["Rival"], ["A"], k % 2, 2020, "trade"))
        found.append(contest(310 + k, ["BCDE"[k]], ["Serial"], 0, 2020, "work", "long"))
        sides = [["Gone"], ["BCDE"[k]]]
        found.append(contest(320 + k, *sides[:: (-1) ** k], 1 - k % 2, 2005, series=f"old{k}"))
    return [*found, contest(330, ["Once"], ["L"], 0.5, 2020, "work", "single")]


@pytest.fixture(scope="session")
def disputes_fit(disputes):
    fit = pairrank.AHPI(by_type=True, groups=("venue",)).fit(pairrank.games_from_contests(disputes))
    about = attrs.evolve(
        fit.about,
        words=pairrank.Words(side_a="holder", side_b="claimant", series="feuds"),
        places=("city", "venue"),
        aliases={"Alpha": "A"},
        value_words={"city": {"North Town": "Northam"}},
        type_words={
            "job": TypeWord("work", ("rent",)),
            "patent": TypeWord("trade", ("patent",), narrower=True),
            "design": TypeWord("trade", ("design",), narrower=True),
        },
    )
    return attrs.evolve(fit, about=about)


@pytest.fixture(scope="session")
def typed_names():
    """Names, and what each query should find among them, in Python and on the page."""
    names = ["Quill & Wick", "O'Tallow Law", "Søren Åby", "St. Elm", "Model 3.5", "Model 35", "=+"]
    names += ["Akerfen", "Blakefen"]
    return names, {
        "Akefen": names[7:],
        "Blakefen": names[8:],
        "Quill and Wick, L.L.P.": names[:1],
        "Qiull Wick": names[:1],
        "Quill, Wick & Taper": names[:1],
        "O\u2019Tallow": names[1:2],
        "soren aby": names[2:3],
        "Saint Elm": names[3:4],
        "model 3.5": names[4:5],
        "model 36": [],
        "ill ick": [],
        "=+": names[6:7],
    }
