"""The loops behind `blocks.CompiledBlock`, whose plain definitions are in `blocks.Block`.

Each takes a CSR matrix first, with ``fixed``: a tuple as long as every row, or an empty one if rows
differ. Its length is known to the compiler, which unrolls the loop over a row. Indices are
unsigned, which spares a test for negative ones. Only large problems import this module.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from pairrank.solvers.compiling import LANES

Array: TypeAlias = Any


@intrinsic  # type: ignore[untyped-decorator, unused-ignore]
def _add_lanes(typing: Any, target: Any, at: Any, factor: Any, source: Any, start: Any) -> Any:
    """``target[at:][:LANES] += factor * source[start:][:LANES]``, in one instruction."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        lanes = ir.VectorType(ir.FloatType(), LANES)

        def address(place: int) -> Any:
            array = context.make_array(signature.args[place])(context, builder, arguments[place])
            first = builder.gep(array.data, [arguments[place + 1]])
            return builder.bitcast(first, lanes.as_pointer())

        factors = ir.Constant(lanes, ir.Undefined)
        for lane in range(LANES):
            factors = builder.insert_element(factors, arguments[2], ir.IntType(32)(lane))
        added = builder.fmul(factors, builder.load(address(3), align=4))
        builder.store(builder.fadd(builder.load(address(0), align=4), added), address(0), align=4)

    return types.void(target, types.intp, types.float32, source, types.intp), generate


def forward(matrix: Any, vector: Array, out: Array) -> None:
    starts, columns, values, fixed = matrix
    for row in range(len(out)):
        first, total = np.uint64(row * len(fixed) if len(fixed) else starts[row]), 0.0
        for k in range(len(fixed) if len(fixed) else starts[row + 1] - starts[row]):
            at = first + np.uint64(k)
            total += values[at] * vector[columns[at]]
        out[row] = total


def backward(matrix: Any, gradient: Array, information: Array, total: Array) -> None:
    starts, columns, values, fixed = matrix
    for row in range(len(gradient)):
        first = np.uint64(row * len(fixed) if len(fixed) else starts[row])
        slope, curvature = gradient[row], information[row]
        for k in range(len(fixed) if len(fixed) else starts[row + 1] - starts[row]):
            at = first + np.uint64(k)
            column, value = columns[at], values[at]
            total[column, 0] += value * slope
            total[column, 1] += value * value * curvature


def border(matrix: Any, cross: Array, place: Array, total: Array) -> None:
    starts, columns, values, fixed = matrix
    for row in range(len(cross)):
        first = np.uint64(row * len(fixed) if len(fixed) else starts[row])
        amount, parameter = cross[row], np.uint64(place[row])
        for k in range(len(fixed) if len(fixed) else starts[row + 1] - starts[row]):
            at = first + np.uint64(k)
            total[columns[at], parameter] += values[at] * amount


def gram(matrix: Any, weights: Array, vector: Array, total: Array) -> None:
    starts, columns, values, fixed = matrix
    for row in range(len(weights)):
        first, z = np.uint64(row * len(fixed) if len(fixed) else starts[row]), 0.0
        count = len(fixed) if len(fixed) else starts[row + 1] - starts[row]
        for k in range(count):
            z += values[first + np.uint64(k)] * vector[columns[first + np.uint64(k)]]
        z *= weights[row]
        for k in range(count):
            total[columns[first + np.uint64(k)]] += values[first + np.uint64(k)] * z


def gram_in_lanes(matrix: Any, weights: Array, vectors: Array, total: Array) -> None:
    """`gram` for flat arrays that hold `LANES` numbers for each column."""
    starts, columns, values, fixed = matrix
    z = np.zeros(len(weights) * LANES, np.float32)
    for row in range(len(weights)):
        first = np.uint64(row * len(fixed) if len(fixed) else starts[row])
        count = len(fixed) if len(fixed) else starts[row + 1] - starts[row]
        for k in range(count):
            at = first + np.uint64(k)
            _add_lanes(z, row * LANES, values[at], vectors, columns[at] * LANES)  # type: ignore[call-arg, unused-ignore]
        for k in range(count):
            at = first + np.uint64(k)
            _add_lanes(total, columns[at] * LANES, values[at] * weights[row], z, row * LANES)  # type: ignore[call-arg, unused-ignore]


def cavity(
    matrix: Any, messages: Array, precision: Array, shares: Array, variance: Array, kept: Array
) -> None:
    starts, columns, values, fixed = matrix
    for row in range(len(variance)):
        first = np.uint64(row * len(fixed) if len(fixed) else starts[row])
        total, product = np.float32(0), np.float32(1)
        for k in range(len(fixed) if len(fixed) else starts[row + 1] - starts[row]):
            at = first + np.uint64(k)
            whole, floor = precision[columns[at], 0], precision[columns[at], 1]
            left = np.float32(1) / max(whole - messages[at], floor)
            shares[at] = share = values[at] * values[at] * left
            total += share
            product *= whole * left
        variance[row], kept[row] = total, np.float32(1) / product


def send(
    matrix: Any,
    sites: Array,
    copies: Array,
    shares: Array,
    variance: Array,
    messages: Array,
    total: Array,
) -> None:
    starts, columns, values, fixed = matrix
    for row in range(len(sites)):
        first = np.uint64(row * len(fixed) if len(fixed) else starts[row])
        site, count, whole = sites[row], copies[row], variance[row]
        for k in range(len(fixed) if len(fixed) else starts[row + 1] - starts[row]):
            at = first + np.uint64(k)
            message = values[at] ** 2 * site / (np.float32(1) + site * (whole - shares[at]))
            messages[at] = message
            total[columns[at]] += count * message
