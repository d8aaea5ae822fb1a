"""The forecast of one match-up as people read it in a terminal."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from pairrank.advice import Forecast
from pairrank.advice.own_words import own_words
from pairrank.advice.phrases import spoken
from pairrank.cli import kit
from pairrank.cli.cells import chance, print_cells
from pairrank.models.fit import Fit
from pairrank.models.results.forecast import against_average

_NEGLIGIBLE = 0.005


def print_forecast(fit: Fit, found: Forecast, row: Mapping[Any, Any]) -> None:
    """Print the chances, their range and the terms. ``row`` is the match-up's row of output."""
    words = own_words(fit.about.words, fit.about.how_read)
    words = words.where({key: cell[0] for key, cell in found.game.attributes.items()})
    a, b = row["a"], row["b"]
    sided = not (found.game.neutral[0] or fit.has_orders)
    wins = "finishes ahead" if fit.has_orders else "wins"
    win, loss = row.get("p_win", row["p_a"]), row.get("p_loss", 1 - row["p_a"])
    kit.echo(f"{win:6.1%}  {a}{f' ({words.side_a})' * sided} {wins}")
    if "p_draw" in row:
        kit.echo(f"{row['p_draw']:6.1%}  a draw")
    kit.echo(f"{loss:6.1%}  {b}{f' ({words.side_b})' * sided} {wins}")
    if "margin" in row:
        kit.echo(f"Expected margin: {a if row['margin'] > 0 else b} by {abs(row['margin']):.1f}.")
    if found.high > found.low:
        half = ", with a draw as half a win," * ("p_draw" in row)
        ends = f"{chance(found.low)} and {chance(found.high)}"
        kit.echo(f"The chance of {a}{half} probably lies between {ends} (95% range).")
    if not math.isnan(row.get("p_a_better", math.nan)):
        kit.echo(f"The chance that {a} is the better of the two is {chance(row['p_a_better'])}.")
    terms = {
        words.members if name == "members" else name: added
        for name, added in sorted(found.terms.items(), key=lambda term: -abs(term[1]))
        if name not in found.averaged
    }
    terms["what was not given, on average"] = sum(found.terms[name] for name in found.averaged)
    if terms := {name: added for name, added in terms.items() if abs(added) >= _NEGLIGIBLE}:
        amounts = [*terms.values(), sum(found.terms.values())]
        kit.echo()
        cells = {
            "term": [*map(spoken, terms), "together"],
            "adds": [f"{added:+z.2f}" for added in amounts],
            "in favour of": [a if added > 0 else b for added in amounts],
        }
        print_cells(cells, f"Why, in {fit.posterior.likelihood.unit_name}")
        worth = chance(against_average(fit, np.ones(1), None, None)[0])
        kit.echo(f"A sum of +1 is a chance of {worth}; what is uncertain moves that towards 50%.")
    if untold := [
        key for key in fit.about.places if key in set(fit.attributes) - set(found.game.attributes)
    ]:
        kit.echo(f"--where can add the {', '.join(untold)}.")
