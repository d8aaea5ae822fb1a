"""``--out`` for any command: its inputs are the paths among its other arguments and flags."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from pathlib import Path

import click

from pairrank.base.errors import DataWarning, SettingError
from pairrank.io import out_folder as folders
from pairrank.io.out_folder import OutFolder
from pairrank.io.unlisted_results import unedited_results

_RESULTS = ("model.json", "ranking.csv", "report.html")
_STANDARD_INPUT = Path("/dev/stdin")


def out_folder(
    path: Path,
    kind: str,
    names: Iterable[str] = (),
    recognise: Callable[[Path], Iterable[str]] = lambda folder: (),
) -> OutFolder:
    """The running command's `pairrank.OutFolder`. Call it before the long work.

    Parameters
    ----------
    path, kind, names, recognise
        As for `pairrank.OutFolder`. The inputs are the command's other `Path` parameters.

    Returns
    -------
    OutFolder
        Write into the path that its ``writing()`` yields.

    Examples
    --------
    >>> @click.command()
    ... @click.option("--out", type=Path)
    ... def study(out):
    ...     with kit.out_folder(out, "study", ["summary.txt"]).writing() as staging:
    ...         (staging / "summary.txt").write_text("Ash leads.")
    >>> study(["--out", "study"], standalone_mode=False)
    """
    return OutFolder(path, kind, names, inputs=_inputs(path), recognise=recognise)


def results_folder(
    path: Path, also: Iterable[str] = (), *, replaces: Path | None = None
) -> OutFolder:
    """The `out_folder` for a model with its ranking and report.

    Parameters
    ----------
    path
        The folder.
    also
        Further files that the run is sure to write.
    replaces
        A saved model that the run carries forward whole. If it is the one in this folder, it may
        be replaced although it is read, and its alias table stays unless the run writes one.

    Returns
    -------
    As `out_folder`.

    Examples
    --------
    >>> @click.command()
    ... @click.option("--out", type=Path)
    ... def study(out):
    ...     print(kit.results_folder(out, ["comparison.csv"]).path)
    >>> study(["--out", "study"], standalone_mode=False)
    study
    """
    inputs, model = _inputs(path), path / "model.json"
    lasting = []
    if replaces is not None and folders.is_among(model, [replaces, replaces / model.name]):
        inputs = [file for file in inputs if not folders.is_among(model, [file])]
        lasting = ["aliases.csv"]
    names = [*_RESULTS, *also]
    folder = OutFolder(
        path, "results", names, inputs=inputs, recognise=unedited_results, lasting=lasting
    )
    if not click.get_current_context().params.get("aliases") and folder.holds_users("aliases.csv"):
        table = path / "aliases.csv"
        message = f"This run does not use your edits in {table}. To do so, add --aliases {table}"
        warnings.warn(message, DataWarning, stacklevel=2)
    return folder


def check_out_file(path: Path | None, flag: str = "--out") -> None:
    """Refuse a file to write that the running command also reads, or may not write.

    Parameters
    ----------
    path
        The flag's value. ``None`` passes.
    flag
        The flag's name, for the message.

    Examples
    --------
    >>> @click.command()
    ... @click.option("--out", type=Path)
    ... def study(out):
    ...     kit.check_out_file(out)
    >>> study(["--out", "study"], standalone_mode=False)
    """
    if path is None:
        return
    inputs = _inputs(path)
    if not path.exists() and path.resolve() in [other.resolve() for other in inputs]:
        raise SettingError(f"{path} is named twice. Name another file with {flag}.")
    folders.check_out_file(path, inputs, flag)


def _inputs(out: Path) -> list[Path]:
    paths = []
    for value in click.get_current_context().params.values():
        for path in value if isinstance(value, tuple) else [value]:
            if isinstance(path, Path) and path is not out:
                # A saved model may be named by its folder.
                paths += [_STANDARD_INPUT] if str(path) == "-" else [path, path / "model.json"]
    return paths
