"""Arrays, keys and games as JSON values, and back."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pairrank.games import Games, Sides
from pairrank.records.contests import Mention
from pairrank.records.funnel import Funnel

_DTYPES = ("<f8", "<i8", "<i4", "|b1", "<M8[D]")
COLUMNS = ("outcome", "type", "weight", "date", "neutral", "id", "series", "score_a", "score_b")
# Texts that are longer than this on average are prose, which no filter can use.
_LONGEST_ATTRIBUTE = 300
# Shorter JSON stays readable.
_LEAST_COMPRESSED = 2_000


def pack_json(value: Any) -> Any:
    """A JSON value, as compressed text in base 64 if it is long."""
    text = json.dumps(value, separators=(",", ":"), default=_plain)
    if len(text) < _LEAST_COMPRESSED:
        return {"json": text}
    return {"json_zlib": base64.b64encode(zlib.compress(text.encode(), 3)).decode()}


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else dict(value)


def unpack_json(content: Mapping[str, str]) -> Any:
    """The inverse of `pack_json`. Raises `ValueError` if it is damaged."""
    if "json" in content:
        return json.loads(content["json"])
    try:
        return json.loads(zlib.decompress(base64.b64decode(content["json_zlib"])))
    except (zlib.error, RecursionError) as error:
        raise ValueError(f"a part cannot be unpacked ({error})") from None


def pack(array: Any) -> Any:
    """An array, exactly: as compressed bytes in base 64, or texts as a list and codes."""
    if array is None:
        return None
    if array.dtype == object:
        codes, texts = pd.factorize(array)
        return {"texts": texts.tolist(), "codes": pack(codes.astype(np.int32))}
    kinds = {"f": "<f8", "b": "|b1", "M": "<M8[D]"}
    dtype = kinds.get(array.dtype.kind, "<i4" if array.dtype.itemsize <= 4 else "<i8")
    data = zlib.compress(np.ascontiguousarray(array, dtype).tobytes(), 1)
    return {"dtype": dtype, "shape": list(array.shape), "zlib": base64.b64encode(data).decode()}


def unpack(content: Any, shape: tuple[int, ...] | None = None) -> Any:
    """The inverse of `pack`. Raises `ValueError` unless the array has this shape."""
    if content is None:
        return None
    if "texts" in content:
        return np.array([str(text) for text in content["texts"]], object)[
            unpack(content["codes"], shape)
        ]
    if content["dtype"] not in _DTYPES or shape not in (None, tuple(content["shape"])):
        raise ValueError("an array is not of the type and size that it was saved with")
    dtype = np.dtype(content["dtype"])
    size = int(np.prod(content["shape"])) * dtype.itemsize
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(content["zlib"]), size + 1)
    except zlib.error as error:
        raise ValueError(f"an array cannot be unpacked ({error})") from None
    return np.frombuffer(data, dtype).reshape(content["shape"])


def _pack_list(values: list[Any]) -> Any:
    return values if len(values) < _LEAST_COMPRESSED else pack_json(values)


def _unpack_list(content: Any) -> Any:
    return content if isinstance(content, list) else unpack_json(content)


def pack_keys(keys: pd.Index[Any]) -> Any:
    """A term's keys: a list, or for keys of several parts each part's values and codes."""
    if not isinstance(keys, pd.MultiIndex):
        return _pack_list(keys.tolist())
    parts = zip(keys.levels, keys.codes, strict=True)
    return {
        "parts": [
            {"values": _pack_list(level.tolist()), "codes": pack(np.asarray(c))}
            for level, c in parts
        ]
    }


def unpack_keys(content: Any) -> pd.Index[Any]:
    """The inverse of `pack_keys`."""
    if "parts" not in content:
        keys: pd.Index[Any] = pd.Index(_unpack_list(content), dtype=object)
        return keys
    levels: Any = [
        pd.Index(_unpack_list(part["values"]), dtype=object) for part in content["parts"]
    ]
    return pd.MultiIndex(levels, [unpack(part["codes"]) for part in content["parts"]])


def pack_games(games: Games, needed: Collection[str]) -> dict[str, Any]:
    """A fit's games, less the names that the fit holds. Prose is kept only if it is ``needed``."""
    attributes = {name: pack(games.attributes[name]) for name in saved_attributes(games, needed)}
    return {
        **{
            side: [pack(s.members), pack(s.offsets)] for side, s in (("a", games.a), ("b", games.b))
        },
        **{name: pack(getattr(games, name)) for name in COLUMNS},
        "attributes": attributes,
        "mentions": pack_mentions(games.mentions),
        "ordered": games.ordered,
    }


def saved_attributes(games: Games, needed: Collection[str]) -> list[str]:
    """The names of the attributes that are ``needed``, or are no prose."""

    def is_prose(column: Any) -> bool:
        texts = pd.unique(column) if column.dtype == object else ()
        return sum(map(len, texts)) > _LONGEST_ATTRIBUTE * len(texts)

    return [n for n, column in games.attributes.items() if n in needed or not is_prose(column)]


def unpack_games(
    content: Mapping[str, Any],
    entities: tuple[str, ...],
    types: tuple[str, ...],
    kinds: Mapping[str, str],
    funnel: Funnel,
) -> Games:
    """The inverse of `pack_games`."""
    a, b = (Sides(*map(unpack, content[side])) for side in "ab")
    columns = {name: unpack(content[name], (len(a),)) for name in COLUMNS}
    for codes, names in ((a.members, entities), (b.members, entities), (columns["type"], types)):
        if not 0 <= codes.min() <= codes.max() < len(names):
            raise ValueError("its games name someone or something that it does not list")
    attributes = {name: unpack(column, (len(a),)) for name, column in content["attributes"].items()}
    return Games(
        entities=entities,
        a=a,
        b=b,
        types=types,
        kinds=kinds,
        funnel=funnel,
        attributes=attributes,
        mentions=unpack_mentions(content["mentions"]),
        ordered={True: True, False: False}[content["ordered"]],
        **columns,
    )


def pack_mentions(rows: Any) -> Any:
    """`Games.mentions`, with each distinct one listed once."""
    if rows is None:
        return None
    places: dict[Any, int] = {}
    listed = [
        [
            places.setdefault((m.name, m.kind, m.members, m.attributes), len(places))
            for m in row or ()
        ]
        for row in rows
    ]
    return pack_json({"distinct": list(places), "rows": listed})


def unpack_mentions(content: Any) -> Any:
    """The inverse of `pack_mentions`. Version 2 did not compress them."""
    if content is None:
        return None
    if "distinct" not in content:
        content = unpack_json(content)
    distinct = [
        Mention(name, kind, members=tuple(members), attributes=tuple(map(tuple, attributes)))
        for name, kind, members, attributes in content["distinct"]
    ]
    rows = [tuple(distinct[place] for place in row) for row in content["rows"]]
    return np.fromiter(rows, object, len(rows))
