"""The options that choose a model and its training games, each declared here and nowhere else.

Their flags, `Settings`' fields and the lists below all follow from these declarations.
"""

# ruff: noqa: RUF009  (the calls in the class return attrs fields)

from __future__ import annotations

import datetime as dt
from pathlib import Path
from typing import Any

import attrs

TRAINING = "Training"
CONTEXT = "What else the model takes into account"


@attrs.frozen
class Declaration:
    """An option's flag, with its ``help``, its ``heading`` and click's further ``details``.

    One that is ``for_model`` is passed to the model's constructor under its own name. One that
    ``reads`` changes what is taken from the files.
    """

    flag: str
    help: str
    heading: str
    for_model: bool
    reads: bool
    details: dict[str, Any]


def _option(
    flag: str,
    help: str,
    heading: str = TRAINING,
    *,
    default: Any = None,
    for_model: bool = True,
    reads: bool = False,
    **details: Any,
) -> Any:
    declared = Declaration(flag, help, heading, for_model, reads, details)
    return attrs.field(default=default, metadata={Declaration: declared})


def _of_the_run(flag: str, help: str, heading: str = TRAINING, **details: Any) -> Any:
    return _option(flag, help, heading, for_model=False, **details)


@attrs.frozen(kw_only=True)
class ModelOptions:
    """The part of `Settings` that concerns the model. ``None`` leaves the choice to it."""

    preset: str | None = _of_the_run(
        "--preset", "A plugin's named settings, such as paper.", reads=True, metavar="NAME"
    )
    model: str = _of_the_run(
        "--model",
        "bt, hpi, ahpi, elo, dynamic, or a plugin's [ahpi].",
        default="ahpi",
        metavar="NAME",
    )
    measure: str | None = _of_the_run(
        "--measure", "What to rank by: wins, or a plugin's, such as paid.", metavar="NAME"
    )
    prior: str | float | None = _option(
        "--prior", "auto, logistic, none, or a standard deviation.", metavar="P"
    )
    solver: str | None = _option("--solver", "newton, or the paper's em.", metavar="NAME")
    likelihood: str | None = _option(
        "--likelihood", "probit, amount, duration, or a plugin's [the model's own].", metavar="NAME"
    )
    by_type: bool | None = _option(
        "--by-type/--no-by-type", "Give each entity a score in each type."
    )
    draws: bool | None = _option(
        "--draws/--no-draws", "A draw is an outcome of its own, or else half a win.", reads=True
    )
    valence: bool | None = _option(
        "--valence/--no-valence", "Fit a luck term for each type, or fix q at 1."
    )
    k: float | None = _option("--k", "Elo's K, in points [tuned].", type=float)
    pairing: str = _of_the_run(
        "--pairing", "teams: a game a contest. pairs: the paper's.", default="teams", metavar="WAY"
    )
    until: dt.date | None = _of_the_run(
        "--until", "Train on contests up to and including this day.", metavar="DATE"
    )
    train_share: float | None = _of_the_run(
        "--train-share", "Train on this share of contests, the earliest.", type=float
    )
    q_factor: float | None = _of_the_run(
        "--q-factor", "Trim until games / entities >= Q.", type=float, metavar="Q"
    )
    seed: int = _of_the_run(
        "--seed", "For resampling [0].", default=0, reads=True, least=0, metavar="N"
    )
    covariates: tuple[str, ...] | None = _option(
        "--covariate",
        "A number in side a's favour; or a's minus b's, also after log: or relative:. Repeatable.",
        CONTEXT,
        reads=True,
        multiple=True,
        metavar="COL[,COL]",
    )
    groups: tuple[str, ...] | None = _option(
        "--group",
        "An advantage for each value. Repeatable.",
        CONTEXT,
        reads=True,
        multiple=True,
        metavar="COL",
    )
    traits: Path | None = _option(
        "--traits", "What is known of each entity.", CONTEXT, type=Path, metavar="FILE"
    )
    voter: str | None = _option(
        "--voter",
        "Who judged. Learns how reliable each one is.",
        CONTEXT,
        reads=True,
        metavar="COL",
    )
    pools: bool | None = _option(
        "--pools/--no-pools", "Learn a mean for each tier in which entities enter.", CONTEXT
    )
    context: bool | None = _of_the_run(
        "--context/--no-context", "Use or leave out the terms that the domain adds.", CONTEXT
    )
    margins: bool | None = _option(
        "--margins/--no-margins", "Learn from the points scored, or from who won alone.", CONTEXT
    )
    anchor: str | None = _of_the_run(
        "--anchor", "Fix the scale by this entity's score.", CONTEXT, metavar="NAME=SCORE"
    )


DECLARED: dict[str, Declaration] = {
    field.name: field.metadata[Declaration] for field in attrs.fields(ModelOptions)
}
#: The settings that are passed on to a model, if it takes them.
MODEL_SETTINGS = tuple(name for name, one in DECLARED.items() if one.for_model)
#: The settings that take effect once the files are read.
LATER_SETTINGS = tuple(name for name, one in DECLARED.items() if not one.reads)


def flag_of(name: str, value: Any) -> str:
    """The flag that gives a setting this value."""
    return DECLARED[name].flag.split("/")[-1 if value is False else 0]
