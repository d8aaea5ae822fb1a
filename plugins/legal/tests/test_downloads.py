import email.utils
import hashlib
import http.server
import io
import json
import random
import threading
import time
import zipfile

import pytest
from click.testing import CliRunner

from pairrank import Progress, SettingError
from pairrank_legal.commands.download import download
from pairrank_legal.domain import LegalDomain
from pairrank_legal.downloads import datasets, transfer
from pairrank_legal.downloads.transfer import DownloadError, fetch

DATA = random.Random(0).randbytes(100_000)


class Handler(http.server.BaseHTTPRequestHandler):
    """Serves ``server.files`` with ranges, after the mishaps listed in ``server.faults``."""

    def do_GET(self):
        self.server.requests.append((self.path, self.headers["Range"]))
        fault = self.server.faults.pop(0) if self.server.faults else None
        data = self.server.files.get(self.path)
        if isinstance(fault, tuple):
            self.send_response(fault[0])
            self.send_header("Retry-After", fault[1])
            self.end_headers()
            return
        if data is None or isinstance(fault, int):
            self.send_error(fault or 404)
            return
        tag = f'"{hashlib.sha256(data).hexdigest()}"'
        resumed = self.headers["If-Range"] == tag and fault != "no ranges"
        start = int(self.headers["Range"][6:-1]) if resumed else 0
        self.send_response(206 if resumed else 200)
        self.send_header("ETag", tag)
        if self.path in self.server.dates:
            self.send_header("Last-Modified", self.server.dates[self.path])
        self.send_header("Content-Length", str(len(data) - start))
        self.send_header("Content-Range", f"bytes {start}-{len(data) - 1}/{len(data)}")
        self.end_headers()
        self.wfile.write(data[start : start + 2**15 if fault == "cut" else None])

    def log_message(self, *args):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.setattr(transfer, "PAUSES", (0, 0))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("PAIRRANK_CACHE", str(tmp_path / "cache"))
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.faults, server.requests = {"/data": DATA}, [], []
        server.dates = {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def get(server, target):
    fetch(f"{server.url}/data", target, Progress(), lambda path: None)
    return target.read_bytes()


def test_a_broken_download_is_retried_from_where_it_stopped(server, tmp_path):
    server.faults = [503, "cut", "cut", 500]
    assert get(server, tmp_path / "file") == DATA
    assert server.requests[-1] == ("/data", "bytes=65536-")
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


@pytest.mark.parametrize("change", [None, "replaced", "no ranges"])
def test_a_later_run_resumes_only_the_same_file(change, server, tmp_path):
    server.faults = ["cut", 503, 503]
    with pytest.raises(DownloadError, match="503"):
        get(server, tmp_path / "file")
    assert not (tmp_path / "file").exists()
    server.faults = [change]
    if change == "replaced":
        server.files["/data"] = DATA[::-1]
    assert get(server, tmp_path / "file") == server.files["/data"]
    assert server.requests[-1] == ("/data", "bytes=32768-")


@pytest.fixture
def dataset(server, monkeypatch, legal_context):
    pinned = datasets.PinnedFile(f"{server.url}/home", "t.csv", hashlib.sha256(DATA).hexdigest())
    monkeypatch.setattr(datasets, "DATASETS", {"mojon2024": pinned})

    def run(name="mojon2024"):
        options = {"dataset": name, "dataset_url": f"{server.url}/data"}
        return LegalDomain().fetch(legal_context(options=options))[0]

    return run


def test_the_data_set_is_fetched_once_and_again_if_damaged(server, dataset):
    assert dataset().read_bytes() == dataset().read_bytes() == DATA
    assert len(server.requests) == 1
    dataset().write_bytes(b"damaged")
    assert dataset().read_bytes() == DATA


def test_a_wrong_hash_or_name_is_refused(server, dataset, tmp_path):
    server.files["/data"] = b"something else"
    with pytest.raises(DownloadError, match="SHA-256"):
        dataset()
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
    with pytest.raises(SettingError, match="Did you mean 'mojon2024'"):
        dataset("mojon")


def test_with_no_network_it_says_what_to_do(server, dataset):
    server.shutdown()
    server.server_close()
    with pytest.raises(DownloadError, match=r"(?s)no connection.*by hand.*/home.*t\.csv"):
        dataset()


def test_the_pinned_hash_is_the_real_files(real_data):
    assert datasets.DATASETS["mojon2024"].fault(real_data / "legal/cases_df.csv.gz") is None


@pytest.fixture
def site(server, tmp_path):
    buffer = io.BytesIO()
    zipfile.ZipFile(buffer, "w").close()
    names = ["10", "1", "2", "2-2"]
    server.files = {f"/frd/{name}.zip": buffer.getvalue() for name in [*names, "idb"]}
    listing = [{"volume_number": name[:2].strip("-"), "volume_folder": name} for name in names]
    server.files["/frd/VolumesMetadata.json"] = json.dumps(listing).encode()
    flags = [
        "--cap-url",
        server.url,
        "--idb-url",
        f"{server.url}/frd/idb.zip",
        "--out",
        str(tmp_path),
    ]
    return lambda *args: CliRunner().invoke(download, [*args, *flags])


def test_download_gets_the_chosen_volumes_once(site, server, tmp_path):
    result = site("frd", "--volumes", "2-10", "--idb")
    assert result.exit_code == 0, result.output
    assert sorted(p.name for p in tmp_path.rglob("*.*")) == [
        "10.zip",
        "2-2.zip",
        "2.zip",
        "cv88on.zip",
    ]
    assert result.stdout.startswith("pairrank fit --plugin legal")
    server.requests.clear()
    site("frd")
    assert [path for path, _ in server.requests] == ["/frd/VolumesMetadata.json", "/frd/1.zip"]


def test_download_reports_what_it_cannot_get(site, server, tmp_path):
    assert "They run from 1 to 10" in str(site("frd", "--volumes", "11").exception)
    del server.files["/frd/1.zip"]
    assert "frd/1.zip" in str(site("frd").exception)
    assert (tmp_path / "cap/frd/10.zip").exists()
    server.files["/frd/1.zip"] = b"<html>Sign in</html>"
    assert "not a zip" in str(site("frd").exception)
    server.files["/frd/VolumesMetadata.json"] = b'[{"volume_number": "../../x"}]'
    assert "unusable name" in str(site("frd").exception)


def test_a_server_that_asks_for_a_wait_gets_it(server, tmp_path, monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    server.faults = [(429, "7"), (503, email.utils.formatdate(time.time() + 100, usegmt=True))]
    assert get(server, tmp_path / "a") == DATA
    server.faults = [(429, "whenever")]
    assert get(server, tmp_path / "b") == DATA
    server.faults = [(429, "7200")]
    with pytest.raises(DownloadError, match="429, and to wait 120 minutes"):
        get(server, tmp_path / "c")
    assert waits == [7, pytest.approx(90, abs=10)]


@pytest.mark.parametrize("newer", ["cv88on.zip", "cv88on_0.zip"])
@pytest.mark.parametrize("other", ["older", "absent", "a page"])
def test_the_idb_is_taken_under_its_newer_name(newer, other, server, tmp_path):
    for name in ("cv88on.zip", "cv88on_0.zip"):
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            archive.writestr(name, "")
        if name == newer or other != "absent":
            served = name == newer or other == "older"
            server.files[f"/{name}"] = buffer.getvalue() if served else b"<html>Not found</html>"
            year = 2020 if name == newer else 2019 if served else 2021
            server.dates[f"/{name}"] = f"Wed, 01 Jan {year} 00:00:00 GMT"
    flags = ["--idb", "--idb-url", f"{server.url}/cv88on.zip", "--out", str(tmp_path)]
    assert CliRunner().invoke(download, flags).exit_code == 0
    assert zipfile.ZipFile(tmp_path / "cv88on.zip").namelist() == [newer]


def test_a_missing_idb_points_to_the_fjcs_page(server, tmp_path):
    flags = ["--idb", "--idb-url", f"{server.url}/cv88on.zip", "--out", str(tmp_path)]
    message = str(CliRunner().invoke(download, flags).exception)
    assert all(part in message for part in ("cv88on_0.zip", "fjc.gov/research/idb", "--idb-url"))


def test_a_states_reporters_are_listed(server):
    reporters = [
        {
            "slug": "ark",
            "full_name": "Arkansas Reports",
            "jurisdictions": [{"name_long": "Arkansas"}],
        },
        {"slug": "kan", "full_name": "Kansas Reports", "jurisdictions": [{"name_long": "Kansas"}]},
    ]
    server.files["/ReportersMetadata.json"] = json.dumps(reporters).encode()
    listed = CliRunner().invoke(download, ["--state", "ks", "--cap-url", server.url])
    assert listed.stdout.split() == ["kan", "Kansas", "Reports"]
    with pytest.raises(DownloadError, match="no reporter for Ohio"):
        datasets.state_reporters(server.url, "Ohio")
