import csv
import datetime as dt
import gzip
import zipfile
import zlib

import inflate64
import pytest

from pairrank import DataWarning, InputError
from pairrank_legal.contests.opinions import CapSource
from pairrank_legal.labelers.ruling import RulingLabeler
from pairrank_legal.lawsuits.opinion_links import Link, linked_cases
from pairrank_legal.records.parties import party_agrees
from pairrank_legal.sources.idb import check_idb, read_filings

LOST, WON = Link(0.0, "civil_rights"), Link(1.0, "civil_rights")
STRANGERS = {"PLT": "ROE", "DEF": "DOE"}
NAMELESS = {"PLT": "", "DEF": "-8"}


@pytest.mark.parametrize(
    ("docket", "rows", "expected"),
    [
        ("12-1032", [{}], LOST),
        ("12-1032", [{"JUDGMENT": "2", "NOS": "375"}], Link(1.0, "other")),
        ("12-1032", [{"JUDGMENT": "3", "NOS": "195"}], Link(None, "contract")),
        ("12-1032", [{"JUDGMENT": "0", "DISP": "13", "NOS": "-8"}], Link(None, None, True)),
        ("12-1032", [{"DEF": "A SUCCESSOR"}], LOST),
        ("12-1032", [NAMELESS], LOST),
        ("12-1032", [{"OFFICE": "2", "JUDGMENT": "2"} | STRANGERS, {}], LOST),
        ("2:12-cv-1032", [{"OFFICE": "2", "JUDGMENT": "2"}, {}], WON),
        ("12-1032", [{}, {"FILEDATE": "01/02/2014", "JUDGMENT": "2"}], WON),
        ("12-1032", [{}, {"FILEDATE": "01/02/2015", "JUDGMENT": "2"}], LOST),
        ("12-1032", [{}, {"JUDGMENT": "-8", "DISP": "-8"}], LOST),
        ("12-1032, 12-7", [{}, {"DOCKET": "1200007"}], LOST),
        ("12-1032, 12-7", [{}, {"DOCKET": "1200007", "JUDGMENT": "2"}], "ambiguous"),
        ("12-1032", [{}, {"OFFICE": "2"}], "ambiguous"),
        ("12-1032", [{}, {"JUDGMENT": "2"}], "ambiguous"),
        ("12-1032", [NAMELESS, NAMELESS | {"OFFICE": "2"}], "ambiguous"),
        ("12-1032", [STRANGERS], "other parties"),
        ("12-1032", [{"PLT": "TEAPOT GONDOLA", "DEF": "THISTLEBY"}], "other parties"),
        ("12-1032", [{"FILEDATE": "03/05/2014"}], "filed after"),
        ("12-1032", [{"DISTRICT": "02"}], "no such docket"),
        ("2:12-cv-1032", [{}], "no such docket"),
        ("Misc. No. 12-1032", [{}], "no district or civil docket"),
    ],
)
def test_links(docket, rows, expected, cap_case, cap_file, idb_file, legal_context):
    context = legal_context()
    cases = cap_file(cap_case(docket_number=docket))
    ((case, link),) = linked_cases([cases], idb_file(*rows), context)
    (verdict,) = [what for what, n in context.funnel["looked up in the IDB"].notes.items() if n]
    assert case.text
    if isinstance(expected, Link):
        assert (link, verdict) == (expected, "matched")
    else:
        assert link is None
        assert expected in verdict


def test_the_government_alone_does_not_make_a_link(cap_case, cap_file, idb_file, legal_context):
    cases = cap_file(cap_case(name="UNITED STATES of America v. Ada QUILL"))
    for defendant, expected in [("QUILL", LOST), ("MARROW", None)]:
        idb = idb_file({"PLT": "U S A", "DEF": defendant})
        assert [link for _, link in linked_cases([cases], idb, legal_context())] == [expected]


