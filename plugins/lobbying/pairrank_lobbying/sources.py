"""Measures as contests: side a opposes the measure, and wins if it fails."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any

import pairrank

_SIDES = dict.fromkeys(["against", "oppose", "opposed", "no", "con"], "a")
_SIDES |= dict.fromkeys(["for", "support", "supports", "yes", "pro"], "b")
_SIDES |= dict.fromkeys(["neutral", "abstain", "none", ""], "neither")
_FORMS = {"1": "mandatory referendum", "2": "optional referendum", "3": "popular initiative"}
_FORMS |= {"4": "counter-proposal", "5": "tie-break question"}
_OF_A_VOTE = ("anr", "annahme", "rechtsform", "datum")


def _has(path: Path, context: pairrank.Context, names: list[str]) -> bool:
    try:
        header = pairrank.read_header(path, context.settings.table, names)
    except pairrank.InputError:
        return False
    return set(names) <= {name.lower() for name in header}


def _outcomes(table: pairrank.Table, column: str | None) -> list[float | None]:
    if column is None:
        return [None] * len(table)
    cells = zip(table.flags(column), table.missing(column), strict=True)
    return [None if undecided else float(not passed) for passed, undecided in cells]


def _attributes(
    table: pairrank.Table, used: Collection[str | None], context: pairrank.Context
) -> list[dict[str, float | str]]:
    """Each row's cells in the columns that play no role, but for the empty ones."""
    columns = pairrank.TableSource.attributes(table, filter(None, used), context)
    cells = {name: column.tolist() for name, column in columns.items()}
    return [
        {
            name: cell
            for name, column in cells.items()
            if (cell := column[row]) != "" and cell == cell
        }
        for row in range(len(table))
    ]


class Positions(pairrank.Source):
    name, domain = "positions", "lobbying"
    description = "One row for each organisation's position on a measure."

    def accepts(self, path: Path, context: pairrank.Context) -> bool:
        return _has(path, context, ["measure", "position"])

    def read(self, paths: Sequence[Path], context: pairrank.Context) -> Iterator[pairrank.Contest]:
        stage = context.funnel.stage("positions", "rows")
        facts: dict[str, dict[str, Any]] = defaultdict(dict)
        sides: dict[tuple[str, str], list[str]] = defaultdict(list)
        cells: dict[str, dict[str, set[Any]]] = defaultdict(lambda: defaultdict(set))
        for path in paths:
            table = pairrank.read_table(path, context.settings.table, ["measure", "position"])
            passed = table.find("passed") if context.predicting else table.require("passed")
            columns: dict[str, Any] = {"outcome": _outcomes(table, passed)}
            if table.find("topic"):
                columns["type"] = table.texts("topic")
            if table.find("date"):
                columns["date"] = table.dates("date").tolist()
            names = table.texts(organisation := table.require("organisation", "organization"))
            used = [
                organisation,
                passed,
                *map(table.find, ("measure", "position", "topic", "date")),
            ]
            attributes = _attributes(table, used, context)
            table.count_dropped(stage)
            rows = zip(table.texts("measure"), names, table.texts("position"), strict=True)
            for row, (measure, name, position) in enumerate(rows):
                if (side := _SIDES.get(position.lower())) is None:
                    raise table.error(row, f"the position {position!r} is not 'for' or 'against'")
                for fact, values in columns.items():
                    value = values[row]
                    if value not in (None, "") and facts[measure].setdefault(fact, value) != value:
                        raise table.error(row, f"the rows of {measure!r} differ in their {fact}")
                for column, value in attributes[row].items():
                    cells[measure][column].add(value)
                if not measure or not name:
                    context.skip(stage, "an empty name", table.error(row, "an empty name"))
                elif side == "neither":
                    stage.drop("took no side", example=table.place(row))
                else:
                    stage.keep()
                    sides[measure, side].append(name)
        # A column that differs between a measure's rows is about the organisations.
        varying = {name for own in cells.values() for name, seen in own.items() if len(seen) > 1}
        for measure in dict.fromkeys(measure for measure, _ in sides):
            a, b = sides[measure, "a"], sides[measure, "b"]
            shared = {
                name: min(seen) for name, seen in cells[measure].items() if name not in varying
            }
            yield pairrank.Contest(measure, a, b, attributes=shared, **facts[measure])


class Swissvotes(pairrank.Source):
    name, domain = "swissvotes", "lobbying"
    description = "Swiss federal votes, with the recommendations of parties and associations."

    def accepts(self, path: Path, context: pairrank.Context) -> bool:
        return _has(path, context, ["anr", "annahme", "rechtsform"])

    def read(self, paths: Sequence[Path], context: pairrank.Context) -> Iterator[pairrank.Contest]:
        for path in paths:
            table = pairrank.read_table(path, context.settings.table, ["anr", "annahme"])
            bodies = [name.upper() for name in table.columns if name.lower().startswith("p-")]
            advice = {body[2:]: table.texts(body) for body in bodies if "OTHERS" not in body}
            outcomes, forms = _outcomes(table, "annahme"), table.texts("rechtsform")
            dates = table.dates("datum").tolist()
            # Some 800 hyphenated columns hold each canton's result and each body's advice.
            used = [name for name in table.columns if "-" in name or name.lower() in _OF_A_VOTE]
            attributes = _attributes(table, used, context)
            context.funnel.stage("votes", "rows").keep(len(table))
            for row, number in enumerate(table.texts("anr")):
                a, b = ([body for body in advice if advice[body][row] == code] for code in "21")
                form = _FORMS.get(forms[row])
                yield pairrank.Contest(
                    number,
                    a,
                    b,
                    outcomes[row],
                    type=form,
                    date=dates[row],
                    attributes=attributes[row],
                )
