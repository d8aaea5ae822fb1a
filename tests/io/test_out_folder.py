"""``--out`` replaces what an earlier run wrote, and nothing else."""

import contextlib
import json
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from pairrank import DataWarning, SettingError, atomic_path
from pairrank.io.out_folder import MANIFEST, OutFolder, check_out_file
from pairrank.io.unlisted_results import unedited_results

posix = pytest.mark.skipif(os.name != "posix", reason="needs permissions, links or a terminal")


def run(folder, files, names=(), kind="results", **keywords):
    with OutFolder(folder, kind, names, **keywords).writing() as staging:
        for name, text in files.items():
            (staging / name).parent.mkdir(exist_ok=True)
            (staging / name).write_text(text)


def held(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and file.name != MANIFEST)
    return {file.relative_to(folder).as_posix(): file.read_text("utf-8") for file in files}


@pytest.fixture
def released(tmp_path):
    """What ``compare --out`` of version 0.1 wrote, with its games."""
    return shutil.copytree(Path(__file__).parent / "results-v1", tmp_path / "old")


def test_an_earlier_runs_files_go_and_the_users_stay(tmp_path):
    run(tmp_path, {"a.csv": "1", "b.csv": "1", "figures/x.svg": "1", "tables/y.csv": "1"})
    run(tmp_path, {"summary.txt": "another command's"}, kind="study")
    (tmp_path / "tables/mine.csv").write_text("mine")
    run(tmp_path, {"a.csv": "2"}, ["a.csv"])
    kept = {"tables/mine.csv": "mine", "summary.txt": "another command's"}
    assert held(tmp_path) == {"a.csv": "2", **kept}
    assert not (tmp_path / "figures").exists()


def test_an_edited_file_is_refused_early_or_kept(tmp_path):
    run(tmp_path, {"a.csv": "1"})
    (tmp_path / "a.csv").write_text("edited")
    with pytest.raises(SettingError, match=r"a\.csv was edited"):
        OutFolder(tmp_path, "results", ["a.csv"])
    for text in "23":
        with pytest.warns(DataWarning, match=r"a\.new\.csv"):
            run(tmp_path, {"a.csv": text})
        assert held(tmp_path) == {"a.csv": "edited", "a.new.csv": text}
    with pytest.warns(DataWarning, match="from an earlier run"):
        run(tmp_path, {})
    assert held(tmp_path) == {"a.csv": "edited"}


def test_other_line_ends_are_no_edit(tmp_path):
    run(tmp_path, {"a.csv": "x\ny\n"})
    (tmp_path / "a.csv").write_bytes(b"x\r\ny\r\n")
    run(tmp_path, {"a.csv": "z"}, ["a.csv"])
    assert held(tmp_path) == {"a.csv": "z"}


def test_an_input_is_neither_replaced_nor_removed(tmp_path):
    out, link = tmp_path / "out", tmp_path / "link.csv"
    run(out, {"a.csv": "1"})
    link.hardlink_to(out / "a.csv")
    with pytest.raises(SettingError, match="is an input"):
        OutFolder(out, "results", ["a.csv"], inputs=[link])
    with pytest.raises(SettingError, match="is an input"):
        check_out_file(out / "a.csv", [link])
    run(out, {"b.csv": "2"}, inputs=[link])
    assert held(out) == {"a.csv": "1", "b.csv": "2"}


def test_a_failed_run_changes_nothing(tmp_path):
    run(tmp_path, {"a.csv": "1"})
    with pytest.raises(TypeError):
        run(tmp_path, {"a.csv": "2", "b.csv": None})
    assert held(tmp_path) == {"a.csv": "1"}


def test_a_list_from_elsewhere_reaches_nothing_outside_its_folder(tmp_path):
    out, outside = tmp_path / "out", tmp_path / "outside.csv"
    run(out, {"a.csv": "1"})
    outside.write_text("1")
    listed = json.loads((out / MANIFEST).read_text())
    files = listed["runs"]["results"]
    files["../outside.csv"] = files[str(outside)] = files["a.csv"]
    (out / MANIFEST).write_text(json.dumps(listed))
    run(out, {"a.csv": "2"})
    assert outside.exists()
    (out / MANIFEST).write_text("[damaged")
    with pytest.raises(SettingError, match="of your own"):
        OutFolder(out, "results", ["a.csv"])


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_permissions_are_kept(tmp_path, mode):
    run(tmp_path, {"a.csv": "1"})
    (tmp_path / "a.csv").chmod(mode)
    run(tmp_path, {"a.csv": "2"})
    with atomic_path(tmp_path / "a.csv") as partial:
        assert stat.S_IMODE(partial.stat().st_mode) & ~mode == 0
    assert stat.S_IMODE((tmp_path / "a.csv").stat().st_mode) == mode


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("aliases.csv", "United,Unitad", "United,United"),
        ("aliases.csv", "City,City,27\n", ""),
        ("aliases.csv", "count\n", "count,note\n"),
        ("ranking.csv", "3,City", "3,The City"),
        ("ranking.csv", ",27,11,5,11,", ",27,12,5,10,"),
        ("ranking.csv", "1,4,\n4", "1,4,ask them\n4"),
        ("comparison.csv", "ahpi,default", "ahpi,ours"),
    ],
)
def test_an_edit_shows_in_a_folder_of_the_first_release(released, name, before, after):
    written = set(held(released)) - {"games.csv"}
    assert set(unedited_results(released)) == written
    (released / name).write_text((released / name).read_text().replace(before, after))
    assert set(unedited_results(released)) == written - {name}


