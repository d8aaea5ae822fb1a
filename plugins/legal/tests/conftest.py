"""Invented court records for the legal plugin's tests."""

import json

import pytest

from pairrank import Context, Settings
from pairrank_legal.demo import write_demo
from pairrank_legal.demo.files import IDB_COLUMNS


@pytest.fixture(scope="session")
def demo_files(tmp_path_factory):
    """600 fictional cases as two CAP volumes, with an IDB file. Do not change them."""
    return write_demo(tmp_path_factory.mktemp("demo"), cases=600)


@pytest.fixture
def legal_context(tmp_path):
    """Makes a `Context` with a work folder of its own and, by default, no worker processes."""

    def make(labeler=None, options=None, **settings):
        options = {"work_dir": tmp_path / "work", "workers": 1} | (options or {})
        return Context(Settings(plugin="legal", options=options, **settings), labeler=labeler)

    return make


@pytest.fixture
def cap_case():
    """Makes a record in CAP's current layout; keywords replace its fields."""

    def make(id=1, text="Defendant's motion for summary judgment is GRANTED.", **fields):
        attorneys = [
            "Ada Quill, Quill & Wick LLP, Boston, MA, for Plaintiff.",
            "Bo Marrow, Marrow & Fennel LLP, Boston, MA, for Defendant.",
        ]
        return {
            "id": id,
            "name": "Clara THISTLEBY, Plaintiff, v. TEAPOT GONDOLA WORKS, INC., Defendant",
            "decision_date": "2014-03-04",
            "docket_number": "Civil Action No. 12-1032.",
            "court": {"name": "United States District Court for the District of Massachusetts"},
            "casebody": {"attorneys": attorneys, "opinions": [{"text": text}]},
        } | fields

    return make


@pytest.fixture
def cap_file(tmp_path):
    """Writes records as JSON Lines."""

    def write(*records, name="cases.jsonl"):
        path = tmp_path / name
        path.write_text("".join(json.dumps(record) + "\n" for record in records))
        return path

    return write


@pytest.fixture
def idb_file(tmp_path):
    """Writes a native IDB file. Each row lists how it differs from `cap_case`'s own lawsuit."""
    usual = dict.fromkeys(IDB_COLUMNS, "-8") | {
        "DISTRICT": "01",
        "OFFICE": "1",
        "DOCKET": "1201032",
        "FILEDATE": "06/07/2012",
        "NOS": "442",
        "PLT": "THISTLEBY",
        "DEF": "TEAPOT GONDOLA WORKS, IN",
        "DISP": "6",
        "JUDGMENT": "1",
    }

    def write(*changes):
        rows = [IDB_COLUMNS, *((usual | change).values() for change in changes)]
        path = tmp_path / "cv88on.txt"
        path.write_bytes("".join("\t".join(row) + "\r\n" for row in rows).encode("cp1252"))
        return path

    return write
