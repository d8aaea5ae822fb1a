import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from pairrank import DataWarning, InputError, Label, Labeler, PairrankError, SettingError
from pairrank_legal.contests.dockets import DocketSource
from pairrank_legal.corpus import code, read_corpus, readings, shards, store, workers
from pairrank_legal.labelers.ruling import RulingLabeler


class Counting(Labeler):
    name = "counting"

    def __init__(self, version=1):
        self.version, self.seen = version, []

    def label(self, contests):
        self.seen += [contest.id for contest in contests]
        return [Label(1 / self.version) for _ in contests]

    def fingerprint(self):
        return str(self.version)


def fatal_labeler(marker, case_id):
    """The ruling labeler, whose process is killed when it first meets one case."""

    # A local class travels to workers whole; they could not import this file.
    class Fatal(RulingLabeler):
        def label(self, contests):
            if case_id in [contest.id for contest in contests] and not marker.exists():
                marker.touch()
                os.kill(os.getpid(), signal.SIGKILL)
            return super().label(contests)

    return Fatal()


@pytest.fixture(scope="module")
def expected(demo_files, tmp_path_factory):
    from pairrank import Context, Settings

    options = {"workers": 1, "work_dir": tmp_path_factory.mktemp("work")}
    context = Context(Settings(options=options), labeler=RulingLabeler())
    readings = list(read_corpus([demo_files.cap], context))
    assert len(readings) == 600
    assert sum(reading.label.p_a is not None for reading in readings) > 400
    return readings


def test_only_what_changed_is_done_again(tmp_path, cap_case, cap_file, legal_context, monkeypatch):
    monkeypatch.setattr(shards, "SHARD_CASES", 2)
    records = [cap_case(id) for id in range(1, 6)]

    def redone(version=1):
        labeler = Counting(version)
        readings = list(read_corpus([cap_file(*records)], legal_context(labeler)))
        assert [r.label.p_a for r in readings] == [1 / version] * 5
        return "".join(labeler.seen)

    assert redone() == "12345"
    assert redone() == ""
    for file in (tmp_path / "work").rglob("*.parquet"):
        file.write_bytes(file.read_bytes()[:-9])
    assert redone() == "12345"
    records[2] = cap_case(3, text="Another opinion.")
    assert redone() == "34"
    assert redone(version=2) == "12345"
    monkeypatch.setattr(shards, "REVISION", shards.REVISION + 1)
    assert redone() == "12345"


def test_a_work_folder_of_version_1_is_reused_and_still_right(tmp_path, legal_context, monkeypatch):
    stored = Path(__file__).parent / "data/work_v1"
    cases = [stored / "fictional_cases.jsonl"]
    fresh = list(read_corpus(cases, legal_context(RulingLabeler())))
    folder = shutil.copytree(stored, tmp_path / "kept")
    monkeypatch.setattr(RulingLabeler, "label", lambda *_: pytest.fail("a stored shard was redone"))
    kept = list(read_corpus(cases, legal_context(RulingLabeler(), {"work_dir": folder})))
    assert len(kept) == 12
    assert all(m.members and m.attributes for r in kept for m in r.defendants)
    assert [(r.case, r.defendants, r.plaintiffs, r.label.type) for r in kept] == [
        (r.case, r.defendants, r.plaintiffs, r.label.type) for r in fresh
    ], "readings changed: raise REVISION or the labeler's fingerprint"
    assert [r.label.p_a for r in kept] == pytest.approx([r.label.p_a for r in fresh])


def test_other_code_reads_counsel_again_and_keeps_the_labels(
    cap_case, cap_file, legal_context, monkeypatch
):
    path, labeler = cap_file(cap_case()), Counting()
    with monkeypatch.context() as earlier:
        earlier.setattr(store, "code_digest", lambda: "another release")
        earlier.setattr(readings, "side_cell", lambda side: [])
        assert next(read_corpus([path], legal_context(labeler))).plaintiffs == ()
    (reading,) = read_corpus([path], legal_context(labeler))
    assert (labeler.seen, reading.label.p_a) == (["1"], 1)
    assert reading.plaintiffs[0].members == ("Ada Quill",)
    assert reading.plaintiffs[0].attributes == (("city", "Boston"), ("state", "MA"))
    assert reading.counsel["defendant_lawyers"] == 1


def test_stored_shards_still_report_damage(cap_case, cap_file, legal_context):
    path = cap_file(cap_case(1), {"id": 2}, cap_case(1), cap_case(3, docket_number="9-CR-1"))
    for _ in range(2):
        context = legal_context()
        with pytest.warns(DataWarning, match="row 2"):
            assert [r.civil for r in read_corpus([path], context)] == [True, False]
        dropped = context.funnel["civil, in district courts"].dropped
        assert dropped == {"damaged record": 1, "given twice": 1, "criminal": 1}
    with pytest.raises(InputError, match="row 2"):
        read_corpus([path], legal_context(strict=True))