def test_compare_over_a_folder_of_the_first_release(cli, released):
    aliases = released / "aliases.csv"
    aliases.write_text(edited := aliases.read_text().replace("City,City", "City,Athletic"))
    command = ["compare", released / "games.csv", "--models", "bt", "--out", released]
    before = held(released)
    assert "is an input" in cli(*command, "--against", released / "ranking.csv", status=2).stderr
    assert held(released) == before
    assert "add --aliases" in cli(*command, "--resolver", "levenshtein").stderr
    assert aliases.read_text() == edited
    assert "City,City" in (released / "aliases.new.csv").read_text()
    assert "bt," in (released / "comparison.csv").read_text()


@posix
def test_csv_for_a_terminal_carries_no_control_codes():
    import pty

    code = (
        "import pandas; from pairrank.cli import kit; "
        "kit.print_frame(pandas.DataFrame({'name': ['\\x1b[2Jgone']}), 'csv')"
    )
    screen, terminal = pty.openpty()
    subprocess.run([sys.executable, "-c", code], stdout=terminal, check=True)
    shown = os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert shown == b"name\r\n\\x1b[2Jgone\r\n"


def everything(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("links", [True, False], ids=["links", "no links"])
@pytest.mark.parametrize("name", ["a.csv", "gone.csv", "new/y.svg", "z.csv", MANIFEST])
def test_a_locked_file_is_named_and_the_folder_stays_whole(tmp_path, monkeypatch, name, links):
    run(tmp_path, {"a.csv": "1", "figures/x.svg": "1", "gone.csv": "1", "z.csv": "1"})
    before = everything(tmp_path)

    def as_on_windows(change):
        def refusing(*paths, **keywords):
            if Path(paths[-1]) == tmp_path / name:
                raise PermissionError(13, "Access is denied", str(paths[0]))
            return change(*paths, **keywords)

        return refusing

    def no_links(*_):
        raise OSError(1, "Operation not permitted")

    monkeypatch.setattr(os, "replace", as_on_windows(os.replace))
    monkeypatch.setattr(os, "unlink", as_on_windows(os.unlink))
    if not links:
        monkeypatch.setattr(os, "link", no_links)
    with pytest.raises(PermissionError, match="Excel") as caught:
        run(tmp_path, {"a.csv": "2", "new/y.svg": "2", "z.csv": "2"}, ["a.csv"])
    assert caught.value.filename == str(tmp_path / name)
    assert everything(tmp_path) == before


@posix
@pytest.mark.parametrize("survived", range(4))
def test_the_next_run_clears_what_a_killed_one_left(tmp_path, survived):
    run(tmp_path, {"a.csv": "1", "z.csv": "1"})
    code = f"""
import os, sys
from pairrank.io.out_folder import OutFolder
replace, done = os.replace, []
def dying(source, target):
    if os.path.dirname(target) == sys.argv[1] and len(done) == {survived}:
        os._exit(9)
    done.extend([target] if os.path.dirname(target) == sys.argv[1] else [])
    replace(source, target)
os.replace = dying
with OutFolder(sys.argv[1], "results", ["a.csv"]).writing() as staging:
    for name in ("a.csv", "z.csv"):
        (staging / name).write_text("2")
"""
    assert subprocess.run([sys.executable, "-c", code, tmp_path], check=False).returncode == 9
    assert list(tmp_path.glob(".*.partial"))
    assert (tmp_path / "a.csv").read_text() == ("2" if survived == 3 else "1")
    (tmp_path / ".mine.partial").write_text("mine")
    run(tmp_path, {"a.csv": "3"}, ["a.csv"])
    assert {path.name for path in tmp_path.iterdir()} == {"a.csv", MANIFEST, ".mine.partial"}


def test_without_locks_the_second_of_two_runs_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("pairrank.io.out_folder.locked", lambda *_: contextlib.nullcontext())
    slow = OutFolder(tmp_path, "results")
    with slow.held():
        run(tmp_path, {"a.csv": "quick"})
        with pytest.raises(SettingError, match="Another run"), slow.writing() as staging:
            (staging / "a.csv").write_text("slow")
    assert held(tmp_path) == {"a.csv": "quick"}


def test_only_an_old_unfinished_version_of_a_single_file_is_cleared(tmp_path):
    old, recent = (tmp_path / f".games.csv.0000000{k}.partial" for k in "01")
    old.touch()
    recent.touch()
    os.utime(old, (0, 0))
    check_out_file(tmp_path / "games.csv", [])
    assert list(tmp_path.iterdir()) == [recent]
