"""The manual's examples run, its links lead somewhere, and it names all that is public."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import pairrank
from pairrank.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, *languages):
    pattern = rf"^```({'|'.join(languages)})\n(.*?)^```$"
    return re.findall(pattern, page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def run_in_shell(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path}
    done = subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console", "python")], ids=lambda p: p.name
)
def test_examples_run_and_print_what_is_shown(page, cli):
    namespace = {"__name__": __name__}
    for language, block in blocks(page, "console", "python"):
        if language == "python":
            exec(compile(block, page.name, "exec"), namespace)
            continue
        for step in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, *shown = step.splitlines()
            program, *arguments = shlex.split(command, comments=True)
            plain = program == "pairrank" and not {"|", ">", "<", "&&"} & set(arguments)
            printed = cli(*arguments).output if plain else run_in_shell(command)
            for line in shown:
                assert line == "..." or " ".join(line.split()) in " ".join(printed.split())


@every_page
def test_commands_that_need_real_data_have_real_flags(page, cli):
    for _, block in blocks(page, "sh"):
        for line in re.findall(r"(?:^|/)pairrank (.*)", block.replace("\\\n", ""), re.MULTILINE):
            words = shlex.split(re.split("[|>&]", line)[0], comments=True)
            help_text = cli(*words[: 2 if words[0] == "legal" else 1], "--help").stdout
            flags = {word for word in words if word.startswith("--")}
            assert flags <= set(re.findall(r"--[\w-]+", help_text)), line


@every_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_reference_names_all_that_is_public():
    reference = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    names = [*pairrank.__all__, *(f"pairrank {name}" for name in main.commands)]
    names += [flag for option in main.commands["fit"].params for flag in option.opts[:1]]
    names.remove("files")
    assert [name for name in names if not re.search(rf"`{name}\b", reference)] == []
    assert all(getattr(pairrank, name) for name in pairrank.__all__)


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^.*pytest.*$", blocks(PAGES[0], "sh")[0][1], re.MULTILINE)
    assert command in (ROOT / ".ci/run").read_text()
