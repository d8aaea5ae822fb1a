"""The loops behind `blocks.CompiledBlock`, whose plain definitions are in `blocks.Block`.

Each takes the three arrays of a CSR matrix first. Indices are unsigned, which spares the compiled
code a test for negative ones.
"""

from __future__ import annotations

from typing import Any


def forward(starts: Any, columns: Any, values: Any, vector: Any, out: Any) -> None:
    for row in range(len(out)):
        total = 0.0
        for at in range(starts[row], starts[row + 1]):
            total += values[at] * vector[columns[at]]
        out[row] = total


def backward(
    starts: Any, columns: Any, values: Any, gradient: Any, information: Any, total: Any
) -> None:
    for row in range(len(gradient)):
        first, second = gradient[row], information[row]
        for at in range(starts[row], starts[row + 1]):
            column, value = columns[at], values[at]
            total[column, 0] += value * first
            total[column, 1] += value * value * second


def border(starts: Any, columns: Any, values: Any, cross: Any, place: Any, total: Any) -> None:
    for row in range(len(cross)):
        amount, parameter = cross[row], place[row]
        for at in range(starts[row], starts[row + 1]):
            total[columns[at], parameter] += values[at] * amount


def gram(starts: Any, columns: Any, values: Any, weights: Any, vector: Any, total: Any) -> None:
    for row in range(len(weights)):
        z = 0.0
        for at in range(starts[row], starts[row + 1]):
            z += values[at] * vector[columns[at]]
        z *= weights[row]
        for at in range(starts[row], starts[row + 1]):
            total[columns[at]] += values[at] * z


def cavity(
    starts: Any,
    columns: Any,
    values: Any,
    messages: Any,
    precision: Any,
    shares: Any,
    variance: Any,
    kept: Any,
) -> None:
    for row in range(len(variance)):
        total, product = 0.0, 1.0
        for at in range(starts[row], starts[row + 1]):
            whole, floor = precision[columns[at], 0], precision[columns[at], 1]
            rest = max(whole - messages[at], floor)
            shares[at] = share = values[at] * values[at] / rest
            total += share
            product *= rest / whole
        variance[row], kept[row] = total, product


def send(
    starts: Any,
    columns: Any,
    values: Any,
    sites: Any,
    copies: Any,
    shares: Any,
    variance: Any,
    messages: Any,
    total: Any,
) -> None:
    for row in range(len(sites)):
        site, count, whole = sites[row], copies[row], variance[row]
        for at in range(starts[row], starts[row + 1]):
            message = values[at] * values[at] * site / (1 + site * (whole - shares[at]))
            messages[at] = message
            total[columns[at]] += count * message
