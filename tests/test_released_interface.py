"""Every name, argument, flag and output key of each release is still there.

``stored/interface-VERSION.json`` is what this file printed when that version ran it as a script.
"""

import inspect
import json
import tempfile
from contextlib import chdir
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import pairrank
import pairrank.cli.kit
import pairrank.testing
import pairrank_legal
from pairrank.cli import main

VERSIONS = ("0.1", "0.2")
# Only the built-in models make a fit this way, from classes that were never public.
INTERNAL = {"pairrank.Fit", "pairrank.Fit.of"}
COMMANDS = [
    *(f"fit games.csv --model {model}" for model in ("bt", "hpi", "ahpi", "elo", "dynamic")),
    "fit games.csv --model dynamic --prior 1",
    "fit games.csv --by-type --draws --prior 1 --out saved",
    "show saved",
    "predict saved games.csv",
    "predict saved --a Ash --b Elm",
    "compare games.csv --models bt,elo",
    "plugins",
]


def arguments(function):
    """Each one's name, and the place of those that can be given by position."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        f"{place}:{one.name}" if one.kind is one.POSITIONAL_OR_KEYWORD else one.name
        for place, one in enumerate(parameters)
        if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
    ]


def names():
    for module in (pairrank, pairrank.cli.kit, pairrank.testing, pairrank_legal):
        for name in module.__all__:
            found, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path, [] if path in INTERNAL else arguments(found)
            for kind in found.__mro__ if inspect.isclass(found) else ():
                for member in vars(kind) if kind.__module__.startswith("pairrank") else ():
                    if not member.startswith("_") and f"{path}.{member}" not in INTERNAL:
                        yield f"{path}.{member}", arguments(getattr(found, member))


def flags(command=main, path="pairrank"):
    yield path, [flag for one in command.params for flag in (*one.opts, *one.secondary_opts)]
    context = click.Context(command)
    for name in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from flags(command.get_command(context, name), f"{path} {name}")


def keys_in(value, path=""):
    if isinstance(value, dict):
        return {found for key in value for found in keys_in(value[key], f"{path}.{key}")}
    if isinstance(value, list):
        return {path}.union(*(keys_in(item, path) for item in value))
    return {path}


def output_keys():
    trees, runner = ["Ash", "Elm", "Oak", "Yew", "Fir"], CliRunner()
    rows = [
        f"{trees[k % 5]},{trees[(k + 1 + k % 3) % 5]},{min(k % 7, 2) / 2},{'xy'[k % 2]},"
        f"2020-{1 + k // 40:02}-15"
        for k in range(480)
    ]
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("games.csv").write_text("\n".join(["a,b,outcome,type,date", *rows]))
        for command in COMMANDS:
            result = runner.invoke(main, [*command.split(), "--format", "json"])
            assert result.exit_code == 0, result.output
            yield command, sorted(keys_in(json.loads(result.stdout)))


PARTS = {part.__name__: part for part in (names, flags, output_keys)}


@pytest.mark.parametrize("part", PARTS)
def test_nothing_that_was_released_is_gone(part):
    present = {name: " ".join(has).split() for name, has in PARTS[part]()}
    for version in VERSIONS:
        stored = Path(__file__).parent / f"stored/interface-{version}.json"
        released = json.loads(stored.read_text())[part]
        assert released.keys() - present.keys() == set(), version
        lost = {name: set(had.split()) - set(present[name]) for name, had in released.items()}
        assert {name: gone for name, gone in lost.items() if gone} == {}, version


if __name__ == "__main__":
    found = {name: {key: " ".join(has) for key, has in part()} for name, part in PARTS.items()}
    print(json.dumps(found, indent=1))
