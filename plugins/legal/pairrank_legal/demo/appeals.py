"""Invented appeals, argued by the demo's firms and printed as the reporters print them."""

from __future__ import annotations

import datetime as dt
import itertools
import math
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

import attrs

from pairrank_legal.demo.reporter import CLAIMS, NOTICE, scanned
from pairrank_legal.demo.world import DAYS, FIRST_DAY, Counsel, company, person

#: The appellee's advantage, and how far a firm's strength on appeal is from that at trial.
ADVANTAGE, LEVEL_SD = 0.8, 0.4
#: The shares of appeals that end in a mixed result, a dismissal, or are criminal.
MIXED, DISMISSED, CRIMINAL = 0.12, 0.04, 0.05
_COURTS = (
    *(
        f"United States Court of Appeals for the {n} Circuit"
        for n in ("Second", "Seventh", "Ninth")
    ),
    *("Illinois Appellate Court", "Alaska Supreme Court", "Florida District Court of Appeal"),
)
_ORDERS = {
    "affirmed": ("Affirmed.", "The judgment is affirmed.", "Finding no error, we AFFIRM."),
    "reversed": (
        "Reversed and remanded.",
        "We vacate the judgment and remand for further proceedings.",
        "The order is reversed, with costs.",
    ),
    "mixed": ("Affirmed in part, reversed in part, and remanded.", "Affirmed as modified."),
    "dismissed": ("The appeal is dismissed for want of a final judgment.",),
}
_DISCUSSION = (
    "We review the judgment de novo, and will reverse only if an error changed the result.",
    "The appellant argues that the judgment must be reversed because a letter was misread.",
    "The record was made at a hearing of three days, and neither side asks to add to it.",
    "The appellee answers that the point was not raised below.",
)


def appellate_strengths(firms: Sequence[Counsel], seed: int) -> list[Counsel]:
    """The same firms, each with its strength on appeal."""
    rng = Random(f"levels {seed}")
    return [attrs.evolve(f, strength=f.strength + rng.gauss(0, LEVEL_SD)) for f in firms]


def invent_appeals(rng: Random, firms: Sequence[Counsel], count: int) -> Iterator[dict[str, Any]]:
    """Opinions in CAP's current layout, in order of decision."""
    benches = {
        court: {person(rng).split()[-1].upper(): rng.gauss(0, 0.2) for _ in range(9)}
        for court in _COURTS
    }
    sizes = list(itertools.accumulate(firm.size for firm in firms))
    for index in range(count):
        court = rng.choice(_COURTS)
        panel = rng.sample(list(benches[court]), 3)
        appellant, appellee = rng.choices(firms, cum_weights=sizes, k=2)
        while appellee is appellant:
            (appellee,) = rng.choices(firms, cum_weights=sizes)
        leaning = sum(benches[court][judge] for judge in panel)
        result = _result(rng, ADVANTAGE + leaning + appellee.strength - appellant.strength)
        decided = FIRST_DAY + dt.timedelta(DAYS * index // count)
        yield {
            "id": 800_000_001 + index,
            "decision_date": decided.isoformat(),
            "docket_number": f"No. {decided:%y}-{index + 1}.",
            "court": {"name": court},
            "provenance": {"source": NOTICE},
            **_printed(rng, (appellant, appellee), panel, result),
        }


def _result(rng: Random, log_odds: float) -> str:
    """Mixed results take as much from either side, so the appellee's share stays the model's."""
    if rng.random() < DISMISSED:
        return "dismissed"
    share = 1 / (1 + math.exp(-log_odds))
    mixed = min(MIXED, 2 * share, 2 * (1 - share))
    chances = (share - mixed / 2, mixed, 1 - share - mixed / 2)
    return rng.choices(("affirmed", "mixed", "reversed"), chances)[0]


def _printed(
    rng: Random, counsel: tuple[Counsel, Counsel], panel: list[str], result: str
) -> dict[str, Any]:
    criminal = rng.random() < CRIMINAL
    plaintiff = "United States of America" if criminal else person(rng)
    defendant = person(rng) if criminal else company(rng)
    sides = [(plaintiff, "Plaintiff"), (defendant, "Defendant")]
    if criminal or rng.random() < 0.4:
        sides.reverse()
    roles = {role: side for (_, role), side in zip(sides, ("Appellant", "Appellee"), strict=True)}
    lines = [
        _line(rng, firm, rng.choice((f"{role}-{roles[role]}", roles[role].lower(), role, party)))
        for firm, (party, role) in zip(counsel, sides, strict=True)
    ]
    if rng.random() < 0.05:
        lines.append(f"{person(rng)}, Troy, NY, for amicus curiae {company(rng)}")
    claim = rng.choice(CLAIMS[rng.choice(list(CLAIMS))])
    opening = f"The plaintiff sued {claim}. The {sides[0][1].lower()} appeals from the judgment."
    if criminal:
        opening = "A jury convicted the defendant of fraud, and he appeals from his sentence."
    paragraphs = [opening, *rng.sample(_DISCUSSION, 2), rng.choice(_ORDERS[result]), f"1 {NOTICE}"]
    return {
        "name": f"{plaintiff}, Plaintiff-{roles['Plaintiff']}, v. "
        f"{defendant}, Defendant-{roles['Defendant']}",
        "name_abbreviation": f"{plaintiff if criminal else plaintiff.split()[-1]} v. {defendant}",
        "casebody": {
            "judges": [f"Before {panel[0]}, {panel[1]} and {panel[2]}, Judges."],
            "attorneys": lines,
            "opinions": [{"type": "majority", "text": "\n".join(paragraphs)}],
        },
    }


def _line(rng: Random, firm: Counsel, party: str) -> str:
    lead, second = rng.sample(firm.lawyers, 2)
    name = scanned(rng, firm) + firm.suffix
    if rng.random() < 0.25:
        return f"{lead}, {firm.city} ({second}, {name}, on the brief), for {party.rstrip('.')}."
    return f"{lead}, {name}, {firm.city}, for {party.rstrip('.')}."
