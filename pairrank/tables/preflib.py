"""PrefLib's files of orders, as a table with a ``ranking`` and its ``count`` in each row."""

from __future__ import annotations

import json
import re
import warnings
from collections import Counter
from collections.abc import Iterator

import numpy as np

from pairrank.base.errors import DataWarning, InputError
from pairrank.tables.chunk import Chunk, padded
from pairrank.tables.texts import quoted

_ORDER_TYPES = ("soc", "soi", "toc", "toi")
_MARK = re.compile(r"(?:#.*\n)*?# *(?:ALTERNATIVE NAME \d+|NUMBER ALTERNATIVES) *:")
#: Before 2022: the number of alternatives, a line for each, and the numbers of voters and orders.
_OLD_MARK = re.compile(r"(\d{1,5}) *\n((?:\d+,[^\n]*\n)+?)(\d+),\d+,\d+ *\n")
_FACT = re.compile(r"# *([A-Z ]+?) *(\d*) *: *(.*)")
_ORDER = re.compile(r"(\d{1,15}) *[:,](.*)")
_PLACE = re.compile(r"\{([^{}]*)\}|([^,\s]+)")


def is_preflib(start: str) -> bool:
    """Whether a text begins as such a file does."""
    start = start[:100_000].replace("\r", "")
    old = _OLD_MARK.match(start)
    return bool(_MARK.match(start) or (old and int(old[1]) == old[2].count("\n")))


def preflib_chunks(blocks: Iterator[str], file: str) -> Iterator[Chunk]:
    """The file as one chunk. A ranking is a JSON list, with a list within it for each place."""
    lines = "".join(blocks).replace("\xa0", " ").split("\n")
    facts, names, start = _header(lines)
    if (kind := facts.get("DATA TYPE", "soc")) not in _ORDER_TYPES:
        known = ", ".join(_ORDER_TYPES)
        raise InputError(f"this is PrefLib's format {kind!r}. Its orders are read: {known}.", file)
    repeats = Counter(names.values())
    names = {
        k: name if name and repeats[name] == 1 else f"{name} ({k})" for k, name in names.items()
    }
    rows, numbers = [], []
    for number, line in enumerate(lines[start:], start + 1):
        if line.strip() and not line.startswith("#"):
            if (order := _ORDER.fullmatch(line.strip())) is None:
                raise InputError(f"{quoted(line)} is not a count and an order", file, number)
            places = [re.findall(r"[^,\s]+", tie or one) for tie, one in _PLACE.findall(order[2])]
            if unknown := [k for place in places for k in place if k not in names]:
                raise InputError(f"the alternative {quoted(unknown[0])} has no name", file, number)
            ranking = [[names[k] for k in place] for place in places]
            rows.append([json.dumps(ranking, ensure_ascii=False), order[1]])
            numbers.append(number)
    voters = str(sum(int(count) for _, count in rows))
    if facts.get("NUMBER VOTERS", voters) != voters:
        cause = f"its header counts {facts['NUMBER VOTERS']} voters, but its orders have {voters}"
        warnings.warn(f"{file}: {cause}. It may be cut short.", DataWarning, 2)
    yield Chunk(
        padded(rows, ["ranking", "count"], file), np.array(numbers, np.int64), form="PrefLib"
    )


def _header(lines: list[str]) -> tuple[dict[str, str], dict[str, str], int]:
    """The facts by their names, the alternatives' names by number, and where the orders start."""
    if lines[0].strip().isdecimal():
        end = int(lines[0]) + 1
        named = (line.partition(",") for line in lines[1:end])
        names = {number: name.strip() for number, _, name in named}
        return {"NUMBER VOTERS": lines[end].split(",")[1]}, names, end + 1
    found = [fact.groups() for line in lines if (fact := _FACT.fullmatch(line.strip()))]
    names = {number: value for name, number, value in found if name == "ALTERNATIVE NAME"}
    return {name: value for name, _, value in found}, names, 0
