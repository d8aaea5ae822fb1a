"""Invented firms and lawsuits. Winners are drawn from the paper's model."""

from __future__ import annotations

import datetime as dt
import itertools
import math
from collections.abc import Iterator, Mapping
from random import Random

import attrs

_HEADS = """
    Quill Bramble Thistle Marrow Fennel Pepper Candle Hollow Tumble Juniper Cobble Nettle Dapple
    Lantern Acorn Puddle Ember Gossamer Inkle Kettle Oaken Riddle Saffron Velvet
    """.split()  # noqa: SIM905
_TAILS = """
    feather wick whistle bury thorpe spindle shaw combe gate mantle
    """.split()  # noqa: SIM905
_GIVEN = """
    Alice Bernard Clara Daniel Edith Felix Grace Henry Irene Julian Karen Lewis Miriam Nathan
    Olivia Peter Rachel Simon Teresa Victor
    """.split()  # noqa: SIM905
_TRADES = ("Balloon", "Marmalade", "Clockwork", "Umbrella", "Gondola", "Periscope", "Teapot")

#: For each type: its share of the cases, the defendant's advantage and the valence.
TYPES = {
    "civil_rights": (0.26, 1.3, 0.95),
    "contract": (0.24, 0.6, 0.97),
    "labor": (0.14, 0.9, 0.95),
    "torts": (0.16, 0.4, 0.98),
    "other": (0.20, 0.8, 0.96),
}
#: How much likelier a firm is to be hired in its own city, and the share of later opinions.
HOME_PULL, LATER_OPINIONS = 4, 0.05
#: How cases end, in percent: those with a published opinion, and those known from a docket.
OPINION_ENDS = {"judgment": 82, "settled": 8, "open": 6, "criminal": 4}
DOCKET_ENDS = {
    "judgment": 22,
    "settled": 48,
    "dismissed": 13,
    "default": 3,
    "consent": 2,
    "open": 12,
}
FIRST_DAY, DAYS = dt.date(2008, 1, 1), 3650


@attrs.frozen
class Court:
    """A real district, since links need its code, and how its clerks write a docket number.

    ``share`` is its part of the cases and of the firms.
    """

    id: str
    district: str
    city: str
    docket: str
    share: int = 1


@attrs.frozen
class Judge:
    """``leaning`` is what the judge adds to the defendant's advantage."""

    name: str
    leaning: float


COURTS = (
    Court(
        "nysd",
        "Southern District of New York",
        "New York, NY",
        "No. {year:02} Civ. {number}(QF).",
        2,
    ),
    Court("ilnd", "Northern District of Illinois", "Chicago, IL", "No. {year:02} C {number}.", 2),
    Court(
        "dcd", "District of Columbia", "Washington, DC", "Civil Action No. {year:02}-{number} (TW)."
    ),
    Court(
        "flmd",
        "Middle District of Florida",
        "Tampa, FL",
        "Case No. {office}:{year:02}-cv-{number:05}.",
    ),
    Court("akd", "District of Alaska", "Anchorage, AK", "No. {office}:{year:02}cv{number}."),
    Court(
        "cacd", "Central District of California", "Los Angeles, CA", "No. CV {year:02}-{number} JB."
    ),
)


@attrs.frozen
class Counsel:
    """A firm or an office. ``size`` is how often it is hired, whatever its ``strength``."""

    name: str
    suffix: str
    city: str
    lawyers: tuple[str, ...]
    strength: float
    size: float = 1.0


@attrs.frozen(kw_only=True)
class Lawsuit:
    """One case. ``end`` is a key of `OPINION_ENDS` or `DOCKET_ENDS`.

    A side without counsel appears pro se. A later opinion in a lawsuit is a case of its own, with
    the same ``number``.
    """

    id: int
    court: Court
    judge: Judge
    office: int
    number: int
    filed: dt.date
    decided: dt.date
    type: str
    plaintiff: str
    defendant: str
    for_plaintiff: tuple[Counsel, ...]
    for_defendant: tuple[Counsel, ...]
    defendant_wins: bool
    end: str


@attrs.frozen
class World:
    """Everyone who can take part in a lawsuit."""

    firms: list[Counsel]
    offices: Mapping[Court, Counsel]
    benches: Mapping[Court, list[Judge]]


