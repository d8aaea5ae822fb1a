"""Reading ``model.json``, of any version."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import attrs
import numpy as np
from cattrs.preconf.json import make_converter

from pairrank.base.arrays import Floats
from pairrank.base.errors import InputError
from pairrank.base.model_part import ModelPart
from pairrank.games.sides import median_size
from pairrank.interface.words import Words
from pairrank.likelihoods import margins, probit, sporting  # noqa: F401
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.parameters import Parameter
from pairrank.models.posterior import counts
from pairrank.models.posterior.about import About
from pairrank.models.posterior.estimates import StandardErrors
from pairrank.models.posterior.keyed import FittedTerm, Posterior
from pairrank.models.spec import Spec
from pairrank.models.storage import version1
from pairrank.models.storage.archive import unpack_archive
from pairrank.models.storage.packing import unpack, unpack_games, unpack_keys
from pairrank.models.storage.panel import unpack_panel
from pairrank.models.storage.writing import FORMAT, VERSION
from pairrank.records.funnel import Funnel
from pairrank.terms import (  # noqa: F401
    context,
    count,
    covariate,
    meetings,
    members,
    officials,
    pools,
    scores,
    scores_by,
    time,
    traits,
    voters,
)
from pairrank.terms.base import Coefficients, Term

_CONVERTER = make_converter(detailed_validation=False)
_NEW_IN_ABOUT = ("chosen", "place_notes", "search_url", "sources", "id_note", "title", "scale")
_NEW_IN_ERRORS = ("type_covariance", "type_factor", "teammates", "teammate_covariance")
_DAMAGE = (AttributeError, LookupError, OverflowError, TypeError, ValueError)


def _exactly(value: Any, kind: type) -> Any:
    """cattrs would make text or a truth value of anything."""
    if not isinstance(value, kind):
        raise TypeError(f"{str(value)[:40]!r} is not of the type that was saved")
    return value


for _kind in (str, bool):
    _CONVERTER.register_structure_hook(_kind, _exactly)


@attrs.frozen(kw_only=True)
class _Header:
    """The fields of a fit that are plain JSON."""

    model: str
    settings: dict[str, Any]
    entities: tuple[str, ...]
    types: tuple[str, ...]
    kinds: dict[str, str]
    n_games: int
    converged: bool
    iterations: int
    log_posterior: float | None
    p_luck: float | None
    learned: dict[str, float]
    warnings: tuple[str, ...]
    about: About
    anchor: tuple[str, float] | None = None


def read_fields(path: str | os.PathLike[str], find_parts: Callable[[], object]) -> dict[str, Any]:
    """The arguments of a `Fit`, from a ``model.json`` or the folder that holds one.

    ``find_parts`` is called to define the plugins' terms and likelihoods, if the file needs one.
    """
    file = Path(path) / "model.json" if Path(path).is_dir() else Path(path)
    try:
        content = json.loads(file.read_bytes())
    except OSError as error:
        raise InputError(error.strerror or str(error), file) from None
    except (ValueError, RecursionError) as error:
        cause = f"not a saved model, or a damaged one ({error})"
        raise InputError(f"{cause}; `pairrank fit --out DIR` writes one", file) from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError("not a saved model; `pairrank fit --out DIR` writes one", file)
    version = content.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            f"saved by a newer pairrank, in format version {version}; this one reads up to "
            f"version {VERSION}. Upgrade pairrank.",
            file,
        )
    try:
        _require(version in range(1, VERSION + 1), "version")
        if version == 1:
            content = version1.migrated(content)
        if version in (1, 2):
            content = _from_version_2(content)
        if _unknown_parts(content):
            find_parts()
        if unknown := _unknown_parts(content):
            cause = f"it has the {unknown[0]}, which no installed plugin defines"
        else:
            return _fields(content)
    except KeyError as error:
        cause = f"a damaged model: {error} is missing"
    except _DAMAGE as error:
        cause = f"a damaged model: {error}"
    raise InputError(cause, file)


def _from_version_2(content: Mapping[str, Any]) -> dict[str, Any]:
    """It had no spec, archive, panel or size of a side, and less in ``about`` and ``errors``."""
    about = {name: value for name, value in attrs.asdict(About()).items() if name in _NEW_IN_ABOUT}
    words = {"other_sides": (), **content["about"]["words"]}
    return {
        **content,
        **dict.fromkeys(("spec", "archive", "panel", "side_size")),
        "about": about | content["about"] | {"words": words},
        "errors": dict.fromkeys(_NEW_IN_ERRORS) | content["errors"],
    }


def _unknown_parts(content: Any) -> list[str]:
    unknown = []
    models = [content["posterior"], content["spec"]]
    if panel := content["panel"]:
        models += [{**one["size"], "terms": panel["context"]} for one in panel["measures"]]
    for model in filter(None, models):
        kinds = [_exactly(term["kind"], str) for term in model["terms"]]
        unknown += [f"term {kind!r}" for kind in kinds if kind not in Term.kinds]
        if (kind := _exactly(model["likelihood"]["kind"], str)) not in Likelihood.kinds:
            unknown.append(f"likelihood {kind!r}")
    return unknown


def _fields(content: Mapping[str, Any]) -> dict[str, Any]:
    # cattrs would fill in whatever has a default.
    for part, kind in ((content["about"], About), (content["about"]["words"], Words)):
        _require(isinstance(part, dict) and part.keys() >= attrs.fields_dict(kind).keys(), "about")
    header = _CONVERTER.structure(content, _Header)
    _require(header.anchor is None or header.anchor[0] in header.entities, "anchor")
    size, n_types = len(header.entities), len(header.types)
    posterior, funnel = (
        _posterior(content["posterior"], n_types),
        Funnel.from_list(content["funnel"]),
    )
    by_type, games = posterior.by_type, content["games"]
    if games is not None:
        games = unpack_games(games, header.entities, header.types, header.kinds, funnel)
    activity = content["activity"]
    panel = content["panel"]
    if (side_size := content["side_size"]) is None:
        side_size = 1 if games is None else median_size(games.a, games.b)
    _require(_exactly(side_size, int) >= 1, "side_size")
    return dict(
        attrs.asdict(header, recurse=False),
        type_games=_array(content["type_games"], (n_types,)),
        side_size=side_size,
        record=_array(content["record"], (len(counts.COLUMNS), size, n_types if by_type else 1)),
        activity=counts.Activity(
            _array(activity["last_played"], (size,)),
            unpack(activity["series"], (size, n_types + 1)),
        ),
        spec=_spec(content["spec"]),
        posterior=posterior,
        funnel=funnel,
        games=games,
        archive=unpack_archive(content["archive"], games),
        panel=panel and unpack_panel(panel, partial(_posterior, n_types=1), _context_term),
        tallies={name: _array(column, (size,)) for name, column in content["tallies"].items()},
        errors=_errors(content["errors"], size, n_types),
    )


def _part(content: Mapping[str, Any], family: type[ModelPart]) -> Any:
    kind, settings = family.kinds[content["kind"]], content["settings"]
    return _CONVERTER.structure(settings, kind) if attrs.has(kind) else kind(**settings)


def _context_term(content: Mapping[str, Any]) -> Term:
    term: Term = _part(content, Term)
    return term


def _spec(content: Mapping[str, Any] | None) -> Spec | None:
    if content is None:
        return None
    return Spec(
        tuple(_part(term, Term) for term in content["terms"]),
        _part(content["likelihood"], Likelihood),
        integrated=_exactly(content["integrated"], bool),
        solver=_exactly(content["solver"], str),
    )


def _posterior(content: Mapping[str, Any], n_types: int) -> Posterior:
    likelihood, listed = content["likelihood"], content["parameters"]
    return Posterior(
        [_term(term, n_types) for term in content["terms"]],
        _part(likelihood, Likelihood),
        [Parameter(one["name"], one["by"], tuple(one["keys"])) for one in listed],
        {one["name"]: _numbers(one["values"], len(one["keys"])) for one in listed},
    )


def _term(content: Mapping[str, Any], n_types: int) -> FittedTerm:
    term = _part(content, Term)
    keys, variance = unpack_keys(content["keys"]), content["variance"]
    _require(keys.is_unique, "keys")
    if variance is not None:
        variance = _numbers(variance, len(keys))
        _require((variance >= 0).all(), "variance")
    widths = _CONVERTER.structure(content["widths"], dict[str, float])
    known = Coefficients(keys, _numbers(content["mean"], len(keys)), variance, widths)
    return FittedTerm(term, known, unpack(content["typical"], (2, n_types, 2)))


def _errors(content: Mapping[str, Any], size: int, n_types: int) -> StandardErrors:
    return StandardErrors(
        score=_array(content["score"], (size,)),
        advantage=_array(content["advantage"], (n_types,)),
        valence=_array(content["valence"], (n_types,)),
        type_score=unpack(content["type_score"], (size, n_types)),
        history=unpack(content["history"]),
        covariance=unpack(content["covariance"], (size, size)),
        factor=unpack(content["factor"]),
        least_valence=unpack(content["least_valence"], (n_types,)),
        effects={name: unpack(errors) for name, errors in content["effects"].items()},
        parameters={name: unpack(errors) for name, errors in content["parameters"].items()},
        type_covariance=unpack(content["type_covariance"], (n_types, size, size)),
        type_factor=unpack(content["type_factor"]),
        teammates=unpack(content["teammates"]),
        teammate_covariance=unpack(content["teammate_covariance"]),
    )


def _array(content: Any, shape: tuple[int, ...]) -> Any:
    _require(content is not None, "arrays")
    return unpack(content, shape)


def _numbers(content: Any, size: int) -> Floats:
    numbers = np.array(content, float)
    _require(numbers.shape == (size,) and np.isfinite(numbers).all(), "posterior")
    return numbers


def _require(condition: object, part: str) -> None:
    if not condition:
        raise ValueError(f"its {part!r} is not as it was saved")