def test_reading_never_runs_far_ahead_of_labelling(demo_files, legal_context, monkeypatch):
    monkeypatch.setattr(shards, "SHARD_CASES", 10)
    labeler, cut, make = Counting(), [], shards._shard
    monkeypatch.setattr(shards, "_shard", lambda *a: cut.append(len(labeler.seen)) or make(*a))
    read_corpus([demo_files.cap], legal_context(labeler))
    assert len(cut) == 60
    assert cut[-1] > 500


def test_a_killed_run_resumes(demo_files, expected, tmp_path, legal_context, monkeypatch):
    script = f"""
import os
from pairrank import Context, Settings
from pairrank_legal.corpus import read_corpus
from pairrank_legal.labelers.ruling import RulingLabeler
label, calls = RulingLabeler.label, []
def dying(self, contests):
    calls.append(1)
    return os.kill(os.getpid(), 9) if len(calls) == 3 else label(self, contests)
RulingLabeler.label = dying
settings = Settings(options=dict(workers=1, work_dir={str(tmp_path / "work")!r}))
read_corpus([{str(demo_files.cap)!r}], Context(settings, labeler=RulingLabeler()))
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == -signal.SIGKILL
    label, calls = RulingLabeler.label, []
    monkeypatch.setattr(RulingLabeler, "label", lambda *a: calls.append(1) or label(*a))
    assert list(read_corpus([demo_files.cap], legal_context(RulingLabeler()))) == expected
    assert len(calls) == 5 - 2


def test_local_workers_need_no_dask_and_survive_to_resume(
    demo_files, expected, tmp_path, legal_context, monkeypatch
):
    monkeypatch.setitem(sys.modules, "distributed", None)
    labeler = fatal_labeler(tmp_path / "killed", [r for r in expected if r.civil][300].case.id)
    with pytest.raises(PairrankError, match="run again"):
        read_corpus([demo_files.cap], legal_context(labeler, {"workers": 2}))
    assert list(read_corpus([demo_files.cap], legal_context(labeler, {"workers": 2}))) == expected
    with pytest.raises(SettingError, match=r"pip install .*cluster"):
        read_corpus([demo_files.cap], legal_context(options={"scheduler": "tcp://127.0.0.1:1"}))


def test_a_cluster_gives_the_local_result_though_a_worker_is_killed(
    demo_files, expected, tmp_path, legal_context, monkeypatch
):
    distributed = pytest.importorskip("distributed")
    labeler = fatal_labeler(tmp_path / "killed", [r for r in expected if r.civil][300].case.id)
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path,
    ) as cluster:
        context = legal_context(labeler, {"scheduler": cluster.scheduler_address})
        assert list(read_corpus([demo_files.cap], context)) == expected
        dockets = list(DocketSource().read([demo_files.dockets], context))
        there = legal_context(RulingLabeler(), {"scheduler": cluster.scheduler_address})
        appeals = list(read_corpus([demo_files.appeals], there))
    for count in (1, 2):
        options = {"workers": count, "work_dir": tmp_path / str(count)}
        local = legal_context(RulingLabeler(), options)
        assert list(read_corpus([demo_files.appeals], local)) == appeals
    assert sum(reading.label.p_a is not None for reading in appeals) > 100
    here = legal_context(options={"work_dir": tmp_path / "here"})
    assert list(DocketSource().read([demo_files.dockets], here)) == dockets
    assert (tmp_path / "killed").exists()
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.2)
    with pytest.raises(SettingError, match="No Dask scheduler"):
        read_corpus([demo_files.cap], context)


def test_a_worker_that_joins_with_other_code_is_refused(tmp_path):
    distributed = pytest.importorskip("distributed")
    package = Path(workers.__file__).parents[1]
    copy = shutil.copytree(package, tmp_path / "other" / package.name)
    for file in copy.rglob("*.py"):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert code.folder_digest(copy) == code.code_digest()
    with (copy / "cases.py").open("a") as file:
        file.write("EDITED = True")
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with distributed.LocalCluster(n_workers=0, processes=False, protocol="tcp", **local) as cluster:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--host", "127.0.0.1", "--no-nanny", "--no-dashboard"]

        def run():
            with workers.cluster_workers(cluster.scheduler_address) as pool:
                worker = subprocess.Popen(command, cwd=copy.parent, stderr=subprocess.DEVNULL)
                try:
                    pool.executor.submit(len, "a task").result(120)
                finally:
                    worker.kill()
                    worker.wait()

        with pytest.raises(SettingError, match=r"this version of pairrank on the worker at tcp"):
            run()
