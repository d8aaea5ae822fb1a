"""95 % intervals."""

from pairrank.base.arrays import Floats

Z_95 = 1.959963984540054


def interval(value: Floats, se: Floats, prefix: str = "") -> dict[str, Floats]:
    """The columns of a normal one."""
    ends = {"se": se, "low": value - Z_95 * se, "high": value + Z_95 * se}
    return {prefix + name: column for name, column in ends.items()}


def wilson_interval(share: Floats, count: Floats) -> tuple[Floats, Floats]:
    """For a share of so many trials. It has width even where all went one way."""
    k = Z_95**2 / count
    centre, reach = share + k / 2, (k * share * (1 - share) + k**2 / 4) ** 0.5
    return (centre - reach) / (1 + k), (centre + reach) / (1 + k)
