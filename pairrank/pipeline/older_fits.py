"""An `Archive` for a fit that has only its games: one saved in format 2, or of `Model.fit`."""

from __future__ import annotations

import re
import warnings
from typing import Any

from pairrank.base.errors import DataWarning
from pairrank.games import Games
from pairrank.games.archive import Archive
from pairrank.games.unpairing import contests_of
from pairrank.interface.domain import Domain
from pairrank.models.fit import Fit
from pairrank.records.funnel import Funnel

#: Stands for the source of the saved games, until the next files show which it was.
SAVED = "saved games"
_STAGE, _UNDECIDED = "in the earlier model", "more had no winner, and were not saved"
_Q_STAGE = re.compile(r"at Q = (.+)")


def archive_of(fit: Fit, games: Games) -> Archive:
    """The fit's ``games``, as if they had just been read."""
    stages = {stage.name: stage for stage in fit.funnel.copy()}
    funnel = Funnel(list(stages.values())[:1] if _has_files(fit) else [])
    funnel.stage(_STAGE, "games").keep(len(games))
    if fit.tallies and (undecided := stages.get("with an outcome")):
        funnel[_STAGE].note(_UNDECIDED, sum(undecided.dropped.values()))
    were_contests = "with both sides" in stages and _has_files(fit) and games.score_a is None
    found = contests_of(games, SAVED) if were_contests else games
    return Archive({SAVED: found}, funnel, named=True)


def lacks_undecided(archive: Archive) -> bool:
    """Whether the domain's columns rest on contests that the archive does not have."""
    return any(_UNDECIDED in stage.notes for stage in archive.funnel)


def settings_of(fit: Fit, domain: Domain) -> dict[str, Any]:
    """The choices that can be told from a fit which did not record them."""
    about = fit.about
    chosen = {"resolver": about.resolver, "pairing": about.pairing, **about.reading}
    if isinstance(fit.settings.get("draws"), bool):
        chosen["draws"] = fit.settings["draws"]
    for name, values in domain.presets.items():
        told = {key: values[key] for key in ("resolver", "pairing") if key in values}
        if told and told.items() <= chosen.items():
            chosen["preset"] = name
    for stage in fit.funnel if _has_files(fit) else ():
        if found := _Q_STAGE.fullmatch(stage.name):
            chosen["q_factor"] = float(found[1])
    return chosen


def warn_of_losses(fit: Fit) -> None:
    """Say in what an update of this fit can differ from one fit of all the files."""
    words, losses = fit.about.words, []
    for stage in fit.funnel if _has_files(fit) else ():
        count = sum(stage.dropped.values())
        if count and _Q_STAGE.fullmatch(stage.name):
            losses.append(f"the {count:,} games that --q-factor left out, which cannot come back")
        if count and stage.name == "for training":
            losses.append(f"the {count:,} {words.contests} that were held out, or its cut")
        if count and stage.name == "with an outcome":
            losses.append(f"the {count:,} {words.contests} without a winner")
    if fit.about.resolver != "exact" or fit.about.aliases:
        losses.append(f"the evidence on names, so its {words.entities} stay as they are")
    if fit.activity.series is not None and fit.about.plugin:
        losses.append(f"all that shows which of its {words.series} a later one belongs to")
    if fit.about.catch_all_type in fit.types and any(
        "pooled" in note for stage in fit.funnel for note in stage.notes
    ):
        losses.append(f"which {words.type} each game in {fit.about.catch_all_type!r} was of")
    if losses:
        warnings.warn(
            f"An earlier version saved this model, and did not keep {'; or '.join(losses)}. "
            "Fit all the files once more, and every later update equals a fit.",
            DataWarning,
            stacklevel=2,
        )


def _has_files(fit: Fit) -> bool:
    """Games that a program shaped itself were meant to be as they are."""
    return bool(fit.about.plugin or fit.about.how_read)
