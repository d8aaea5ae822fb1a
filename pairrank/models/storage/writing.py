"""Writing ``model.json``: a fit as versioned JSON.

Every later release opens every version. A change of layout raises `VERSION`, and adds a migration
and a saved file under ``tests/stored``.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from pairrank.base.atomic import write_text
from pairrank.base.model_part import ModelPart
from pairrank.models.posterior.keyed import FittedTerm, Posterior
from pairrank.models.storage.archive import pack_archive
from pairrank.models.storage.packing import pack, pack_games, pack_keys
from pairrank.models.storage.panel import pack_panel

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

FORMAT, VERSION = "pairrank-model", 3


def save(fit: Fit, path: str | os.PathLike[str]) -> None:
    """Write the fit, atomically, with one line for each of its fields."""
    content = {"format": FORMAT, "version": VERSION, **fit.fields()}
    content["funnel"], content["posterior"] = fit.funnel.to_list(), _posterior(fit.posterior)
    if (spec := fit.spec) is not None:
        parts = {"terms": list(map(_part, spec.terms)), "likelihood": _part(spec.likelihood)}
        content["spec"] = attrs.asdict(spec, recurse=False) | parts
    content["games"] = None if fit.games is None else pack_games(fit.games, fit.attributes)
    content["archive"] = pack_archive(fit.archive, fit.games, fit.attributes)
    content["panel"] = fit.panel and pack_panel(fit.panel, _posterior, _part)
    lines = [
        f"{json.dumps(key)}: {json.dumps(value, default=_plain, allow_nan=False)}"
        for key, value in content.items()
    ]
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def _posterior(posterior: Posterior) -> dict[str, Any]:
    return {
        "terms": [_term(fitted) for fitted in posterior.terms],
        "likelihood": _part(posterior.likelihood),
        "parameters": [
            {
                "name": p.name,
                "by": p.by,
                "keys": p.keys,
                "values": posterior.values[p.name].tolist(),
            }
            for p in posterior.parameters
        ],
    }


def _term(fitted: FittedTerm) -> dict[str, Any]:
    known = fitted.coefficients
    return {
        **_part(fitted.term),
        "keys": pack_keys(known.keys),
        "mean": known.mean.tolist(),
        "variance": None if known.variance is None else known.variance.tolist(),
        "widths": known.widths,
        "typical": fitted.typical,
    }


def _part(part: ModelPart) -> dict[str, Any]:
    return {"kind": part.stored_kind(), "settings": part if attrs.has(type(part)) else vars(part)}


def _plain(value: Any) -> Any:
    """What `json` cannot write by itself."""
    if isinstance(value, np.ndarray):
        return pack(value)
    if isinstance(value, np.generic):
        return value.item()
    if attrs.has(type(value)):
        return attrs.asdict(value, recurse=False)
    return dict(value) if isinstance(value, Mapping) else str(value)
