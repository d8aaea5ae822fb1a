import json
from types import SimpleNamespace

import pluggy
import pytest

import pairrank
from pairrank import Contest, Label, PluginWarning, Registry, hookimpl


def install(folder, monkeypatch, name, code):
    """Make a module and its entry point visible, as pip would."""
    (folder / f"{name}.py").write_text(code)
    record = folder / f"{name}-1.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Name: {name}\nVersion: 1\n")
    (record / "entry_points.txt").write_text(f"[pairrank]\n{name} = {name}\n")
    monkeypatch.syspath_prepend(folder)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("raises", "raise RuntimeError('boom')"),
        ("exits", "raise SystemExit(3)"),
        ("misspelt", "import pairrank\n@pairrank.hookimpl\ndef pairrank_modles(): return []"),
        ("late", "import pairrank\n@pairrank.hookimpl\ndef pairrank_models(): return 1 / 0"),
    ],
)
def test_a_broken_plugin_costs_one_warning(cli, tmp_path, monkeypatch, name, code):
    install(tmp_path, monkeypatch, name, code)
    result = cli("fit", "-", "--format", "json", stdin="winner,loser\nA,B\n")
    assert result.stderr.count("Warning") == 1
    assert f"plugin {name!r}" in result.stderr
    assert json.loads(result.stdout)["entities"] == 2


def test_a_plugin_adds_a_command(cli, tmp_path, monkeypatch):
    code = """
import click, pairrank
@pairrank.hookimpl
def pairrank_commands():
    return [click.Command("greet", callback=lambda: print("hello"), help="Say it.")]
"""
    install(tmp_path, monkeypatch, "greeter", code)
    assert cli("greet").stdout == "hello\n"
    listed = json.loads(cli("plugins", "--format", "json").stdout)
    assert {
        "plugin": "greeter",
        "kind": "command",
        "name": "greet",
        "description": "Say it.",
    } in listed


def test_a_misspelt_hook_is_rejected():
    with pytest.raises(pluggy.PluginValidationError, match="pairrank_source"):
        Registry([SimpleNamespace(pairrank_source=hookimpl(lambda: [Debates()]))])


def test_a_plugin_cannot_replace_a_part():
    class Impostor(pairrank.BradleyTerry):
        pass

    with pytest.warns(PluginWarning, match="'core' offers already"):
        model = Registry([SimpleNamespace(pairrank_models=hookimpl(lambda: [Impostor]))]).model(
            "bt"
        )
    assert model is pairrank.BradleyTerry


class Debates(pairrank.Source):
    name = "debates"

    def accepts(self, path, context):
        return path.suffix == ".debates"

    def read(self, paths, context):
        for number, line in enumerate(paths[0].read_text().splitlines()):
            a, b, text = line.split(";")
            yield Contest(str(number), a, b, 0.0 if "recorded" in text else None, text=text)


class Applause(pairrank.Labeler):
    name = "applause"

    def label(self, contests):
        return [Label(float(contest.text.split()[0]), "debate") for contest in contests]


class Lower(pairrank.Resolver):
    name = "lower"

    def resolve(self, mentions):
        return {mention.name: mention.name.lower() for mention in mentions}


def test_a_source_a_labeler_and_a_resolver_make_games(tmp_path):
    plugin = SimpleNamespace(
        pairrank_sources=hookimpl(lambda: [Debates()]),
        pairrank_labelers=hookimpl(lambda: [Applause()]),
        pairrank_resolvers=hookimpl(lambda: [Lower()]),
    )
    file = tmp_path / "x.debates"
    file.write_text("Pro;Con;0.9\nPRO;con;0.7\npro;CON;0.1\nPro;Con;0.99 recorded\n")
    data = pairrank.prepare(file, registry=Registry([plugin]), labeler="applause", resolver="lower")
    assert (data.games.entities, data.games.types) == (("con", "pro"), ("debate",))
    assert list(data.games.outcome) == [1, 0, 0]
    assert data.games.funnel["with an outcome"].dropped == {"outcome unknown or unsure": 1}
    assert len(data.aliases) == 6
    assert len(data.with_settings(tau=0.1).games) == 4
    assert data.with_settings(model="elo").games is data.games
