"""Telling pairrank's own results from edited ones in a folder that has no list of its files.

Version 0.1 wrote no such list. But each of its tables repeats what a JSON file beside it holds, so
an edit shows as a difference between the two. When in doubt, a file is the user's.
"""

from __future__ import annotations

import csv
import json
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

_FIGURES = ("leaders", "advantage", "history", "calibration", "comparison")
_RECORD = ["games", "wins", "draws", "losses", "games_a", "games_b"]
_RANKING = ["rank", "entity", "score", "se", "low", "high", *_RECORD, "p_average"]
_RANKING += ["rank_low", "rank_high", "kind"]
_ESCAPED_FORMULA = re.compile(r"^'(?='*[=+\-@\t\r])")
_Z95 = 1.959964


def unedited_results(folder: Path) -> list[str]:
    """The files here that ``fit --out`` or ``compare --out`` wrote, and that nobody has edited."""
    model, comparison = _json(folder / "model.json"), _json(folder / "comparison.json")
    checks: dict[str, Callable[[Path], bool]] = {
        "model.json": lambda file: model["format"] == "pairrank-model",
        "ranking.csv": lambda file: _is_ranking(_rows(file), model),
        "aliases.csv": lambda file: _is_alias_table(_rows(file), model),
        "comparison.json": lambda file: {"models", "split", "verdict"} <= comparison.keys(),
        "comparison.csv": lambda file: _is_table(_rows(file), comparison["models"]),
        "report.html": lambda file: b"Made with pairrank" in file.read_bytes(),
    }
    found = [name for name, check in checks.items() if _passes(check, folder / name)]
    if "report.html" in found:
        for figure in _FIGURES:
            if _passes(_is_drawn_by_matplotlib, folder / f"figures/{figure}.svg"):
                found += [f"figures/{figure}.svg", f"figures/{figure}.png"]
    return [name for name in found if (folder / name).is_file()]


def _passes(check: Callable[[Path], bool], file: Path) -> bool:
    try:
        return file.is_file() and check(file)
    except (OSError, ValueError, LookupError, TypeError, AttributeError, csv.Error):
        return False


def _json(file: Path) -> Any:
    try:
        return json.loads(file.read_bytes()) if file.is_file() else None
    except (OSError, ValueError, RecursionError):
        return None


def _rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8", newline="") as stream:
        header, *rows = csv.reader(stream)
    return [
        {name: _ESCAPED_FORMULA.sub("", cell) for name, cell in zip(header, row, strict=True)}
        for row in rows
    ]


def _is_drawn_by_matplotlib(file: Path) -> bool:
    content = file.read_bytes()
    return b'<g id="figure_1">' in content and b"<dc:date>" not in content


def _is_table(rows: list[dict[str, str]], records: list[dict[str, Any]]) -> bool:
    return all(
        list(row) == list(record) and _holds(row, record)
        for row, record in zip(rows, records, strict=True)
    )


def _holds(row: dict[str, str], values: dict[str, Any]) -> bool:
    return all(
        math.isclose(float(row[name]), value, rel_tol=1e-6, abs_tol=1e-6)
        if isinstance(value, float)
        else row[name] == ("" if value is None else str(value))
        for name, value in values.items()
    )


def _is_ranking(rows: list[dict[str, str]], model: dict[str, Any]) -> bool:
    places = {name: place for place, name in enumerate(model["entities"])}
    if len(rows) != len(places) or list(rows[0]) not in (_RANKING, [*_RANKING, "last_played"]):
        return False
    for rank, row in enumerate(rows, 1):
        place = places.pop(row["entity"])
        score, se = model["estimates"]["score"][place], model["errors"]["score"][place]
        low, high = (None, None) if se is None else (score - _Z95 * se, score + _Z95 * se)
        values = {"rank": rank, "score": score, "se": se, "low": low, "high": high}
        values["kind"] = model["kinds"].get(row["entity"])
        for name, counts in zip(_RECORD, model["record"], strict=True):
            values[name] = float(sum(counts[place]))
        # These are not in the model, but a note in their place is no number.
        derived = [float(row[name] or 0) for name in ("p_average", "rank_low", "rank_high")]
        if not _holds(row, values) or min(derived) < 0:
            return False
    return True


def _is_alias_table(rows: list[dict[str, str]], model: dict[str, Any]) -> bool:
    if not all(list(row) == ["name", "entity", "count"] and row["count"].isdigit() for row in rows):
        return False
    listed = {row["name"]: row["entity"] for row in rows}
    if stored := model["about"]["aliases"]:
        return bool(listed == stored) and len(rows) == len(listed)
    # A model stores no aliases where every name stands for itself.
    return set(model["entities"]) <= listed.keys() and list(listed) == list(listed.values())
