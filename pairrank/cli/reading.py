"""What the terminal says of how files were read, and of how they could be."""

from __future__ import annotations

import os
import shlex
import subprocess
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pairrank.base.errors import SettingError
from pairrank.cli.terminal import say
from pairrank.records.funnel import Funnel

if TYPE_CHECKING:
    from pairrank.tables.remedies import Remedy


def say_understood(funnel: Funnel) -> None:
    """Print one line for each way in which files were understood."""
    files: dict[str, list[str]] = {}
    for file, how in funnel.understood.items():
        files.setdefault(how, []).append(Path(file).name)
    for how, names in files.items():
        more = f" and {len(names) - 1:,} more" if names[1:] else ""
        say(f"Read {names[0]}{more} as: {how}.", "dim")


def refuse_idle_flags(settings: Mapping[str, Any], files: int, funnel: Funnel) -> None:
    """Refuse the flags for which none of the files' readers had a use."""
    if settings["columns"] and not funnel.understood:
        flag = f"--{next(iter(settings['columns'])).replace('_', '-')}"
        raise SettingError(f"{flag} can have no effect: these files are not tables of games.")
    if 0 < files == len(funnel.understood):
        for name in ("labeler", "tau"):
            if name in settings:
                raise SettingError(
                    f"--{name} can have no effect: these files have no text to label."
                )


def commands(
    remedies: Sequence[Remedy],
    path: Sequence[str],
    arguments: Sequence[str],
    known: Collection[str],
) -> str:
    """The end of an error: the user's own command once for each remedy, ready to be copied."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    lines = [
        join([*path, *arguments[:end], *_flags(remedy, known), *arguments[end:]])
        for remedy in remedies
    ]
    lead = "Run whichever of these is right:" if lines[1:] else "If it is right, run:"
    offer = "\n  ".join([f"\n{lead}", *lines]) if lines else ""
    previews = [f"{k}. {one.preview}" for k, one in enumerate(remedies, 1) if one.preview]
    if len(remedies) == len(previews) == 1:
        return f"\nThe command below reads the first rows as: {remedies[0].preview}.{offer}"
    lead = "\nThe commands below read the first rows as:"
    return "\n  ".join([lead, *previews]) + offer if previews else offer


def _flags(remedy: Remedy, known: Collection[str]) -> list[str]:
    flags: list[str] = []
    for name, value in remedy.options.items():
        flags += ["--no-header"] if name == "header" else [f"--{name.replace('_', '-')}", value]
    for equation in remedy.means:
        flags += ["--means", equation]
    for role, column in remedy.columns.items():
        flag = f"--{role.replace('_', '-')}"
        # Some commands have another use for these, and the long form always names a column.
        is_short = flag in known and role not in ("type", "neutral")
        flags += [flag if is_short else f"{flag}-column", column]
    return flags
