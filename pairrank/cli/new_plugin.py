"""``pairrank new-plugin``: write an installable package to start from."""

from __future__ import annotations

import re
import shlex
from importlib import resources
from importlib.metadata import entry_points
from pathlib import Path
from string import Template

import click

from pairrank.base.atomic import write_text
from pairrank.base.errors import SettingError
from pairrank.cli.kit import echo

#: Each template, and where it goes.
_FILES = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "init.py": "$module/__init__.py",
    "plugin.py": "$module/plugin.py",
    "test_plugin.py": "tests/test_$slug.py",
}


@click.command("new-plugin", epilog="Example: pairrank new-plugin debates")
@click.argument("name")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="The folder to create. By default it is pairrank-NAME.",
)
def new_plugin(name: str, out: Path | None) -> None:
    """Write a plugin package with a domain, a source, a demo and tests."""
    name = name.removeprefix("pairrank-").removeprefix("pairrank_")
    if len(name) > 64 or not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name):
        raise SettingError(
            f"{name!r} cannot name a plugin. Use lower-case letters, digits and hyphens, "
            "starting with a letter, as in 'table-tennis'."
        )
    if name in {"core", *entry_points(group="pairrank").names}:
        raise SettingError(f"A plugin named {name!r} is installed already. Choose another name.")
    folder = out or Path(f"pairrank-{name}")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise SettingError(f"{folder} exists and is not empty. Name another folder with --out.")
    slug = name.replace("-", "_")
    fields = {
        "name": name,
        "slug": slug,
        "module": f"pairrank_{slug}",
        "Name": slug.title().replace("_", ""),
    }
    templates = resources.files("pairrank.cli") / "plugin_template"
    for source, target in _FILES.items():
        text = (templates / f"{source}.template").read_text(encoding="utf-8")
        write_text(folder / Template(target).substitute(fields), Template(text).substitute(fields))
    path = shlex.quote(str(folder) if folder.is_absolute() else f"./{folder}")
    echo(
        f"Wrote {folder}. Next:\n"
        f"  pip install -e {path} pytest\n"
        f"  pytest {path}\n"
        f"  pairrank fit --plugin {name}"
    )