@pytest.mark.parametrize(
    ("recorded", "printed", "agrees"),
    [
        ("QUILL, ET AL", "Ada QUILL et al., Plaintiffs,", True),
        ("TEAPOT INTERNATIONAL GONDOLA HOL", "Teapot Intern. Gondola Holdings", True),
        ("MC MARROW", "Bo McMARROW", True),
        ("OQUILL", "Zoë O’Quill", True),
        ("JOHN QUILL", "John Marrow", False),
        ("JOHNSON", "John Marrow", False),
        ("CITY OF WICK", "City of Fennel", False),
        ("SEALED", "Ada Quill", None),
    ],
)
def test_parties(recorded, printed, agrees):
    assert party_agrees(recorded, printed) is agrees


@pytest.mark.parametrize(
    ("row", "draws", "expected"),
    [
        ({}, None, (0.0, "idb")),
        ({"JUDGMENT": "4"}, None, (1.0, "ruling")),
        ({"JUDGMENT": "0", "DISP": "14"}, None, (1.0, "ruling")),
        ({"JUDGMENT": "0", "DISP": "13"}, None, (None, None)),
        ({"JUDGMENT": "0", "DISP": "13"}, True, (0.5, "idb")),
    ],
)
def test_the_record_wins_over_the_text(
    row, draws, expected, cap_case, cap_file, idb_file, legal_context
):
    context = legal_context(RulingLabeler(), {"idb": idb_file(row)}, draws=draws)
    (contest,) = CapSource().read([cap_file(cap_case())], context)
    assert (contest.outcome, contest.origin) == expected
    assert contest.type == "civil_rights"
    assert "marrow" in contest.a[0].name.lower()


KEYS = {("01", 1201032), ("7-", 7), ("3E", 1200000)}
AWKWARD = [
    {},
    {"DISTRICT": "7-", "DOCKET": "0000007", "FILEDATE": "01/31/2000", "PLT": "MUÑOZ"},
    {"DISTRICT": "3E", "DOCKET": "1200000", "FILEDATE": "02/03/2012", "NOS": "-8"},
    {"DOCKET": "1300001"},
]


def resave(native, path, changes, **dialect):
    with path.open("w", newline="", encoding="utf-8-sig") as file:
        rows = csv.reader(native.read_text("cp1252").splitlines(), delimiter="\t")
        csv.writer(file, **dialect).writerows([changes.get(c, c) for c in row] for row in rows)
    return path


def test_every_form_gives_the_same_filings(tmp_path, idb_file, legal_context):
    native = idb_file(*AWKWARD)
    expected = list(read_filings(native, KEYS, legal_context()))
    assert [f.filed for f in expected] == [
        dt.date(2012, 6, 7),
        dt.date(2000, 1, 31),
        dt.date(2012, 2, 3),
    ]
    with zipfile.ZipFile(tmp_path / "idb.zip", "w") as archive:
        archive.write(native, native.name)
    (tmp_path / "idb.gz").write_bytes(gzip.compress(native.read_bytes()))
    stripped = {"01": "1", "7-": "-7", "0000007": "7", "JUDGMENT": "Judgement"}
    american = {"06/07/2012": "6/7/12", "01/31/2000": "1/31/00", "02/03/2012": "2/3/12"}
    european = {"06/07/2012": "07/06/2012", "01/31/2000": "31/01/2000", "02/03/2012": "03/02/2012"}
    for path in [
        tmp_path / "idb.zip",
        tmp_path / "idb.gz",
        resave(native, tmp_path / "r.csv", {"-8": "NA", "1200000": "1.2e+06"}),
        resave(native, tmp_path / "sheet.txt", stripped | american, delimiter="\t"),
        resave(native, tmp_path / "eu.csv", stripped | european, delimiter=";"),
        resave(native, tmp_path / "eu.txt", european, delimiter="\t"),
    ]:
        assert list(read_filings(path, KEYS, legal_context())) == expected, path.name


