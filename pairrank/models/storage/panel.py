"""A `Panel` as JSON values, and back. Its terms and posteriors are stored as a fit's own are."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import attrs
import pandas as pd

from pairrank.interface.measure import Measure
from pairrank.models.panel.measured import Measured
from pairrank.models.panel.record import Panel
from pairrank.models.posterior.keyed import Posterior
from pairrank.models.storage import packing
from pairrank.records.funnel import Funnel
from pairrank.terms.base import Term


def pack_panel(
    panel: Panel, pack_posterior: Callable[[Posterior], Any], pack_term: Callable[[Term], Any]
) -> dict[str, Any]:
    """With its contests, if it holds them."""
    contests = None
    if (games := panel.contests) is not None:
        names = {"entities": games.entities, "types": games.types, "kinds": games.kinds}
        contests = {"names": packing.pack_json(names), **packing.pack_games(games, ())}
    return {
        "measures": [
            {
                "measure": attrs.asdict(one.measure),
                "size": pack_posterior(one.size),
                "zero": one.zero and pack_posterior(one.zero),
            }
            for one in panel.measures.values()
        ],
        "context": list(map(pack_term, panel.context)),
        "table": {name: packing.pack(column.to_numpy()) for name, column in panel.table.items()},
        "noun": panel.noun,
        "notes": panel.notes,
        "contests": contests,
    }


def unpack_panel(
    content: Mapping[str, Any],
    unpack_posterior: Callable[[Any], Posterior],
    unpack_term: Callable[[Any], Term],
) -> Panel:
    """The inverse of `pack_panel`."""
    measures = {}
    for one in content["measures"]:
        measure = Measure(**one["measure"] | {"verbs": tuple(one["measure"]["verbs"])})
        zero = one["zero"] and unpack_posterior(one["zero"])
        measures[measure.name] = Measured(measure, unpack_posterior(one["size"]), zero)
    contests = content["contests"]
    if contests is not None:
        names = packing.unpack_json(contests["names"])
        entities = tuple(names["entities"])
        types = tuple(names["types"])
        contests = packing.unpack_games(contests, entities, types, names["kinds"], Funnel())
    table = pd.DataFrame({name: packing.unpack(one) for name, one in content["table"].items()})
    ends = ("count", "ratio", "ratio_low", "ratio_high")
    needed = {"side", "entity", "kind", content["noun"]}
    if not needed | {f"{name}_{end}" for name in measures for end in ends} <= set(table):
        raise ValueError("its 'panel' is not as it was saved")
    return Panel(
        measures=measures,
        context=tuple(map(unpack_term, content["context"])),
        table=table,
        noun=content["noun"],
        notes=tuple(content["notes"]),
        contests=contests,
    )
