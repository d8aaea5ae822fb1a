import datetime as dt
import gzip
import io
import json
import lzma
import zipfile

import attrs
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pairrank import LIMITS, Context, DataWarning, InputError, Settings
from pairrank.testing import check_source
from pairrank_legal.contests.opinions import CapSource
from pairrank_legal.sources import archives, framing
from pairrank_legal.sources.cap import read_cases
from pairrank_legal.sources.cap.records import parse_case


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def lines(records):
    return "".join(json.dumps(record) + "\n" for record in records).encode()


def older(record):
    return record | {"casebody": {"status": "ok", "data": record["casebody"]}}


def volume(records):
    cases = {f"json/{r['id']:04}-01.json": json.dumps(r, indent=2) for r in records}
    return cases | {"metadata/CasesMetadata.json": "[{}]", "__MACOSX/json/._0001-01.json": "\0"}


def read(*paths, **settings):
    context = Context(Settings(**settings))
    return list(read_cases(paths, context)), context.funnel["civil, in district courts"]


LAYOUTS = {
    "1.zip": lambda rs: zipped(volume(rs)),
    "reporter.zip": lambda rs: zipped({"f-supp/1.zip": zipped(volume(rs))}),
    "bulk.zip": lambda rs: zipped({"x/data/data.jsonl.xz": lzma.compress(lines(map(older, rs)))}),
    "cases.jsonl.gz": lambda rs: gzip.compress(lines(rs)),
    "no-suffix": lines,
    "list.json": lambda rs: json.dumps(rs, indent=1).encode(),
    "page.json": lambda rs: json.dumps({"count": 2, "results": list(map(older, rs))}).encode(),
    "windows.jsonl": lambda rs: lines(rs).decode().replace("\n", "\r\n\r\n").encode("utf-16"),
    "marked.jsonl": lambda rs: lines(rs).decode().encode("utf-8-sig"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_cases(name, tmp_path, cap_case, cap_file):
    records = [cap_case(1), cap_case(2, text="Judgment for the plaintiff, Zoë.")]
    (path := tmp_path / name).write_bytes(LAYOUTS[name](records))
    cases, stage = read(path)
    assert cases == read(cap_file(*records))[0]
    assert [case.id for case in cases] == ["1", "2"]
    assert stage.dropped == {}
    assert CapSource().accepts(path, Context())


def test_a_folder_is_read_in_order_without_its_metadata(tmp_path, cap_case):
    zipfile.ZipFile(io.BytesIO(zipped(volume([cap_case(2), cap_case(1)])))).extractall(tmp_path)
    (tmp_path / "json" / "loop").symlink_to(tmp_path)
    cases, stage = read(tmp_path)
    assert ([case.id for case in cases], stage.dropped) == (["1", "2"], {})


@pytest.mark.parametrize(
    "body",
    [
        '<?xml version="1.0"?><casebody><attorneys>Quill &amp; Wick, for <em>Plaintiff</em>.'
        '</attorneys><opinion type="majority"><p>One <page-number>*7</page-number>two.</p>'
        "<p>Granted.</p></opinion></casebody>",
        '<section class="casebody"><p class="attorneys">Quill &amp; Wick,\n for Plaintiff.</p>'
        '<article class="opinion"><p>One <a class="page-label">*7</a>two.</p><p>Granted.</p>'
        "</article></section>",
    ],
)
def test_xml_and_html_bodies(body, cap_case):
    case = parse_case(json.dumps(cap_case(casebody={"data": body})).encode())
    assert case.attorneys == ("Quill & Wick, for Plaintiff.",)
    assert case.text == "One two.\nGranted."


@pytest.mark.parametrize(
    ("printed", "date"),
    [("2012-02", (2012, 2, 29)), ("1999", (1999, 12, 31)), ("2013-02-30", (2013, 2, 28))],
)
def test_a_partial_date_is_the_last_day_it_could_be(printed, date, cap_case):
    assert parse_case(json.dumps(cap_case(decision_date=printed)).encode()).date == dt.date(*date)


def test_everything_left_out_is_counted(cap_case, cap_file):
    circuit = {"name": "United States Court of Appeals for the District of Columbia Circuit"}
    path = cap_file(
        cap_case(1, casebody=None),
        cap_case(1),
        cap_case(1),
        cap_case(2, court=circuit),
        cap_case(3, docket_number="No. 12-CR-7"),
    )
    cases, stage = read(path)
    assert len(cases) == stage.kept == 1
    assert stage.dropped == {
        "metadata only, without counsel or opinion": 1,
        "given twice": 1,
        "not a federal district court": 1,
        "criminal": 1,
    }


@pytest.mark.parametrize("bad", [b'{"id": 9, "cou', b"[" * 10**5, b"\xff\xfe\xfa", b"7"], ids=len)
def test_a_damaged_case_is_skipped_unless_strict(bad, tmp_path, cap_case):
    (path := tmp_path / "a.jsonl").write_bytes(
        lines([cap_case(1)]) + bad + b"\n" + lines([cap_case(2)])
    )
    with pytest.warns(DataWarning, match="a.jsonl, row 2"):
        cases, stage = read(path)
    assert (len(cases), stage.dropped) == (2, {"damaged record": 1})
    with pytest.raises(InputError, match="row 2"):
        read(path, strict=True)


@pytest.mark.parametrize("bad", [b'{"id": 9, "court": "x",', b'{"id": 9, "cou'])
def test_a_damaged_first_line_costs_only_itself(bad, tmp_path, cap_case):
    (path := tmp_path / "a.jsonl").write_bytes(bad + b"\n" + lines([cap_case(1), cap_case(2)]))
    with pytest.warns(DataWarning, match="row 1"):
        assert len(read(path)[0]) == 2


def test_damaged_volumes_are_skipped_and_what_precedes_the_damage_is_kept(tmp_path, cap_case):
    (tmp_path / "1.zip").write_bytes(zipped(volume([cap_case(1)]))[:-30])
    (tmp_path / "2.zip").write_bytes(zipped(volume([cap_case(2)])))
    (tmp_path / "3.jsonl.gz").write_bytes(gzip.compress(lines([cap_case(3), cap_case(4)]))[:-8])
    with pytest.warns(DataWarning, match="1.zip"):
        cases, stage = read(tmp_path)
    assert [case.id for case in cases] == ["2", "3", "4"]
    assert list(stage.dropped.values()) == [2]
    assert CapSource().accepts(tmp_path / "1.zip", Context())


def test_limits_refuse_deep_huge_and_endless_files(tmp_path, cap_case, monkeypatch):
    monkeypatch.setattr(archives, "LIMITS", attrs.evolve(LIMITS, archive_allowance=0))
    monkeypatch.setattr(framing, "LIMITS", attrs.evolve(LIMITS, record_length=2**12))
    deep = lines([cap_case()])
    for _ in range(LIMITS.archive_layers + 1):
        deep = gzip.compress(deep)
    for data, cause in [
        (deep, "layers"),
        (zipped({"a.jsonl": (b" " * 999 + b"\n") * 5000}), "200 times"),
        (b"x" * 2**13, "a record is over"),
    ]:
        (path := tmp_path / "cases").write_bytes(data)
        with pytest.raises(InputError, match=cause):
            read(path, strict=True)


def test_other_files_are_left_to_other_sources(tmp_path, demo_files):
    (games := tmp_path / "games.jsonl").write_text('{"a": "x", "b": "y", "outcome": 1}\n')
    for path in (games, demo_files.table):
        assert not CapSource().accepts(path, Context())


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(st.characters(), max_size=12),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["name", "data", "text", "opinions", "attorneys"]), inner)
    ),
    max_leaves=6,
)
FIELDS = ["name", "court", "decision_date", "docket_number", "casebody", "id"]


@given(st.dictionaries(st.sampled_from(FIELDS), JSON, min_size=1, max_size=2))
def test_any_json_gives_a_storable_case_or_an_input_error(fields):
    try:
        case = parse_case(json.dumps({"id": 1, "court": "x"} | fields).encode())
    except InputError:
        return
    assert case.id
    assert "".join([case.document, case.docket, *case.attorneys]).encode()


def test_real_files(real_data):
    cases, stage = read(real_data / "legal" / "cap")
    assert len(cases) + stage.dropped["criminal"] == 394
    assert set(stage.dropped) == {"criminal", "not a federal district court"}


@pytest.mark.parametrize("name", ["1.zip", "cases.jsonl.gz", "list.json"])
def test_the_source_keeps_the_contract(name, tmp_path, cap_case):
    (path := tmp_path / name).write_bytes(LAYOUTS[name]([cap_case(1), cap_case(2)]))
    check_source(CapSource(), [path])
