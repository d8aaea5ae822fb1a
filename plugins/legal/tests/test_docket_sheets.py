import csv
import datetime as dt
import io
import json
import re
import tarfile
import zipfile
from random import Random

import attrs
import pandas as pd
import pytest
from click.testing import CliRunner

from pairrank import DataWarning, InputError
from pairrank.cli import main
from pairrank.testing import check_source
from pairrank_legal.contests.dockets import DocketSource
from pairrank_legal.corpus import shards
from pairrank_legal.demo import dockets as shapes
from pairrank_legal.demo.world import DOCKET_ENDS, invent_lawsuits, invent_world
from pairrank_legal.sources.dockets.contacts import read_contact

STREET = "12 Elm Street\nBoston, MA 02110\n617-555-0100\n"


def lawyer(name, firm, *roles, domain="gmail.com"):
    return {"name": name, "contact": f"{firm}\n{STREET}Email: x@{domain}", "roles": list(roles)}


def party(role, *attorneys, **fields):
    return {"type": role, "name": f"The {role}", "attorneys": list(attorneys)} | fields


def docket(*others, **fields):
    """The lawsuit of the fixture `idb_file`."""
    return {
        "court_id": "mad",
        "docket_number": "1:12-cv-01032-ABC",
        "case_name": "Thistleby v. Teapot Gondola Works",
        "date_filed": "2012-06-07",
        "date_terminated": "2014-03-04",
        "parties": [
            party("Plaintiff", lawyer("Ada Quill", "Quill & Wick LLP", domain="quill.example")),
            party("Defendant", lawyer("Bo Marrow", "Marrow & Fennel, P.C.")),
            *others,
        ],
    } | fields


@pytest.fixture
def read(legal_context):
    def run(*paths, context=None, **options):
        context = context or attrs.evolve(legal_context(options=options), predicting=True)
        assert all(DocketSource().accepts(path, context) for path in paths)
        return list(DocketSource().read(paths, context))

    return run


def names(side):
    return [mention.name for mention in side]


def test_a_nature_of_suit_that_is_not_understood_is_counted(read, cap_file, legal_context):
    natures = ["190 Contract: Other", "830 Patent", "Misc. B", ""]
    dockets = [
        docket(docket_number=f"1:12-cv-0000{k}", nature_of_suit=nature)
        for k, nature in enumerate(natures, 1)
    ]
    context = attrs.evolve(legal_context(), predicting=True)
    contests = read(cap_file(*dockets), context=context)
    assert [contest.type for contest in contests] == ["contract", "other", "other", "other"]
    notes = context.funnel["civil, with parties"].notes
    assert notes == {"of an empty or unknown type, taken as 'other'": 2}


def test_every_shape_gives_the_firms_that_stayed(read, cap_file):
    rng = Random(1)
    world = invent_world(rng)
    suits = list(invent_lawsuits(rng, world, 40, DOCKET_ENDS))
    listed = [(suit, shapes.listings(rng, suit, world.firms)) for suit in suits]
    assert any(e.left for _, parties in listed for p in parties for e in p.entries)
    assert any(len(parties) == 3 for _, parties in listed)
    objects = [pair for entry in listed for pair in shapes.as_api_objects(*entry)]
    pages = [
        cap_file({"count": 1, "results": [v for e, v in objects if e == end]}, name=f"{end}.json")
        for end in ("attorneys", "dockets", "parties")
    ]
    files = [
        [cap_file(*(shape(*entry) for entry in listed), name=f"{shape.__name__}.jsonl")]
        for shape in (shapes.as_juriscraper, shapes.as_archived, shapes.as_scales)
    ]
    for paths in (*files, pages):
        for suit, contest in zip(suits, read(*paths), strict=True):
            assert names(contest.a) == [firm.name for firm in suit.for_defendant]
            assert names(contest.b) == ([firm.name for firm in suit.for_plaintiff] or ["Pro se"])
            assert contest.a[0].attributes[0] == ("city", suit.for_defendant[0].city[:-4])
            assert set(contest.a[0].members) <= set(suit.for_defendant[0].lawyers)
            assert (contest.type, contest.attributes["judge"]) == (suit.type, suit.judge.name)
            own_record = "archived" in paths[0].name and suit.end == "judgment"
            assert contest.outcome == (suit.defendant_wins if own_record else None)


