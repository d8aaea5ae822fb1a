"""The flags that choose the model and its training games."""

from __future__ import annotations

import functools
from pathlib import Path

import click

from pairrank.cli.flag import Flag


def model_flags() -> list[click.Parameter]:
    """Every flag of a command that fits a model."""
    return [*_training_flags(), *_context_flags()]


def _training_flags() -> list[click.Parameter]:
    flag = functools.partial(Flag, heading="Training")
    return [
        flag("--preset", metavar="NAME", help="A plugin's named settings, such as paper."),
        flag("--model", metavar="NAME", help="bt, hpi, ahpi, elo, dynamic, or a plugin's [ahpi]."),
        flag("--prior", metavar="P", help="auto, logistic, none, or a standard deviation."),
        flag("--solver", metavar="NAME", help="newton, or the paper's em."),
        flag("--by-type/--no-by-type", help="Give each entity a score in each type."),
        flag("--draws/--no-draws", help="A draw is an outcome of its own, or else half a win."),
        flag("--valence/--no-valence", help="Fit a luck term for each type, or fix q at 1."),
        flag("--k", type=float, help="Elo's K, in points [tuned]."),
        flag("--pairing", metavar="WAY", help="teams: a game a contest. pairs: the paper's."),
        flag("--until", metavar="DATE", help="Train on contests up to and including this day."),
        flag("--train-share", type=float, help="Train on this share of contests, the earliest."),
        flag("--q-factor", type=float, metavar="Q", help="Trim until games / entities >= Q."),
        flag("--seed", type=click.IntRange(0), metavar="N", help="For resampling [0]."),
    ]


def _context_flags() -> list[click.Parameter]:
    flag = functools.partial(Flag, heading="What else the model takes into account")
    repeatable = functools.partial(flag, multiple=True, callback=lambda _, __, given: given or None)
    return [
        repeatable(
            "--covariate",
            "covariates",
            metavar="COL[,COL]",
            help="A number in side a's favour; or a's minus b's. Repeatable.",
        ),
        repeatable(
            "--group", "groups", metavar="COL", help="An advantage for each value. Repeatable."
        ),
        flag("--traits", type=Path, metavar="FILE", help="What is known of each entity."),
        flag("--voter", metavar="COL", help="Who judged. Learns how reliable each one is."),
        flag("--context/--no-context", help="Use or leave out the terms that the domain adds."),
        flag("--margins/--no-margins", help="Learn from the points scored, or from who won alone."),
        flag("--anchor", metavar="NAME=SCORE", help="Fix the scale by this entity's score."),
    ]
