"""Outside rankings, read from files and matched to a `Dataset`'s entities."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from pathlib import Path

from pairrank.base.errors import DataWarning, SettingError
from pairrank.evaluation.outside import OutsideRanking
from pairrank.io.rankings import read_ranking
from pairrank.pipeline.dataset import Dataset


def outside_rankings(
    dataset: Dataset, paths: Sequence[Path], column: str | None = None
) -> list[OutsideRanking]:
    """Read rankings from elsewhere, and find their names among a dataset's entities.

    Parameters
    ----------
    dataset
        Its domain matches the names.
    paths
        Tables of names with ranks or scores. With none, the demo's lists, if it is a demo.
    column
        The column that orders each list, where that is not plain.

    Returns
    -------
    list of OutsideRanking
        For the ``against`` of `pairrank.compare`.

    Examples
    --------
    >>> pairrank.write_csv(pairrank.simulate(2000, 8).games.to_frame(), "games.csv")
    >>> pairrank.write_csv(pd.DataFrame({"name": ["Entity 2", "Yew"]}), "pundits.csv")
    >>> (pundits,) = studies.outside_rankings(pairrank.prepare("games.csv"), [Path("pundits.csv")])
    >>> list(pundits.scores), pundits.unmatched
    (['entity 2'], ['Yew'])
    """
    if not paths and dataset.demo:
        paths = dataset.demo.against
    if column and not paths:
        raise SettingError("--against-column needs a ranking, given with --against.")
    stems = [Path(path).name.partition(".")[0] for path in paths]
    rankings = []
    for path, stem in zip(paths, stems, strict=True):
        listed = read_ranking(path, dataset.settings.table, dataset.domain.words, column)
        entities = dataset.match_names(listed.scores)
        holders: dict[str, str] = {}
        for name in sorted(entities, key=lambda name: (-listed.scores[name], name)):
            if (holder := holders.setdefault(entities[name], name)) != name:
                message = f"{path}: left out {name!r}, which is one entity with {holder!r} here"
                warnings.warn(message, DataWarning, stacklevel=2)
        matched = set(holders.values())
        rankings.append(
            OutsideRanking(
                name=stem if stems.count(stem) == 1 else str(path),
                scores={entity: listed.scores[name] for entity, name in holders.items()},
                unmatched=[name for name in listed.scores if name not in matched],
                measure=listed.measure,
            )
        )
    return rankings
