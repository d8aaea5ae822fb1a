"""Adding files or games to a fit, with the result that one fit of them all would have."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.errors import DataWarning, InputError, SettingError
from pairrank.base.names import announce
from pairrank.base.progress import Progress
from pairrank.discovery.registry import Registry
from pairrank.games import Games, overlap
from pairrank.games.archive import Archive, Found
from pairrank.games.pairing import paired
from pairrank.games.unpairing import contests_of
from pairrank.models.arguments import as_games
from pairrank.models.base import Model
from pairrank.models.fit import Fit
from pairrank.models.rebuilding import model_of
from pairrank.models.updating import STAGE, without_refit
from pairrank.pipeline import older_fits
from pairrank.pipeline.adding import added, as_in
from pairrank.pipeline.as_before import gathered_as_before, request_as_before
from pairrank.pipeline.dataset import Dataset
from pairrank.pipeline.predicting import find_entities
from pairrank.pipeline.reading import Reading
from pairrank.pipeline.request import Files, Request
from pairrank.records.contests import Mention
from pairrank.records.funnel import Funnel, Stage


@attrs.frozen(eq=False)
class Update:
    """The new fit; the counts of the new files alone; and all the data, if it was fitted again."""

    fit: Fit
    funnel: Funnel
    dataset: Dataset | None = None


def update_files(
    fit: Fit,
    files: Files,
    progress: Progress | None = None,
    registry: Registry | None = None,
    **settings: Any,
) -> Update:
    """The fit with these files too, which are read and filtered as its own were."""
    request = request_as_before(fit, files, progress, registry, settings)
    _require_measured(fit, fit.archive)
    later = gathered_as_before(fit, request, settings)
    if fit.games is None:
        games = paired(
            _assembled(fit, request, attrs.evolve(later, named=True)).lineups, fit.about.pairing
        )
        return Update(_carried_on(fit, request, games), games.funnel)
    earlier = fit.archive
    if earlier is None:
        older_fits.warn_of_losses(fit)
        earlier = older_fits.archive_of(fit, fit.games)
    return _refitted(fit, request, earlier, later)


def update(fit: Fit, games: Games) -> Fit:
    """The fit behind `Fit.update`. The caller chose these games, so none of them is held out."""
    games = as_games(games)
    played = games.played()
    if not len(played):
        raise InputError("none of the games has a result, so there is nothing to add")
    request = request_as_before(fit, (), None, None, {}, reads=False)
    earlier = fit.archive
    if request.settings.until or request.settings.train_share not in (None, 1):
        request = attrs.evolve(request, given={**request.given, "until": None, "train_share": 1})
        earlier = None
    _require_measured(fit, earlier)
    if fit.games is None:
        updated = _carried_on(fit, request, played)
    else:
        earlier = earlier or older_fits.archive_of(fit, fit.games)
        source = list(earlier.found)[-1]
        found: Found = played
        if not isinstance(earlier.found[source], Games):
            found = contests_of(as_in(fit, played))
        # Names that were resolved elsewhere cannot be resolved again with the fit's spellings.
        if request.settings.resolver != "exact":
            earlier = attrs.evolve(earlier, named=True)
        updated = _refitted(fit, request, earlier, Archive({source: found})).fit
    updated.funnel[STAGE].drop("not yet played", len(games) - len(played))
    return updated


def _require_measured(fit: Fit, archive: Archive | None) -> None:
    """A panel is fitted afresh, so it needs every earlier contest."""
    if archive is None and fit.panel is not None and fit.panel.measures:
        raise SettingError(
            f"{', '.join(fit.panel.measures)} cannot be brought up to date without all the earlier "
            f"{fit.panel.noun}, which --no-contests and a cut in time leave out. Fit all the files."
        )


def _carried_on(fit: Fit, request: Request, games: Games) -> Fit:
    settings = request.settings
    is_filtered = settings.q_factor or settings.until or settings.train_share not in (None, 1)
    return without_refit(fit, as_in(fit, games), filtered=bool(is_filtered))


def _refitted(fit: Fit, request: Request, earlier: Archive, later: Archive) -> Update:
    archive = added(fit, earlier, later, request.inputs.names)
    dataset = Dataset(request, _assembled(fit, request, archive), None)
    dataset = attrs.evolve(dataset, model=_model(fit, dataset))
    with request.progress.task("Fitting"):
        updated = dataset.fit()
    stage = _stage(fit, updated, later)
    about = attrs.evolve(
        fit.about,
        main_kind=updated.about.main_kind or fit.about.main_kind,
        aliases=_aliases(fit, updated, archive),
        how_read=updated.about.how_read,
        sources=tuple(dict.fromkeys([*fit.about.sources, *updated.about.sources])),
        reading=updated.about.reading,
        chosen=updated.about.chosen,
    )
    updated = attrs.evolve(
        updated,
        about=about,
        anchor=_anchor(fit, updated),
        tallies=_saved_tallies(fit, updated)
        if older_fits.lacks_undecided(archive)
        else updated.tallies,
        funnel=Funnel([*updated.funnel, stage]),
    )
    return Update(updated, later.funnel, dataset)


def _assembled(fit: Fit, request: Request, archive: Archive) -> Reading:
    """Names are resolved afresh, unless the fit's own entities are all that is left of the old."""
    resolver = request.registry.resolver(request.settings.resolver)
    if not archive.named:
        return request.assemble(archive, resolver.resolve)

    def resolve(mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        found = find_entities(fit, sorted({mention.name for mention in mentions}), request.domain)
        announce({name: entity for name, entity in found.items() if name not in fit.about.aliases})
        unseen = {m: count for m, count in mentions.items() if m.name not in found}
        return {**(resolver.resolve(unseen) if unseen else {}), **found}

    return request.assemble(archive, resolve, fit=fit)


def _model(fit: Fit, dataset: Dataset) -> Model:
    """A term that lists names, as traits do, may now find newcomers among them."""
    if fit.spec is None:
        return model_of(fit, dataset.domain.terms(dataset.settings), dataset.domain.term_defaults)
    terms = [term.with_names(dataset.match_names) for term in fit.spec.terms]
    return model_of(attrs.evolve(fit, spec=attrs.evolve(fit.spec, terms=terms)))


def _stage(fit: Fit, updated: Fit, later: Archive) -> Stage:
    """What this update changed."""

    def dropped(funnel: Funnel, *reasons: str) -> int:
        return sum(stage.dropped.get(reason, 0) for stage in funnel for reason in reasons)

    stage = Stage(STAGE, "games")
    growth = updated.n_games - fit.n_games
    if not updated.n_games and fit.panel and updated.panel:
        stage.unit = updated.panel.noun
        growth = len(updated.panel.contests or ()) - len(fit.panel.contests or ())
    stage.keep(max(growth, 0))
    for reason, words in (
        (overlap.REPEATED, "already in the model"),
        (overlap.CORRECTED, "corrects one in the model"),
    ):
        before = dropped(later.funnel, reason) + (dropped(fit.funnel, reason) if fit.archive else 0)
        stage.drop(words, max(dropped(updated.funnel, reason) - before, 0))
    held_out = ("later, held out", "no date, held out")
    if (count := dropped(updated.funnel, *held_out) - dropped(fit.funnel, *held_out)) > 0:
        warnings.warn(
            f"The model is trained on the earlier {fit.about.words.contests} only, so {count:,} "
            "more are held out. To train on all, update it with --train-share 1.",
            DataWarning,
            stacklevel=2,
        )
    return stage


def _aliases(fit: Fit, updated: Fit, archive: Archive) -> Mapping[str, str]:
    if not archive.named:
        return updated.about.aliases
    now = updated.about.aliases
    earlier = {name: now.get(entity, entity) for name, entity in fit.about.aliases.items()}
    return dict(sorted({**earlier, **now}.items()))


def _anchor(fit: Fit, updated: Fit) -> tuple[str, float] | None:
    if fit.anchor is None:
        return None
    entity, score = fit.anchor
    for name in (entity, *(name for name, its in fit.spellings.items() if its == entity)):
        if name in updated.spellings:
            return updated.spellings[name], score
    message = f"{entity} is no longer ranked, so it no longer anchors the scale."
    warnings.warn(message, DataWarning, stacklevel=2)
    return None


def _saved_tallies(fit: Fit, updated: Fit) -> dict[str, Any]:
    warnings.warn(
        f"The columns {', '.join(fit.tallies)} stay as an earlier version saved them, without the "
        f"{fit.about.words.contests} behind them. To bring them up to date, fit all the files.",
        DataWarning,
        stacklevel=2,
    )
    place = pd.Index(fit.entities).get_indexer(pd.Index(updated.entities))
    return {name: np.append(column, np.nan)[place] for name, column in fit.tallies.items()}
