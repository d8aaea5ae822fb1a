"""Each part of a court record, checked against the rest of it."""

import json
import shutil
from pathlib import Path

import attrs
import pytest

import pairrank
from pairrank import DataWarning
from pairrank_legal.contests.dockets import DocketSource
from pairrank_legal.contests.opinions import CapSource
from pairrank_legal.labelers.ruling import RulingLabeler

RECORDS = Path(__file__).parent / "data/court_records"
DEFENCE, CLAIM = ["Oaken & Reed"], ["Quill & Marsh"]


def record(name):
    return json.loads((RECORDS / name).read_text())


def sides(contest):
    return [[mention.name for mention in side] for side in (contest.a, contest.b)]


@pytest.fixture
def read(legal_context, cap_file):
    def run(docket, **options):
        run.context = attrs.evolve(legal_context(options=options), predicting=True)
        path = cap_file(docket) if isinstance(docket, dict) else RECORDS / docket
        (contest,) = DocketSource().read([path], run.context)
        return contest

    return run


def test_scales_as_its_parser_writes_it(read):
    contest = read("scales-entity-info.json", idb=RECORDS / "idb.csv")
    assert (sides(contest), contest.outcome) == ([DEFENCE, CLAIM], 0)
    assert contest.b[0].attributes == (("city", "Dallas"), ("state", "TX"))


def test_scales_parties_who_left_and_dates_that_are_false(read):
    docket = record("scales-entity-info.json")
    lawyer = {"name": "Ed Out", "entity_info": {"office_name": "Gone & Done LLP"}}
    left = {"terminating_date": "07/01/2020</i>"}
    docket["parties"] += [{"name": "Elm", "role": "Defendant", "entity_info": left}]
    docket["parties"][-1]["counsel"] = [lawyer]
    docket["parties"][1]["counsel"][0]["entity_info"]["terminating_date"] = False
    docket["parties"][0]["role"] = "Consolidated Filer Plaintiff"
    assert sides(read(docket)) == [DEFENCE, CLAIM]


def test_scales_as_its_schema_has_it(read):
    docket = record("scales-entity-info.json")
    for lawyer in (lawyer for party in docket["parties"] for lawyer in party["counsel"]):
        lawyer |= lawyer.pop("entity_info")
        lawyer["counsel_terminating_date"] = lawyer.pop("terminating_date")
    assert sides(read(docket)) == [DEFENCE, CLAIM]


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("idb-other-office.json", "no such docket"),
        ("idb-first-ending.json", "ended on another date"),
        ("idb-misc-docket.json", "no district or civil docket number"),
    ],
)
def test_a_dockets_own_row_may_be_anothers(read, name, reason):
    contest = read(name)
    assert (contest.outcome, contest.attributes["ending"]) == (None, "ending unknown")
    assert contest.attributes["subject"] == "foreclosure"
    notes = read.context.funnel["civil, with parties"].notes
    assert notes == {f"its own idb_data is left out, unmatched: {reason}": 1}


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({}, 0),
        ({"district": "https://api.example/courts/txnd/", "office": None}, 0),
        ({"date_filed": "2021-01-04", "defendant": "A SUCCESSOR"}, 0),
        ({"district": "txsd"}, None),
        ({"district": "txnb"}, None),
        ({"docket_number": "2001328"}, None),
        ({"date_filed": "2020-12-11", "plaintiff": "GARZA", "defendant": "ELM DINERS"}, None),
        ({"date_terminated": "1900-01-01"}, None),
    ],
)
def test_the_checks_of_a_dockets_own_row(read, changes, outcome):
    docket = record("ia-shared-roles.json")
    docket["idb_data"] |= changes
    assert read(docket).outcome == outcome


def test_an_open_docket_takes_its_end_from_its_own_row_only(read):
    own = read(record("ia-shared-roles.json") | {"date_terminated": None})
    other = read(record("idb-other-office.json") | {"date_terminated": None})
    assert (str(own.date), own.attributes["ending"]) == ("2021-11-01", "judgment")
    assert (str(other.date), other.attributes["ending"]) == ("2020-05-21", "pending")


def test_a_lawyer_who_left_one_client_keeps_the_other(read):
    contest = read("ia-shared-roles.json")
    assert (sides(contest), contest.outcome) == ([DEFENCE, CLAIM], 0)


@pytest.mark.parametrize(
    ("clients_left", "departures", "stays"),
    [
        ([None], ["2020-08-03"], False),
        ([None, None], ["2020-08-03"], True),
        ([None, None], ["2020-08-03", "2020-08-03"], False),
        ([None, "2020-08-03"], ["2020-08-03", "2020-08-03"], False),
        ([None, "2020-08-03"], ["2020-09-07"], True),
        ([None, "2021-08-03"], ["2020-08-03"], True),
        ([None, "2020-08-03"], ["2021-03-01"], False),
        ([None, None, "2020-08-03"], ["2020-08-03", "2021-03-01"], True),
        ([None, None], [None], True),
    ],
)
def test_pooled_roles(read, clients_left, departures, stays):
    docket = record("plain-docket.json")
    (lawyer,) = docket["parties"].pop()["attorneys"]
    lawyer["roles"] += [{"role": 6, "date_action": day} for day in departures]
    for number, left in enumerate(clients_left):
        types = [{"name": "Defendant", "date_terminated": left}]
        docket["parties"].append(
            {"name": f"D{number}", "party_types": types, "attorneys": [lawyer]}
        )
    assert sides(read(docket))[0] == DEFENCE * stays


