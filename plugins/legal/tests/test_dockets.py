import csv
import gzip
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pairrank_legal.records.cases import Case
from pairrank_legal.records.civil import is_civil
from pairrank_legal.records.districts import district_code
from pairrank_legal.records.docket_numbers import Docket, parse_dockets
from pairrank_legal.sources.cap.records import parse_case

STYLES = [
    "No. {y:02} Civ. {n}(ABC).",
    "No. {y:02} C {n}.",
    "Civil Action No. {y:02}–{n} (CR).",
    "SACV {y:02}-{n:04}-JVS",
    "No. CV{y:02}-{n}PA(RCX).",
    "No. CV-{y:02}-N-{n}-S",
    "Civ. A. No. H-{y:02}-{n}.",
    "No. {y:02}-{n}-CIV-ORL-18",
    "{o}:{y:02}cv{n}",
    "Case No. {o}:{y:02}-cv-{n:05}-UU",
    "No. {o}:CV-{y:02}-{n}",
    "Civ. No. {o}-{y:02}-{n}",
    "No. CV {o}{y:02}-{n:03}",
    "No. {o}{y:02}CV{n}",
]


@pytest.mark.parametrize("style", STYLES)
@given(o=st.integers(1, 9), year=st.integers(1970, 2018), n=st.integers(1, 99_999))
def test_every_style_is_read_back(style, o, year, n):
    (docket,) = parse_dockets(style.format(o=o, y=year % 100, n=n), decided=year + 2)
    assert docket.serial == year % 100 * 100_000 + n
    assert docket.office == (str(o) if "{o}" in style else None)
    assert docket.kind in ("civil", "")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (
            "Civ. Nos. 95-1, 96-22 and 96-23",
            [(95, 1, "civil"), (96, 22, "civil"), (96, 23, "civil")],
        ),
        ("Cr. No. 97-5; Civ. No. 99-8", [(97, 5, "criminal"), (99, 8, "civil")]),
        ("Civil No. 1998-115", [(98, 115, "civil")]),
        ("Civ. No. 252-73", [(73, 252, "civil")]),
        ("Misc. No. 97-28", [(97, 28, "other")]),
        ("No. C 99-MD-1200", [(99, 1200, "other")]),
        ("No. 93-40053-91/92-JAR", [(93, 40053, "")]),
        ("Civ. A. No. 4774.", []),
        ("Nos. 7986, 7990", []),
        ("No. 12-345", []),
    ],
)
def test_lines(line, expected):
    assert parse_dockets(line, 1999) == tuple(Docket(y, n, None, kind) for y, n, kind in expected)


@given(st.text("0123456789:-–. ,()/cvrCVNo") | st.text())
def test_any_line_gives_only_numbers_that_the_idb_could_hold(line):
    assert all(0 <= d.year < 100 and 0 < d.number < 100_000 for d in parse_dockets(line, 2010))


@pytest.mark.parametrize("unit", ["9", "12a", "(", "1:", "12 - "])
def test_long_lines_finish(unit):
    assert len(parse_dockets(unit * 20_000)) <= 2


@pytest.mark.parametrize(
    ("caption", "docket", "text", "civil"),
    [
        ("UNITED STATES v. Ada QUILL", "No. 99-CV-1", "The indictment", True),
        ("UNITED STATES v. Ada QUILL", "Crim. No. 4", "", False),
        ("UNITED STATES v. Ada QUILL", "No. 4", "The indictment charges fraud.", False),
        ("UNITED STATES v. Ada QUILL", "No. 4", "This is a suit to recover taxes.", True),
        ("UNITED STATES ex rel. QUILL v. WARDEN", "No. 4", "He was convicted.", True),
        ("Ada QUILL v. UNITED STATES", "No. 4", "She pleaded guilty.", True),
        ("In re GRAND JURY SUBPOENA", "No. 4", "", False),
        ("In re TEAPOT LITIGATION", "", "", True),
    ],
)
def test_civil_or_criminal(caption, docket, text, civil):
    assert is_civil(Case(id="1", caption=caption, docket=docket, text=text)) is civil


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_real_docket_lines(real_data):
    # Judged without the parser: from 1975 on, a civil line with two runs of digits has a year.
    lines = [
        row
        for row in rows(real_data / "legal/cap/docket_lines.csv")
        if row["date"] >= "1975" and re.search(r"\d\D{1,12}\d", row["docket_line"])
    ]
    parsed = [parse_dockets(row["docket_line"], int(row["date"][:4])) for row in lines]
    assert len(lines) > 300
    assert sum(map(bool, parsed)) >= 0.95 * len(lines)


def test_real_cases_are_civil_as_labelled(real_data):
    with gzip.open(real_data / "legal/cap/district_cases.jsonl.gz") as file:
        cases = {case.id: case for case in map(parse_case, file)}
    labels = rows(real_data / "legal/labels/opinions.csv")
    agree = [is_civil(cases[row["id"]]) == (row["civil"] == "1") for row in labels]
    assert sum(agree) >= 0.95 * len(agree)


def test_every_district_has_the_codebooks_code(real_data):
    for row in rows(real_data / "legal/idb/districts.csv"):
        state, _, part = row["name"].removeprefix("District of ").partition(" - ")
        court = f"United States District Court for the {part} District of {state}"
        assert district_code(court) == row["DISTRICT"]
