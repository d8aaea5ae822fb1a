"""A table as people really save it gives the same games as the clean one."""

import bz2
import csv
import gzip
import io
import json
import lzma
import sys
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pairrank
from pairrank import DataWarning, InputError, SettingError, TableOptions
from pairrank.tables import decoding

FRAME = pd.DataFrame(
    {
        "a": ["Müller & Söhne", "NA", "Café | None", "Smith, Jones"],
        "b": ["Smith, Jones", "007", "O'Neil", "NA"],
        "outcome": [1, 0.5, 0, 0.25],
        "date": pd.to_datetime(["2020-03-14", "2020-04-03", "2021-12-25", "2021-01-02"]),
        "neutral": [False, True, False, True],
    }
)
CSV = FRAME.to_csv(index=False)
LINES = CSV.splitlines(keepends=True)
RECORDS = json.loads(FRAME.to_json(orient="records", date_format="iso"))


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


ROWS = [list(FRAME), *FRAME.to_numpy().tolist()]
FORMS = {
    "clean": CSV,
    "byte-order mark": CSV.encode("utf-8-sig"),
    "utf-16": CSV.encode("utf-16"),
    "utf-16 without mark": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "decomposed accents": CSV.replace("ü", "u\u0308"),
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "no last line end": CSV.rstrip(),
    "tabs": FRAME.to_csv(index=False, sep="\t"),
    "pipes": FRAME.to_csv(index=False, sep="|"),
    "semicolons": FRAME.to_csv(index=False, sep=";", decimal=",", date_format="%d.%m.%Y"),
    "declared separator": "sep=:\n" + FRAME.to_csv(index=False, sep=":"),
    "all quoted": FRAME.to_csv(index=False, quoting=csv.QUOTE_ALL),
    "index column": FRAME.to_csv(),
    "header case": " A ,B, OutCome,DATE,Neutral \n" + "".join(LINES[1:]),
    "stray spaces": CSV.replace(",", " , ").replace("Smith ,  Jones", "Smith, Jones"),
    "empty rows": "\n\n" + "\n,,,,\n".join(LINES) + "  \n",
    "title": "Results, spring 2020\nexported on Monday,,,,\n\n" + CSV,
    "trailing cells": LINES[0] + "".join(line.replace("\n", ",,,\n") for line in LINES[1:]),
    "joined files": "".join([*LINES[:3], "\ufeff", LINES[0], *LINES[3:]]),
    "month first": FRAME.to_csv(index=False, date_format="%m/%d/%y"),
    "month names": FRAME.to_csv(index=False, date_format="%A, %B %d, %Y"),
    "times": FRAME.to_csv(index=False, date_format="%Y-%m-%dT23:59:00Z"),
    "guarded digits": CSV.replace("007", '="007"'),
    "yes and no": CSV.replace("True", "Yes").replace("False", ""),
    "gzip": gzip.compress(CSV.encode()),
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode()),
    "zstd": pa.compress(CSV.encode(), "zstd", asbytes=True),
    "zip": zipped(**{"../games.csv": CSV, "__MACOSX/._games.csv": "x"}),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    "json array": json.dumps(RECORDS, indent=2),
    "json wrapped": json.dumps({"version": 1, "games": RECORDS}),
    "json by column": FRAME.to_json(date_format="iso"),
    "parquet": FRAME.to_parquet(),
    "parquet in gzip": gzip.compress(FRAME.to_parquet()),
    "xlsx": workbook(notes=[["about", "this"], ["by", "us"]], games=[["Title"], [], *ROWS]),
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def assert_is_frame(games):
    read = games.to_frame()[list(FRAME)]
    pd.testing.assert_frame_equal(read, FRAME, check_dtype=False)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_games(form, saved):
    assert_is_frame(pairrank.read_games(saved(FORMS[form])))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FORMS["gzip"])))
    assert_is_frame(pairrank.read_games("-"))


def test_a_guessed_code_page_is_announced(saved):
    with pytest.warns(DataWarning, match="'Müller'.*--encoding"):
        assert_is_frame(pairrank.read_games(saved(CSV.encode("cp1252"))))


def test_other_scripts_need_their_encoding(saved):
    path = saved("winner,loser\nСпартак,Динамо\n".encode("cp1251"))
    with pytest.raises(InputError, match="--encoding"):
        pairrank.read_games(path)
    assert pairrank.read_games(path, TableOptions(encoding="cp1251")).entities[0] == "Динамо"


