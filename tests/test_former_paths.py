"""Modules that have moved still import by the paths that a release gave them."""

import importlib

import pytest

import pairrank


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("atomic", "atomic_path"),
        ("contests", "Contest"),
        ("domain", "Domain"),
        ("errors", "InputError"),
        ("evaluation.comparing", "compare"),
        ("funnel", "Funnel"),
        ("hookspecs", "hookimpl"),
        ("parts", "Source"),
        ("progress", "Progress"),
        ("registry", "Registry"),
        ("settings", "Settings"),
        ("words", "Words"),
    ],
)
def test_a_former_path_gives_the_same_object(module, name):
    assert getattr(importlib.import_module(f"pairrank.{module}"), name) is getattr(pairrank, name)
