"""``model.json``: a fit as versioned JSON.

Every later release opens every version. A change of layout raises `VERSION`, and adds a migration
here and a saved file under ``tests/stored``.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from pairrank.atomic import write_text
from pairrank.errors import InputError
from pairrank.funnel import Funnel
from pairrank.models import record
from pairrank.models.about import About
from pairrank.models.estimates import Errors, Estimates, History, Stranger
from pairrank.models.fit import Fit
from pairrank.words import Words

FORMAT, VERSION = "pairrank-model", 1
_ANY_KEY = "*"
_TEXTS, _COUNTS = {_ANY_KEY: str}, {_ANY_KEY: int}
_STAGE = {"name": str, "unit": str, "kept": int, "dropped": _COUNTS, "notes": _COUNTS}
# All but the arrays, whose sizes depend on each other.
_PLAIN_PARTS = {
    "model": str,
    "settings": dict,
    "entities": [str],
    "types": [str],
    "kinds": _TEXTS,
    "n_games": int,
    "converged": bool,
    "iterations": int,
    "log_posterior": float | None,
    "learned": {_ANY_KEY: float | int},
    "warnings": [str],
    "funnel": [_STAGE | {"examples": _TEXTS}],
    "about": {
        **dict.fromkeys(["plugin", "notice", "main_kind", "catch_all_type"], str | None),
        **dict.fromkeys(["resolver", "pairing"], str),
        **dict.fromkeys(["words", "aliases"], _TEXTS),
        "caveats": [str],
    },
}


def save(fit: Fit, path: str | os.PathLike[str]) -> None:
    """Write the fit, atomically."""
    names = [field.name.removeprefix("_") for field in attrs.fields(Fit)]
    fields = {name: getattr(fit, name) for name in names}
    del fields["games"]
    fields["funnel"] = fit.funnel.to_list()
    content = {"format": FORMAT, "version": VERSION, **fields}
    lines = [
        f"{json.dumps(key)}: {json.dumps(value, default=_plain, allow_nan=False)}"
        for key, value in content.items()
    ]
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def load(path: str | os.PathLike[str]) -> Fit:
    """Read a saved fit: a ``model.json``, or the folder that holds one."""
    file = Path(path) / "model.json" if Path(path).is_dir() else Path(path)
    try:
        content = json.loads(file.read_bytes())
    except OSError as error:
        raise InputError(error.strerror or str(error), file) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"not a saved model, or a damaged one ({error})", file) from None
    if not isinstance(content, dict) or content.pop("format", None) != FORMAT:
        raise InputError("not a saved model; `pairrank fit --out DIR` writes one", file)
    version = content.pop("version", None)
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            f"saved by a newer pairrank, in format version {version}; this one reads up to "
            f"version {VERSION}. Upgrade pairrank.",
            file,
        )
    try:
        _require(version == VERSION, "version")
        return _fit(content)
    except KeyError as error:
        raise InputError(f"a damaged model: {error} is missing", file) from None
    except (AttributeError, OverflowError, TypeError, ValueError) as error:
        raise InputError(f"a damaged model: {error}", file) from None


def _plain(value: Any) -> Any:
    """What `json` cannot write by itself. NaN becomes null."""
    if isinstance(value, np.ndarray | np.generic):
        return np.where(np.isnan(value), np.array(None), value).tolist()
    if attrs.has(type(value)):
        return attrs.asdict(value, recurse=False)
    return dict(value) if isinstance(value, Mapping) else str(value)


def _fit(content: dict[str, Any]) -> Fit:
    _check(content, _PLAIN_PARTS, "model")
    entities, types, about = tuple(content["entities"]), tuple(content["types"]), content["about"]
    size, n_types = len(entities), len(types)
    estimates = _estimates(content["estimates"], size, n_types)
    by_type, history = estimates.type_score is not None, estimates.history
    shapes: dict[str, tuple[int, ...]] = {"score": (size,), "advantage": (n_types,)}
    shapes |= {"valence": (n_types,), "type_score": (size, n_types), "covariance": (size, size)}
    shapes["history"] = (len(history.score) if history else 0,)
    needed = {"score", "advantage", "valence"}
    errors = _arrays(content["errors"], shapes, needed, finite=False)
    shapes = {"type_games": (n_types,)}
    shapes["record"] = (len(record.COLUMNS), size, n_types if by_type else 1)
    about |= {"words": Words(**about["words"]), "caveats": tuple(about["caveats"])}
    converted: dict[str, Any] = {
        "entities": entities,
        "types": types,
        "estimates": estimates,
        "errors": Errors(**errors),
        "warnings": tuple(content["warnings"]),
        "funnel": Funnel.from_list(content["funnel"]),
        "about": About(**about),
    }
    return Fit(**content | converted | _arrays(content, shapes, set(shapes)))


def _estimates(content: dict[str, Any], size: int, n_types: int) -> Estimates:
    shapes: dict[str, tuple[int, ...]] = dict.fromkeys(["score", "variance"], (size,))
    shapes |= dict.fromkeys(["advantage", "advantage_variance", "valence"], (n_types,))
    needed = set(shapes)
    shapes |= {"draw": (n_types,), "type_score": (size, n_types), "type_variance": (size, n_types)}
    arrays, stranger = _arrays(content, shapes, needed), content["stranger"]
    _require(((arrays["valence"] >= 0) & (arrays["valence"] <= 1)).all(), "valence")
    levels = {kind: float(level) for kind, level in stranger.pop("levels").items()}
    stranger = Stranger(**{name: float(value) for name, value in stranger.items()}, levels=levels)
    history = content["history"]
    if history is not None:
        shapes = dict.fromkeys(["owner", "month", "score", "variance"], (len(history["score"]),))
        owner, month, score, variance = _arrays(history, shapes, set(shapes)).values()
        _require(np.array_equal(np.unique(owner), np.arange(size)), "history")
        drift, persistence = float(history["drift"]), float(history["persistence"])
        history = History(owner.astype(int), month.astype(int), score, variance, drift, persistence)
    return Estimates(**arrays, stranger=stranger, history=history)


def _arrays(
    content: Mapping[str, Any],
    shapes: Mapping[str, tuple[int, ...]],
    needed: set[str],
    *,
    finite: bool = True,
) -> dict[str, Any]:
    arrays = {}
    for name, shape in shapes.items():
        if content[name] is not None or name in needed:
            arrays[name] = array = np.array(content[name], float)
            _require(array.shape == shape and (not finite or np.isfinite(array).all()), name)
            _require(not name.endswith("variance") or not finite or (array >= 0).all(), name)
    return arrays


def _check(value: Any, shape: Any, part: str) -> None:
    """Compare JSON with a shape: a type, a list of one shape, or a dict of shapes by key."""
    if isinstance(shape, list):
        _require(isinstance(value, list), part)
        for item in value:
            _check(item, shape[0], part)
    elif isinstance(shape, dict):
        _require(isinstance(value, dict), part)
        for key in value if _ANY_KEY in shape else shape:
            _check(
                value[key], shape.get(_ANY_KEY) or shape[key], part if _ANY_KEY in shape else key
            )
    else:
        _require(isinstance(value, shape), part)


def _require(condition: object, part: str) -> None:
    if not condition:
        raise ValueError(f"its {part!r} is not as it was saved")