def test_several_sheets_need_a_choice(saved):
    path = saved(workbook(first=ROWS[:3], second=ROWS))
    with pytest.raises(InputError, match="--sheet"):
        pairrank.read_games(path)
    with pytest.raises(SettingError, match="Did you mean 'second'"):
        pairrank.read_games(path, TableOptions(sheet="secnd"))
    assert_is_frame(pairrank.read_games(path, TableOptions(sheet="Second")))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a,b,outcome\n", "no games"),
        ("a,b,outcome\nX,Y,1\nSmith, Jones,Y,1\n", "row 3: 4 cells under a header of 3"),
        ('a,b,outcome\nX,Y,1\n"X,Y,1\nY,X,1\n', "row 3: a quote opens"),
        ('a,b,outcome\n"X,Y,1\n"Y",X,1\n', "row 2: a quote opens"),
        ("a,b,outcome,a\nX,Y,1,Z\n", "two different columns are named 'a'"),
        ("a:b:outcome\nX:Y:1\n", "--delimiter"),
        (CSV.encode() + "Zoë,X,1,,\n".encode("cp1252"), "row 6: .*--encoding"),
        (FORMS["gzip"][:-12], "cut short"),
        (FORMS["parquet"][:-12], "cut short"),
        (FORMS["xlsx"][:-99], "cut short"),
        (FORMS["json array"][:-1], "cut short"),
        ('{"a": "X"}\n{"a": oops}\n', "row 2: not valid JSON"),
        ("[[1, 2]]", "must be an object"),
        (zipped(one=CSV, two=CSV), "holds 2 files"),
        (b"\xd0\xcf\x11\xe0", "Save the table as"),
        (bytes(range(256)), "not text"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_refusals_name_the_cause(content, message, saved):
    with pytest.raises(InputError, match=message):
        pairrank.read_games(saved(content))


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"nothing\.csv: cannot be opened"):
        pairrank.read_table(tmp_path / "nothing.csv")


def test_rows_keep_their_numbers(saved):
    table = pairrank.read_table(saved('Title\n\nx,y\n"two\nlines",1\n\n"Doc" Adams\nlast,3\n'))
    assert table.texts("x").tolist() == ["two\nlines", '"Doc" Adams', "last"]
    assert [table.row(k) for k in range(3)] == [4, 6, 7]
    assert table.take([2]).place(0).endswith("table, row 7")


def test_json_keys_may_come_late(saved):
    table = pairrank.read_table(saved('{"x": 12345678901234567}\n{"y": ["é", 1]}\n'))
    assert table.texts("x").tolist() == ["12345678901234567", ""]
    assert table.texts("y").tolist() == ["", '["é", 1]']


CELLS = st.text(st.sampled_from("ab é,;\"'\n=-+@\t"), max_size=6)


@given(st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=30), st.booleans())
def test_written_csv_reads_back_across_any_blocks(tmp_path_factory, rows, ragged):
    frame = pd.DataFrame(rows, columns=["left", "right"]).assign(n=range(len(rows)))
    path = tmp_path_factory.getbasetemp() / "written.csv"
    pairrank.write_csv(frame, path)
    if ragged:
        path.write_text(path.read_text(encoding="utf-8").replace("n\n", "n,more\n", 1), "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decoding, "BLOCK_BYTES", 23)
        chunks = list(pairrank.stream_table(path, expect=["left", "right"]))
    read = [row for c in chunks for row in zip(c.texts("left"), c.texts("right"), strict=True)]
    assert read == [(left.strip(), right.strip()) for left, right in rows]
    assert [c.row(k) for c in chunks for k in range(len(c))] == list(range(2, len(rows) + 2))


def test_formulas_are_written_as_text():
    frame = pd.DataFrame({"=name": ["=1+1", "@x", "-1", "'+y"], "score": -1.5})
    assert pairrank.csv_text(frame) == "'=name,score\n'=1+1,-1.5\n'@x,-1.5\n-1,-1.5\n''+y,-1.5\n"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("form", ["semicolons", "json array", "parquet", "xlsx", "zip", "zstd"])
@given(at=st.floats(0, 1), junk=st.binary(max_size=4), cut=st.integers(0, 4))
def test_damage_is_read_or_refused_but_never_a_crash(tmp_path_factory, form, at, junk, cut):
    content = FORMS[form].encode() if isinstance(FORMS[form], str) else FORMS[form]
    start = int(at * len(content))
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(content[:start] + junk + content[start + cut :])
    try:
        games = pairrank.read_games(path)
    except InputError:
        return
    assert 1 <= len(games) <= len(FRAME) + 1
