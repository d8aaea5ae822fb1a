"""Files past the limits are refused, in a process whose memory and time are capped."""

import gzip
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

from pairrank.tables import limits

READER = """
import resource, sys, pairrank
resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sys.argv[1:]:
    try:
        print(len(pairrank.read_table(path)))
    except pairrank.InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
def test_refusals_under_a_cap(tmp_path):
    wide = ",".join(f"c{k}" for k in range(limits.COLUMNS)).encode() + b"\n"
    cases = {
        "line": (b"a,b\n" + b"x" * (limits.ROW_LENGTH + 1), "row 2: longer than the limit"),
        "gzip": (gzip.compress(b"\n" * 2**20) * 5000, "unpacks to more than"),
        "columns": (b"a," * 10**6, "more columns than the limit"),
        "padding": (wide * 3 + b"x\n" * 10**5, "nearly all rows lack"),
        "keys": (b"".join(b'{"k%d":1}\n' % k for k in range(10**4)), "nearly all rows lack"),
        "nesting": (b'{"a":' + b"[" * 99 + b"]" * 99 + b"}", "nested deeper"),
        "recursion": (b'{"a":' + b"[" * 10**6, "nested deeper"),
    }
    for name, (content, _) in cases.items():
        (tmp_path / name).write_bytes(content)
    with zipfile.ZipFile(tmp_path / "xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/workbook.xml", b"\0" * 2**27)
    pd.DataFrame({"x": ["x" * 2**27]}).to_parquet(tmp_path / "parquet", compression="zstd")
    expected = {name: message for name, (_, message) in cases.items()}
    expected |= dict.fromkeys(["xlsx", "parquet"], "unpacks to more than")
    run = subprocess.run(
        [sys.executable, "-c", READER, *expected], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    for line, message in zip(run.stdout.splitlines(), expected.values(), strict=True):
        assert message in line
