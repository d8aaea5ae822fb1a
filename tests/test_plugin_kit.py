"""What plugin authors rely on: the generated package, outside models and the hook reference."""

import inspect
import json
import os
import site
import subprocess
import sysconfig
import venv
from pathlib import Path

import pytest
from click.testing import CliRunner

from pairrank import SettingError, hookspecs
from pairrank.cli.new_plugin import new_plugin

OUTSIDE_MODEL = """

class Wins(pairrank.Model):
    name = "wins"

    def fit(self, games):
        share = games.to_frame().groupby("a").outcome.mean()
        return pairrank.Fit.from_scores(self, games, (share - share.mean()).to_dict())


@pairrank.hookimpl
def pairrank_models():
    return [Wins]
"""


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Runs Python in a new environment that has a generated plugin, with a model added to it."""
    folder = tmp_path_factory.mktemp("kit")
    result = CliRunner().invoke(new_plugin, ["arm-wrestling", "--out", str(folder / "source")])
    assert result.exit_code == 0, result.output
    with (folder / "source/pairrank_arm_wrestling/plugin.py").open("a") as plugin:
        plugin.write(OUTSIDE_MODEL)

    venv.create(folder / "env", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars=dict.fromkeys(["base", "platbase"], folder / "env"))
    # pairrank and its dependencies are borrowed, so that nothing is downloaded.
    borrowed = "".join(f"import site; site.addsitedir({p!r})\n" for p in site.getsitepackages())
    Path(paths["purelib"], "borrowed.pth").write_text(borrowed)

    def run(*arguments):
        command = [Path(paths["scripts"], "python"), *arguments]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run("-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "./source")
    assert Path(paths["purelib"], "pairrank_arm_wrestling").is_dir()
    return run


def pairrank_json(python, command):
    program = "from pairrank.cli import main; main()"
    return json.loads(python("-c", program, *command.split(), "--format", "json"))


def test_the_generated_plugin_ranks_its_demo(python):
    assert pairrank_json(python, "fit --plugin arm-wrestling")["ranking"][0]["entity"] == "Ash"


def test_the_generated_tests_pass(python):
    assert "2 passed" in python("-m", "pytest", "source")


def test_an_outside_model_appears_in_compare(python):
    rows = pairrank_json(python, "compare --plugin arm-wrestling")["models"]
    assert 0 < {row["model"]: row["log_loss"] for row in rows}["wins"] < 1


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("../x", "cannot name"),
        ("9lives", "cannot name"),
        ("sports", "already"),
        ("ok", "not empty"),
    ],
)
def test_bad_names_and_used_folders_are_refused(tmp_path, name, message):
    (tmp_path / "mine.txt").write_text("mine")
    with pytest.raises(SettingError, match=message):
        new_plugin.callback(name, tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["mine.txt"]


def test_every_hook_is_documented():
    page = (Path(__file__).parents[1] / "docs/plugins.md").read_text(encoding="utf-8")
    hooks = {name: hook for name, hook in vars(hookspecs).items() if name.startswith("pairrank_")}
    sections = {line.strip("# `") for line in page.splitlines() if line.startswith("### `")}
    assert sections == set(hooks)
    assert all(inspect.getdoc(hook) for hook in hooks.values())
