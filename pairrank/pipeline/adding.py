"""Adding what was read now to what a fit's `Archive` holds."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import attrs
import numpy as np

from pairrank.base.names import announce, find_names
from pairrank.games import DEFAULT_TYPE, Games
from pairrank.games.archive import Archive, Found
from pairrank.games.contest_overlap import contests_once
from pairrank.games.joining import join_games
from pairrank.games.overlap import without_overlap
from pairrank.games.pairing import paired, renamed
from pairrank.models.fit import Fit
from pairrank.pipeline.older_fits import SAVED
from pairrank.records.contests import Contest
from pairrank.records.funnel import Funnel


def added(fit: Fit, earlier: Archive, later: Archive, files: Collection[str] = ()) -> Archive:
    """Both archives as one, as if the ``later`` one's ``files`` had been named after the others."""
    funnel = Funnel.from_list(earlier.funnel.copy().to_list())
    funnel.how_read |= fit.about.how_read
    funnel.add(later.funnel)
    found = dict(earlier.found)
    for source, new in later.found.items():
        if source not in found and isinstance(found.get(SAVED), Games) == isinstance(new, Games):
            found = {source if name == SAVED else name: one for name, one in found.items()}
        old = found.get(source)
        if old is None:
            found[source] = new
        elif isinstance(old, Games) and isinstance(new, Games):
            new = paired(as_in(fit, new), fit.about.pairing) if earlier.named else new
            found[source] = _games_once(old, new, funnel)
        elif not isinstance(old, Games) and not isinstance(new, Games):
            aliases = fit.about.aliases if earlier.named else {}
            parts = [_filed_apart(old, new), new]
            found[source] = contests_once(parts, funnel, saved=True, files=files, aliases=aliases)
        else:
            found = _beside(found, source, new)
    return Archive(found, funnel, _with_corrections(earlier.listed, later.listed), earlier.named)


def as_in(fit: Fit, games: Games) -> Games:
    """The games with the fit's spellings of names and types."""
    found = find_names(games.entities, fit.spellings)
    announce({name: entity for name, entity in found.items() if name not in fit.spellings})
    known = find_names(games.types, {name: name for name in fit.types})
    if fit.about.catch_all_type in fit.types:
        known = dict.fromkeys(games.types, str(fit.about.catch_all_type)) | known
    elif len(fit.types) == 1:
        known.setdefault(DEFAULT_TYPE, fit.types[0])
    types, codes = np.unique([known.get(name, name) for name in games.types], return_inverse=True)
    games = renamed(games, {name: found.get(name, name) for name in games.entities})
    kinds = {**games.kinds, **{n: fit.kinds[n] for n in games.entities if n in fit.kinds}}
    type_ = codes.astype(np.int32)[games.type]
    return attrs.evolve(games, types=tuple(types.tolist()), type=type_, kinds=kinds)


def _games_once(old: Games, new: Games, funnel: Funnel) -> Games:
    files = new.funnel.understood if len(new.funnel.understood) == 1 else {}
    parts = [attrs.evolve(old, funnel=Funnel()), attrs.evolve(new, funnel=Funnel(understood=files))]
    return without_overlap(attrs.evolve(join_games(parts), funnel=funnel), parts, saved=True)


def _filed_apart(old: Sequence[Contest], new: Sequence[Contest]) -> Sequence[Contest]:
    """This month's export may bear the name of last month's."""
    files = {contest.file for contest in new if contest.file}
    mark = f", before {len(old)}"
    return [attrs.evolve(c, file=f"{c.file}{mark}") if c.file in files else c for c in old]


def _beside(found: Mapping[str, Found], source: str, new: Found) -> dict[str, Found]:
    """A source may return games for some files and contests for others."""
    return {**found, f"{source} {len(found)}": new}


def _with_corrections(earlier: Mapping[str, str], later: Mapping[str, str]) -> dict[str, str]:
    """One alias table of two, in which the later has the last word."""
    kept = {name: later.get(e, e) for name, e in earlier.items() if name not in later}
    return kept | {name: kept.get(entity, entity) for name, entity in later.items()}
