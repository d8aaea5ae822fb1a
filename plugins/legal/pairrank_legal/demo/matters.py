"""An invented insurer's matter sheet. Its firms differ in money, time and the cases they get."""

from __future__ import annotations

import datetime as dt
import itertools
import math
from random import Random

import attrs

EXPORTED = dt.date(2024, 12, 31)
_HEADS = (
    "Alder Briar Cinder Dunlin Fallow Gorse Heron Ivory Jasper Kestrel Larch Mallow Nimbus Osier"
)
_TAILS = "bank croft dale ford holt leigh mere stead ton worth"
_GIVEN = ("Alma", "Boris", "Cora", "Denis", "Elsa", "Frank", "Greta", "Hugo")
#: What each line and court adds to the log amount and to the log time.
_LINES = {"Auto": (-0.4, -0.2), "Premises Liability": (0.0, 0.0), "Product Liability": (0.5, 0.3)}
_COURTS = {"Ash County": (0.2, 0.2), "Elm County": (0.0, -0.2), "Yew County": (-0.2, 0.0)}
_YEARS = 7


@attrs.frozen
class Firm:
    """What it adds to the log odds of a payment, and to the log size, days and fees.

    ``severity`` is how much graver than usual the matters are that it gets.
    """

    name: str
    chance: float
    paid: float
    days: float
    fees: float
    severity: float


@attrs.frozen
class Matter:
    """A row, and for a payment its log odds and its typical size had the defence been average."""

    row: dict[str, object]
    firm: Firm
    log_odds: float
    typical: float


def invent_matters(
    count: int, seed: int = 0, *, panel: int = 12, opponents: int = 60
) -> list[Matter]:
    """So many matters, of so many firms on the panel and against it."""
    rng = Random(f"matters {seed}")
    surnames = [head + tail for head in _HEADS.split() for tail in _TAILS.split()]
    pairs = rng.sample(list(itertools.combinations(surnames, 2)), panel + opponents)
    firms = [
        Firm(
            f"{first} & {second} LLP",
            rng.gauss(0, 0.4),
            rng.gauss(0, 0.25),
            rng.gauss(0, 0.15),
            rng.gauss(0, 0.2),
            rng.gauss(0, 0.7),
        )
        for first, second in pairs
    ]
    ours = rng.choices(firms[:panel], [1 + place % 4 for place in range(panel)], k=count)
    theirs = rng.choices(firms[panel:], [1 / (3 + place) for place in range(opponents)], k=count)
    sides = enumerate(zip(ours, theirs, strict=True), 1001)
    return [_matter(rng, number, firm, opponent) for number, (firm, opponent) in sides]


def _matter(rng: Random, number: int, firm: Firm, opponent: Firm) -> Matter:
    line = rng.choice(list(_LINES))
    court = rng.choice(list(_COURTS))
    judge = rng.randrange(2) + 2 * list(_COURTS).index(court)
    severity = min(max(round(rng.gauss(3 + firm.severity, 1)), 1), 5)
    log_demand = 11.5 + 0.5 * severity + _LINES[line][0] + rng.gauss(0, 0.5)
    log_odds = 0.4 + 0.25 * severity + opponent.chance
    typical = math.exp(log_demand - 1.3 + _COURTS[court][0] + opponent.paid)
    is_paid = rng.random() < 1 / (1 + math.exp(-log_odds - firm.chance))
    student = rng.gauss(0, 1) / math.sqrt(rng.gammavariate(2, 2) / 4)
    paid = is_paid * typical * math.exp(firm.paid + 0.5 * min(student, 12))
    log_days = 5.9 + 0.12 * severity + _LINES[line][1] + _COURTS[court][1]
    days = math.ceil(math.exp(log_days + firm.days + opponent.days + rng.gauss(0, 0.5)))
    fees = math.exp(9.3 + 0.3 * severity + firm.fees + opponent.fees + rng.gauss(0, 0.5))
    opened = EXPORTED - dt.timedelta(rng.randrange(365 * _YEARS))
    done = (EXPORTED - opened).days / days
    if is_paid:
        ending = "Settled" if rng.random() < 0.9 else "Plaintiff verdict"
    else:
        ending = "Dismissed" if rng.random() < 0.5 else "Defense verdict"
    row: dict[str, object] = {
        "Matter Number": f"M-{number}",
        "Line of Business": line,
        "Severity": severity,
        "Court": court,
        "Judge": f"{_GIVEN[judge]} {_HEADS.split()[judge]}",
        "Panel Firm": firm.name,
        "Plaintiff Firm": opponent.name if rng.random() < 0.95 else "",
        "Date Opened": opened,
        "Date Closed": opened + dt.timedelta(days) if done >= 1 else "",
        "Disposition": ending if done >= 1 else "",
        "Demand": f"${math.exp(log_demand):,.0f}",
        "Current Reserve": f"${paid * (done < 1):,.0f}",
        "Indemnity Paid": f"${paid * (done >= 1):,.2f}",
        "Defense Fees": f"${fees * min(done, 1):,.2f}",
    }
    return Matter(row, firm, log_odds, typical)


def true_ratios(matters: list[Matter]) -> dict[str, dict[str, float]]:
    """By measure, each panel firm's ratio to an average one in the same matters."""
    firms = list(dict.fromkeys(matter.firm for matter in matters))

    def lead(firm: Firm, name: str) -> float:
        return float(getattr(firm, name) - sum(getattr(f, name) for f in firms) / len(firms))

    def expected(firm: Firm, chance: float) -> float:
        own = (m for m in matters if m.firm is firm and m.row["Date Closed"])
        return sum(m.typical / (1 + math.exp(-m.log_odds - chance)) for m in own)

    ratios = {
        name: {firm.name: math.exp(lead(firm, name)) for firm in firms}
        for name in ("paid", "days", "fees")
    }
    for firm in firms:
        if usual := expected(firm, firm.chance - lead(firm, "chance")):
            ratios["paid"][firm.name] *= expected(firm, firm.chance) / usual
    return ratios