def test_the_apis_lists_may_hold_other_dockets(read, cap_file, legal_context):
    def entry(docket, **fields):
        return {"docket": f"https://api.example/dockets/{docket}/"} | fields

    client = {"id": 1, "name": "Acme"} | {
        "party_types": [entry(7, name="Defendant"), entry(8, name="Plaintiff")],
        "attorneys": [
            *(entry(7, attorney_id=n, role=role) for n, role in [(1, 2), (3, 1), (3, 6), (4, 1)]),
            entry(8, attorney_id=2, role=2),
        ],
    }
    stray = {"id": 2, "name": "Roe", "party_types": [entry(9, name="Plaintiff")]}
    lawyers = [
        {"id": n, "name": f"L {x}", "contact_raw": f"{x * 3} LLP"} for n, x in enumerate("OABC")
    ]
    head = {key: value for key, value in docket(id=7).items() if key != "parties"}
    context = attrs.evolve(legal_context(), predicting=True)
    (contest,) = read(cap_file(client, stray, *lawyers, head), context=context)
    assert (names(contest.a), names(contest.b)) == (["AAA"], [])
    stage = context.funnel["civil, with parties"]
    assert stage.notes["lawyers left out: add the API's attorneys"] == 1
    assert list(stage.dropped.values()) == [1]


def test_who_counts_for_a_side(read, cap_file):
    record = docket(
        party("Defendant", lawyer("A A", "Early LLP", "TERMINATED: 01/31/2013")),
        party("Defendant", lawyer("B B", "Late LLP", "TERMINATED: 03/01/2014")),
        party("Defendant", lawyer("C C", "Dropped LLP"), date_terminated="2012-09-01"),
        party("Third Party Defendant", lawyer("D D", "Third LLP")),
        party("Intervenor Plaintiff", lawyer("E E", "Fourth LLP")),
        party("Lead Plaintiff", lawyer("Flo Reed", "", domain="quill.example")),
        party("Plaintiff", lawyer("Gus Lone", "")),
    )
    (contest,) = read(cap_file(record))
    assert names(contest.a) == ["Marrow & Fennel", "Late"]
    assert [(m.name, m.members) for m in contest.b] == [("Quill & Wick", ("Ada Quill", "Flo Reed"))]
    assert contest.attributes["roles"] == "counterparty+intervenor"


@pytest.mark.parametrize(
    ("start", "firm"),
    [
        ("Quill & Wick, LLP (DC)", "Quill & Wick"),
        ("Quill & Wick - Chicago", "Quill & Wick"),
        ("Quill & Wick-Boston", "Quill & Wick"),
        ("Quill Wick LLP San Francisco", "Quill Wick"),
        ("Quill, Marrow, Fennel,\nReed & Wick LLP", "Quill, Marrow, Fennel, Reed & Wick"),
        ("Quill Street & Wick", "Quill Street & Wick"),
        ("Quill & Wick, PA", "Quill & Wick"),
        ("Quill & Wick, 12 Elm Street", "Quill & Wick"),
        ("Quill & Wick P.O. Box 7", "Quill & Wick"),
        ("Quill & Wick ada@quill.example (617) 555-0100", "Quill & Wick"),
        (".\nCOUNSEL NOT ADMITTED TO USDC-NJ BAR\nQuill & Wick", "Quill & Wick"),
        ("Law Office of Ada Quill", "Law Office of Ada Quill"),
        ("Ada Quill, P.C.", "Ada Quill"),
        ("Ada B. Quill, Esq.\nAttorney at Law", ""),
        ("One Liberty Plaza", ""),
        ("The Teapot Building", ""),
        ("Suite 700", ""),
        ("PO Box 7\nGondola Station", ""),
        ("General Delivery\nPO Box 7", ""),
        ("#12345-067\nFederal Prison Camp", ""),
        ("K-12345", ""),
    ],
)
def test_contact_blocks(start, firm):
    contact = read_contact(f"{start}\n{STREET}Email: ada@Quill.example", "Ada Quill")
    assert attrs.astuple(contact) == (firm, "Boston", "MA", "quill.example", False)


ENDED = {"TERMDATE": "03/04/2014"}


