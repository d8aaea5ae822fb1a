"""Modules that have moved still import by the paths that a release gave them."""

import importlib

import pytest

import pairrank

# Where version 0.1 defined each of its public names.
HOMES = {
    "atomic": "atomic_path",
    "contests": "Contest Label Mention",
    "domain": "Demo Domain Option",
    "errors": "ConvergenceWarning DataWarning FitError InputError PairrankError PairrankWarning "
    "PluginWarning SettingError",
    "evaluation.comparing": "compare",
    "evaluation.comparison": "Comparison",
    "funnel": "Funnel Stage",
    "games": "Games",
    "games.joining": "join_games",
    "games.layouts": "games_from_table",
    "games.pairing": "games_from_contests",
    "games.qfilter": "q_filter",
    "games.simulation": "Simulation simulate",
    "games.split": "split_by_time",
    "hookspecs": "hookimpl",
    "io.cache": "cache_folder",
    "io.csv_out": "csv_text write_csv",
    "io.games": "read_games",
    "models.base": "Model",
    "models.elo": "Elo",
    "models.fit": "Fit",
    "models.latent": "AHPI HPI BradleyTerry Dynamic",
    "models.stored": "load",
    "parts": "Context Evaluator Labeler Resolver Source",
    "pipeline.dataset": "Dataset prepare",
    "progress": "Progress",
    "registry": "Registry",
    "report": "write_report",
    "settings": "Settings TableOptions",
    "tables": "Table read_header read_lines read_table stream_table",
    "words": "Words",
}


@pytest.mark.parametrize("module", HOMES)
def test_a_former_path_gives_the_same_objects(module):
    former = importlib.import_module(f"pairrank.{module}")
    for name in HOMES[module].split():
        assert getattr(former, name) is getattr(pairrank, name)