@pytest.mark.parametrize("bank_is_known_elsewhere", [False, True])
def test_a_partys_types_in_other_dockets_do_not_count(read, bank_is_known_elsewhere):
    docket = record("plain-docket.json") | {"case_name": "In re Teapots"}
    bank, birch = docket["parties"]
    bank |= {"id": 1, "party_types": [{"id": 5000, "name": "Plaintiff"}]}
    bank["party_types"] += [{"id": 90_000, "name": "Defendant"}] * bank_is_known_elsewhere
    types = {5001: "Counter Claimant", 70: "Plaintiff", 5003: "Defendant", 8000: "Plaintiff"}
    birch |= {"id": 2, "party_types": [{"id": id, "name": name} for id, name in types.items()]}
    docket["parties"] = [bank, birch, birch]
    assert sides(read(docket)) == [DEFENCE, CLAIM]


@pytest.mark.parametrize(("caption", "defence"), [("Alder v. Birch", DEFENCE), ("In re Tea", [])])
def test_without_ids_the_caption_gives_a_party_its_side(read, caption, defence):
    docket = record("plain-docket.json") | {"case_name": caption}
    docket["parties"][1]["party_types"].append({"name": "Plaintiff"})
    assert sides(read(docket)) == [defence, CLAIM]


@pytest.mark.parametrize("draws", [None, True])
@pytest.mark.parametrize(
    "codes", ["6,1", "13,1", "13,0", "12,2", "4,1", "5,1", "10,2", "6,3", "14,2"]
)
def test_a_row_means_the_same_for_an_opinion_and_a_docket(codes, draws, legal_context, tmp_path):
    idb = tmp_path / "idb.csv"
    idb.write_text((RECORDS / "idb-settled.csv").read_text().replace("13,1\n", f"{codes}\n"))
    contexts = [legal_context(RulingLabeler(), {"idb": idb}, draws=draws) for _ in range(2)]
    (docket,) = DocketSource().read([RECORDS / "plain-docket.json"], contexts[0])
    (opinion,) = CapSource().read([RECORDS / "plain-opinion.json"], contexts[1])
    assert opinion.outcome == docket.outcome
    if codes == "13,1":
        assert (docket.attributes["ending"], docket.outcome) == ("settled", draws and 0.5)
        assert contexts[1].funnel["labelled"].notes == {"settled, in the IDB": 1}


def test_a_work_folder_of_version_2_keeps_its_labels_and_no_stale_reading(
    read, legal_context, tmp_path, monkeypatch
):
    folder = shutil.copytree(RECORDS.parent / "work_v2", tmp_path / "kept")
    stored = set(folder.rglob("*.parquet"))
    assert sides(read("scales-entity-info.json", work_dir=folder)) == [DEFENCE, CLAIM]
    assert read("idb-other-office.json", work_dir=folder).outcome is None
    monkeypatch.setattr(RulingLabeler, "label", lambda *_: pytest.fail("a label was redone"))
    context = legal_context(RulingLabeler(), {"work_dir": folder})
    (opinion,) = CapSource().read([RECORDS / "plain-opinion.json"], context)
    assert opinion.outcome == 1
    assert set(folder.rglob("*.parquet")) == stored, "these inputs must be the stored shards'"


def test_dockets_whose_own_rows_are_all_refused_ask_for_the_idb(legal_context):
    with pytest.warns(DataWarning, match="Add --idb"):
        list(DocketSource().read([RECORDS / "idb-other-office.json"], legal_context()))


def test_an_opinion_names_no_winner_beside_a_docket_that_says_it_settled(tmp_path):
    docket = record("plain-docket.json")
    docket["idb_data"] = record("ia-shared-roles.json")["idb_data"] | {"disposition": 13}
    (tmp_path / "docket.json").write_text(json.dumps(docket))
    files = [tmp_path / "docket.json", RECORDS / "plain-opinion.json"]
    games = pairrank.prepare(files, "legal", draws=True, work_dir=tmp_path / "work").games
    assert (games.outcome.tolist(), list(games.attributes["ending"])) == ([0.5], ["settled"])


def test_a_table_in_a_folder_of_dockets_is_not_passed_over_in_silence(legal_context, tmp_path):
    folder = tmp_path / "dockets"
    shutil.copytree(RECORDS / "court-name", folder)
    with pytest.warns(DataWarning, match=r"To read .*sheet\.csv too, name each table itself"):
        list(DocketSource().read([folder], legal_context()))
