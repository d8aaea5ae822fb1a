"""What every figure shares: one style, names as plain text, and files with repeatable bytes."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from pairrank.base.atomic import atomic_path

BLUE, ORANGE, GREY, INK = "#1f5f9e", "#c8601a", "#7d8793", "#1c2430"
COLOURS = (BLUE, ORANGE, "#2a8a68", "#a8478c", "#b08c00", "#4aa3d8", GREY, INK)
#: In inches. Figures are narrow, so that their text can be read on a phone.
WIDTH = 5.0
_STYLE: dict[str, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#c3cad3",
    "axes.grid": True,
    "axes.labelcolor": INK,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "font.sans-serif": ["DejaVu Sans", "Helvetica", "Arial"],
    "font.size": 10,
    "grid.color": "#e9edf1",
    "legend.frameon": False,
    "svg.fonttype": "none",  # the viewer's fonts draw scripts that ours lacks
    "svg.hashsalt": "pairrank",
    "text.color": INK,
    "text.parse_math": False,  # or a name such as $x^$ would be read as a formula
    "xtick.color": "#c3cad3",
    "xtick.labelcolor": INK,
    "ytick.color": "#c3cad3",
    "ytick.labelcolor": INK,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save inside this block, and the user's matplotlibrc changes nothing.

    Yields
    ------
    Nothing.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> with studies.house_style():
    ...     figure = Figure()
    """
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def label(name: str, width: int = 26) -> str:
    """A name that fits beside an axis, without the control characters that SVG forbids.

    Parameters
    ----------
    name
        Any text.
    width
        The most characters.

    Returns
    -------
    The name, cut short if need be.

    Examples
    --------
    >>> studies.label("Thistlethorpe & Oakenthorpe", 14)
    'Thistlethorpe…'
    """
    text = "".join(character if character.isprintable() else " " for character in name)
    return text if len(text) <= width else text[: width - 1].rstrip() + "…"


def save_figure(figure: Figure, folder: Path, name: str) -> bytes:
    """Write a figure as PNG and SVG, with the same bytes each time.

    Parameters
    ----------
    figure
        A Matplotlib figure.
    folder, name
        Where, and its name without a suffix.

    Returns
    -------
    The SVG.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> svg = studies.save_figure(Figure(), Path("figures"), "empty")
    """
    for suffix, metadata in (("png", {"Software": None}), ("svg", {"Date": None, "Creator": None})):
        buffer = io.BytesIO()
        figure.savefig(buffer, format=suffix, dpi=160, metadata=metadata)
        figure.set_layout_engine("none")  # laid out once, it need not be drawn twice again
        with atomic_path(folder / f"{name}.{suffix}") as partial:
            partial.write_bytes(buffer.getvalue())
    return buffer.getvalue()