def invent_firms(rng: Random, count: int = 40) -> list[Counsel]:
    """Firms with names that no real one has."""
    surnames = [head + tail for head, tail in itertools.product(_HEADS, _TAILS)]
    rng.shuffle(surnames)
    firms = []
    seats = itertools.cycle([court.city for court in COURTS for _ in range(court.share)])
    for _ in range(count):
        *first, last = [surnames.pop() for _ in range(rng.choice((1, 2, 2, 2, 3, 3)))]
        firms.append(
            Counsel(
                f"{', '.join(first)} & {last}" if first else f"{last} Law Group",
                rng.choice((" LLP", ", LLP", ", P.C.", " PLLC")),
                next(seats),
                tuple(person(rng) for _ in range(6)),
                strength=rng.gauss(0, 0.9),
                size=rng.lognormvariate(0, 0.5),
            )
        )
    return firms


def invent_world(rng: Random) -> World:
    """The firms, and each court's prosecutors and judges."""
    firms = invent_firms(rng)
    offices = {
        court: Counsel(
            "U.S. Attorney's Office",
            "",
            court.city,
            (person(rng), person(rng)),
            rng.gauss(0, 0.5),
        )
        for court in COURTS
    }
    benches = {c: [Judge(person(rng), rng.gauss(0, 0.3)) for _ in range(4)] for c in COURTS}
    return World(firms, offices, benches)


def invent_lawsuits(
    rng: Random, world: World, count: int, ends: Mapping[str, int] = OPINION_ENDS, after: int = 0
) -> Iterator[Lawsuit]:
    """Cases in order of decision, numbered on from ``after`` others."""
    firms, offices, benches = world.firms, world.offices, world.benches
    recent: list[Lawsuit] = []
    for index in range(count):
        case_id, decided = (
            900_000_001 + after + index,
            FIRST_DAY + dt.timedelta(DAYS * index // count),
        )
        if ends is OPINION_ENDS and recent and rng.random() < LATER_OPINIONS:
            yield attrs.evolve(rng.choice(recent), id=case_id, decided=decided)
            continue
        (court,) = rng.choices(COURTS, [court.share for court in COURTS])
        judge = rng.choice(benches[court])
        kind = rng.choices(list(TYPES), [share for share, _, _ in TYPES.values()])[0]
        end = rng.choices(list(ends), list(ends.values()))[0]
        pulls = [firm.size * (HOME_PULL if firm.city == court.city else 1) for firm in firms]
        hired = list(dict.fromkeys(rng.choices(firms, pulls, k=8)))
        for_plaintiff = tuple(hired[0::2][: rng.choice((1, 1, 1, 2))])
        for_defendant = tuple(hired[1::2][: rng.choice((1, 1, 1, 2))])
        plaintiff = company(rng) if kind in ("contract", "other") else person(rng)
        defendant = company(rng)
        if end == "criminal":
            plaintiff, defendant = "United States of America", person(rng)
            for_plaintiff = (offices[court],)
        elif kind == "torts" and rng.random() < 0.3:
            defendant, for_defendant = "United States of America", (offices[court],)
        elif kind == "civil_rights" and rng.random() < 0.15:
            for_plaintiff = ()
        _, advantage, valence = TYPES[kind]
        advantage += judge.leaning
        favoured = 1 / (1 + math.exp(_mean(for_plaintiff) - _mean(for_defendant) - advantage))
        suit = Lawsuit(
            id=case_id,
            court=court,
            judge=judge,
            office=rng.randint(1, 3),
            number=101 + (after + index) % 90_000,
            filed=decided - dt.timedelta(rng.randint(120, 900)),
            decided=decided,
            type=kind,
            plaintiff=plaintiff,
            defendant=defendant,
            for_plaintiff=for_plaintiff,
            for_defendant=for_defendant,
            defendant_wins=rng.random() < valence * favoured + (1 - valence) * (1 - favoured),
            end=end,
        )
        if end == "judgment":
            recent = [*recent[-40:], suit]
        yield suit


def _mean(side: tuple[Counsel, ...]) -> float:
    return sum(counsel.strength for counsel in side) / len(side) if side else -1.5


def person(rng: Random) -> str:
    """An invented person's name."""
    return f"{rng.choice(_GIVEN)} {rng.choice('ABCDEFGHJKLM')}. {_surname(rng)}"


def company(rng: Random) -> str:
    """An invented company's name."""
    return f"{_surname(rng)} {rng.choice(_TRADES)} {rng.choice(('Co.', 'Corp.', 'Works, Inc.'))}"


def _surname(rng: Random) -> str:
    return rng.choice(_HEADS) + rng.choice(("by", "ton", "ford", "ley", "well", "more"))