@pytest.mark.parametrize(
    ("rows", "terminated", "expected"),
    [
        ([ENDED], "2014-03-04", (0, "judgment")),
        ([ENDED | {"JUDGMENT": "2"}], "2014-03-05", (1, "judgment")),
        ([ENDED | {"DISP": "4"}], "2014-03-04", (None, "default judgment")),
        ([ENDED | {"DISP": "5"}], "2014-03-04", (None, "consent judgment")),
        ([ENDED | {"DISP": "13", "JUDGMENT": "0"}], "2014-03-04", (None, "settled")),
        ([ENDED | {"DISP": "3", "JUDGMENT": "-8"}], "2014-03-04", (None, "dismissed")),
        ([ENDED | {"JUDGMENT": "3"}], "2014-03-04", (None, "split judgment")),
        ([ENDED], "2016-01-01", (None, "ending unknown")),
        ([ENDED | {"OFFICE": "2"}], "2014-03-04", (None, "ending unknown")),
        ([ENDED, ENDED | {"JUDGMENT": "2"}], "2014-03-04", (None, "ending unknown")),
        ([ENDED, {"TERMDATE": "01/05/2016", "JUDGMENT": "2"}], "2016-01-05", (1, "judgment")),
        ([ENDED], None, (0, "judgment")),
        ([ENDED, {"FILEDATE": "01/05/2015", "TERMDATE": "01/01/1900"}], None, (None, "pending")),
    ],
)
def test_endings_come_from_the_idb(rows, terminated, expected, read, cap_file, idb_file):
    (contest,) = read(cap_file(docket(date_terminated=terminated)), idb=idb_file(*rows))
    assert (contest.outcome, contest.attributes["ending"]) == expected
    assert contest.date == dt.date.fromisoformat(terminated or str(contest.date))


def test_what_is_no_civil_docket_is_counted(read, cap_file, legal_context):
    odd = [{}, docket(parties=[]), docket(court_id="canb"), docket(docket_number="1:12-cr-1")]
    path, context = cap_file(*odd, docket(), docket(date_filed="soon")), legal_context()
    with pytest.warns(DataWarning) as caught:
        assert len(read(path, context=context)) == 1
    assert "row 6" in str(caught[0].message)
    assert "--idb" in str(caught[1].message)
    assert list(context.funnel["civil, with parties"].dropped.values()) == [1] * 5
    with pytest.raises(InputError, match="date_filed 'soon'"):
        read(path, context=legal_context(strict=True))


def test_folders_archives_and_workers_agree(read, tmp_path, monkeypatch):
    monkeypatch.setattr(shards, "SHARD_DOCKETS", 2)
    for n in range(1, 9):
        (folder := tmp_path / "all" / str(n)).mkdir(parents=True)
        (folder / "docket.json").write_text(
            json.dumps(docket(docket_number=f"1:12-cv-{n}"), indent=1)
        )
    with tarfile.open(tmp_path / "all.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "all", "all")
    found = read(tmp_path / "all", workers=2)
    assert len(found) == 8
    assert read(tmp_path / "all.tar.gz", work_dir=tmp_path / "other") == found


def test_real_dockets(real_data, read):
    found = {contest.id: contest for contest in read(real_data / "legal/dockets")}
    assert len(found) == 18
    assert names(found["N.D. Cal. 3:08-cv-00177"].a) == ["Seyfarth Shaw"]
    assert names(found["S.D. Ind. 1:24-cv-00524"].b) == ["Ledbetter Partners"]
    (porteous,) = found["M.D. La. 3:17-cv-01352"].a
    assert (porteous.name, len(porteous.members)) == ("Porteous, Hainkel & Johnson", 3)
    mentions = [m for contest in found.values() for m in (*contest.a, *contest.b)]
    assert not re.search(r"\d|@|Anytown", repr(mentions))


def test_open_dockets_are_forecast_and_no_address_is_written(demo_files, tmp_path, cap_file):
    def run(*arguments):
        flags = ["--work-dir", tmp_path / "out-work", "--workers", 1]
        result = CliRunner().invoke(main, list(map(str, [*arguments, *flags])))
        assert result.exit_code == 0, result.output
        return result.stdout

    files = [demo_files.dockets, "--idb", demo_files.idb]
    written = run("fit", "--plugin", "legal", *files, "--out", tmp_path / "out")
    written += "".join(p.read_text("latin-1") for p in (tmp_path / "out").rglob("*.*"))
    written += "".join(pd.read_parquet(p).to_json() for p in tmp_path.rglob("*.parquet"))
    assert not re.search(r"555-0100|Fictional Street|@\w+\.example|Nowhere", written)
    with zipfile.ZipFile(demo_files.dockets / "juriscraper.zip") as archive:
        records = [json.loads(archive.read(name)) for name in archive.namelist()]
    pending = [record for record in records if record["date_terminated"] is None]
    output = run("predict", tmp_path / "out/model.json", cap_file(*pending), "--format", "csv")
    chances = [float(row["p_a"]) for row in csv.DictReader(io.StringIO(output))]
    assert len(set(chances)) == len(pending) > 3


def test_of_two_copies_the_one_saved_after_the_end_stays(read, cap_file):
    (contest,) = read(cap_file(docket(), docket(date_terminated=None)))
    assert contest.attributes["ending"] == "ending unknown"


def test_the_contract(cap_file, legal_context):
    path = cap_file(docket(idb_data={"disposition": 7, "judgment": 2}), docket())
    check_source(DocketSource(), [path], legal_context().settings)
