"""Printing. Results go to standard output, all else to standard error, and text stays text."""

from __future__ import annotations

import json
import math
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from pairrank.base.progress import Progress
from pairrank.io.controls import visible
from pairrank.records.funnel import Funnel

if TYPE_CHECKING:
    import pandas as pd
    import rich.progress
    from rich.console import Console

_FIGURE = re.compile(r"[-+−<>]?[\d.]|^$|^[-–—]$")
_UNLIMITED = 10_000


def echo(text: str = "", style: str | None = None) -> None:
    """Print a line of the result.

    Parameters
    ----------
    text
        Control codes in it are spelt out.
    style
        One of rich's, such as ``"bold"``.

    Examples
    --------
    >>> kit.echo("Ash leads.")
    Ash leads.
    """
    _print(_console(), text, style)


def say(text: str, style: str | None = None) -> None:
    """Print a remark to standard error.

    Parameters
    ----------
    text
        Control codes in it are spelt out.
    style
        One of rich's, such as ``"bold"``.

    Examples
    --------
    >>> kit.say("These games are fictional.", "yellow")
    """
    _print(_console(stderr=True), text, style)


def print_json(value: Any) -> None:
    """Print strict JSON, in which NaN is null.

    Parameters
    ----------
    value
        Lists, dictionaries, numbers and texts.

    Examples
    --------
    >>> kit.print_json([float("nan")])
    [
      null
    ]
    """
    _write(json.dumps(_finite(value), indent=2, default=str, allow_nan=False) + "\n")


def print_frame(frame: pd.DataFrame, output_format: str, title: str | None = None) -> None:
    """Print a DataFrame.

    Parameters
    ----------
    frame
        Its index is left out.
    output_format
        ``"table"``, ``"csv"`` or ``"json"``.
    title
        For a table.

    Examples
    --------
    >>> kit.print_frame(pd.DataFrame({"name": ["Ash"], "score": [1.5]}), "csv")
    name,score
    Ash,1.5
    """
    if output_format == "csv":
        from pairrank.io.csv_out import csv_text

        text = csv_text(frame)
        _write(visible(text) if sys.stdout.isatty() else text)
    elif output_format == "json":
        print_json(frame.to_dict("records"))
    else:
        rows = [[_cell(value) for value in row] for row in frame.itertuples(index=False)]
        _print_table(_console(), [str(name) for name in frame.columns], rows, title)


def print_funnel(funnel: Funnel, *, stderr: bool = True) -> None:
    """Print what each stage kept and dropped.

    Parameters
    ----------
    funnel
        Such as a fit's.
    stderr
        Print to standard error, as a remark.

    Examples
    --------
    >>> kit.print_funnel(pairrank.Funnel([pairrank.Stage("read", "rows", 9)]), stderr=False)
    9  rows read
    """
    rows = []
    for stage in funnel:
        lines = [
            f"{count:,} dropped: {reason}"
            + (f" ({stage.examples[reason]})" if reason in stage.examples else "")
            for reason, count in stage.dropped.items()
        ]
        name = stage.name
        if name == "read" and stage.dropped:  # those that were dropped were read too
            total = stage.kept + sum(stage.dropped.values())
            rows.append([f"{total:,}", f"{stage.unit} read", lines[0]])
            rows += [["", "", line] for line in lines[1:]]
            name, lines = "kept", []
        lines += [f"{count:,} {what}" for what, count in stage.notes.items()]
        rows.append([f"{stage.kept:,}", f"{stage.unit} {name}", lines[0] if lines else ""])
        rows += [["", "", line] for line in lines[1:]]
    if rows:
        _print_table(_console(stderr=stderr), None, rows, None)


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """Bars on standard error while the block runs, if that is a terminal.

    Yields
    ------
    The progress to report to.

    Examples
    --------
    >>> with kit.progress_bars() as progress, progress.task("Counting", total=1) as advance:
    ...     advance(1)
    """
    from rich import progress

    console = _console(stderr=True)
    if not console.is_terminal:
        yield Progress()
        return
    columns = [
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    ]
    with progress.Progress(
        *columns, console=console, transient=True, redirect_stdout=False
    ) as bars:
        yield _Bars(bars)


class _Bars(Progress):
    def __init__(self, bars: rich.progress.Progress) -> None:
        self._bars = bars

    @contextmanager
    def task(
        self, description: str, total: float | None = None
    ) -> Iterator[Callable[[float], None]]:
        task = self._bars.add_task(visible(description), total=total)
        try:
            yield lambda amount: self._bars.advance(task, amount)
        finally:
            self._bars.remove_task(task)


def _console(*, stderr: bool = False) -> Console:
    from rich.console import Console

    class PipeConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # rich would exit with status 1, which stands for a fault

    console = PipeConsole(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = _UNLIMITED  # whatever reads a pipe wants whole lines
    return console


def _print(console: Console, text: str, style: str | None) -> None:
    text = visible(text).encode(console.encoding, "backslashreplace").decode(console.encoding)
    console.print(text, style=style)


def _print_table(
    console: Console, header: list[str] | None, rows: list[list[str]], title: str | None
) -> None:
    from rich import box
    from rich.table import Table
    from rich.text import Text

    def text(cell: str) -> Text:
        printable = visible(cell).encode(console.encoding, "backslashreplace")
        return Text(printable.decode(console.encoding))

    if title:
        _print(console, title, "bold")
    lines = box.SIMPLE_HEAD if header else None
    table = Table(box=lines, show_header=bool(header), show_edge=False, pad_edge=False)
    table.collapse_padding = bool(header)
    for number, name in enumerate(header or [""] * len(rows[0])):
        cells = [row[number] for row in rows]
        figures = all(_FIGURE.match(cell) and len(cell) < 25 for cell in cells)
        table.add_column(
            text(name),
            justify="right" if figures else "left",
            overflow="fold",
            min_width=max(map(len, cells), default=0) if figures else None,
        )
    for row in rows:
        table.add_row(*map(text, row))
    with console.capture() as capture:
        console.print(table)
    console.file.write("".join(f"{line.rstrip()}\n" for line in capture.get().splitlines()))
    console.file.flush()


def _write(text: str) -> None:
    """CSV and JSON are UTF-8, whatever the terminal's encoding."""
    sys.stdout.flush()
    data = memoryview(text.encode())
    while data:
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.buffer.flush()


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:,.3f}"
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}"
    return "" if value is None else str(value)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