def test_the_native_files_faults(idb_file, legal_context):
    names = ["A\0B", '"TAB\tHERE"', '"NEVER CLOSED', "TOO\tMANY", "LAST"]
    path, context = idb_file(*({"PLT": name} for name in names)), legal_context()
    with pytest.warns(DataWarning, match="row 5: it has 47 cells"):
        found = [filing.plaintiff for filing in read_filings(path, KEYS, context)]
    assert found == ["AB", "TAB\tHERE", '"NEVER CLOSED', "LAST"]
    assert context.funnel["of the IDB kept"].dropped == {"damaged row": 1}


def test_a_cut_or_foreign_file_is_refused(tmp_path, idb_file, legal_context, demo_files):
    data = gzip.compress(idb_file(*[{}] * 2000).read_bytes())
    (cut := tmp_path / "cut.gz").write_bytes(data[:-8])
    with pytest.raises(InputError, match="cannot be read"):
        list(read_filings(cut, KEYS, legal_context()))
    with pytest.raises(InputError, match="no column 'DISTRICT'"):
        check_idb(demo_files.truth, legal_context())


class Everything:
    def __contains__(self, key):
        return True


def test_real_files(real_data, legal_context):
    folder = real_data / "legal" / "idb"
    native = list(read_filings(folder / "cv_excerpt.tsv", {("11", 1200385)}, legal_context()))
    assert [(f.defendant, f.settled) for f in native] == [
        ("APPLE INC.", False),
        ("APPLE INC.", True),
    ]
    for name, count in [("resaved_by_r.csv", 100), ("resaved_by_spreadsheet.csv", 2000)]:
        filings = list(read_filings(folder / name, Everything(), legal_context()))
        assert len(filings) == count
        assert all(1970 < filing.filed.year < 2005 for filing in filings)
    assert {"7-", "00", "3E"} <= {filing.key[0] for filing in filings}


def deflate64_zip(path, data):
    """A zip as Windows writes a large one. `zipfile` stores the packed bytes, then is corrected."""
    deflater = inflate64.Deflater()
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("cv88on.txt", deflater.deflate(data) + deflater.flush())
        (member,) = archive.infolist()
        member.compress_type, member.file_size, member.CRC = 9, len(data), zlib.crc32(data)
    return path


def test_an_idb_in_deflate64_is_read_and_checked(tmp_path, idb_file, legal_context):
    rows = [{"DOCKET": f"13{n:05}", "PLT": str(n**7)} for n in range(2000)]
    path = deflate64_zip(tmp_path / "cv88on_0.zip", idb_file(*rows, {}).read_bytes())
    (filing,) = read_filings(path, KEYS, legal_context())
    assert filing.plaintiff == "THISTLEBY"
    data = bytearray(path.read_bytes())
    data[-300] ^= 1
    path.write_bytes(data)
    with pytest.raises(InputError, match="cannot be read"):
        list(read_filings(path, KEYS, legal_context()))


def test_a_consent_judgment_is_no_recorded_win(cap_case, cap_file, idb_file, legal_context):
    options = {"idb": idb_file({"DISP": "5"})}
    for preset, expected in [(None, (None, None)), ("paper", (0.0, "idb"))]:
        context = legal_context(RulingLabeler(), options, preset=preset)
        (contest,) = CapSource().read([cap_file(cap_case())], context)
        assert (contest.outcome, contest.origin) == expected


def test_the_territories_courts_are_federal(cap_case, cap_file, idb_file, legal_context):
    courts = {"91": "District Court of the Virgin Islands", "93": "District Court of Guam"}
    courts["04"] = "United States District Court, D. Puerto Rico"
    cases = cap_file(*(cap_case(code, court={"name": name}) for code, name in courts.items()))
    idb = idb_file(*({"DISTRICT": code} for code in courts))
    assert [link for _, link in linked_cases([cases], idb, legal_context())] == [LOST] * 3
