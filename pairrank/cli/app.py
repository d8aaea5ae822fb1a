"""The ``pairrank`` group: its commands, and how errors and warnings reach the user."""

from __future__ import annotations

import gc
import os
import sys
import warnings
from typing import Any, NoReturn

import click

from pairrank.base.errors import PairrankError, PairrankWarning, unknown_name, without_sets
from pairrank.cli.check import check
from pairrank.cli.compare import compare
from pairrank.cli.fit import fit, show
from pairrank.cli.games import games, simulate
from pairrank.cli.new_plugin import new_plugin
from pairrank.cli.next_pairs import next_pairs
from pairrank.cli.options import registry
from pairrank.cli.plugins import plugins
from pairrank.cli.predict import predict
from pairrank.cli.profile import profile
from pairrank.cli.terminal import say
from pairrank.cli.update import update

_BAD_INPUT, _FAULT, _INTERRUPTED, _CLOSED_PIPE = 2, 1, 130, 141


class _Application(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(dict.fromkeys([*self.commands, *registry(ctx).commands]))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command = self.commands.get(cmd_name) or registry(ctx).commands.get(cmd_name)
        if command is None and not ctx.resilient_parsing and not cmd_name.startswith("-"):
            ctx.fail(str(unknown_name("command", cmd_name, self.list_commands(ctx))))
        return command

    def main(self, *args: Any, **extra: Any) -> Any:
        # Reading a corpus makes millions of small objects that live on; rescanning them is waste.
        gc.set_threshold(100_000)
        with warnings.catch_warnings():
            warnings.simplefilter("always", PairrankWarning)
            warnings.showwarning = _WarningPrinter()
            return super().main(*args, **extra)

    def make_context(self, *args: Any, **extra: Any) -> click.Context:
        try:
            return super().make_context(*args, **extra)
        except BrokenPipeError:  # from --help or --version
            _leave_closed_pipe()

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except PairrankError as error:
            _stop(ctx, str(error), _BAD_INPUT)
        except BrokenPipeError:
            _leave_closed_pipe()
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            _stop(ctx, f"{place}{error.strerror or error}", _BAD_INPUT)
        except MemoryError:
            _stop(ctx, "out of memory", _FAULT)
        except KeyboardInterrupt:
            _stop(ctx, "interrupted", _INTERRUPTED)


class _WarningPrinter:
    """Prints each warning once, without the line of code that gave it."""

    def __init__(self) -> None:
        self._seen: set[str] = set()

    def __call__(self, message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in self._seen:
            self._seen.add(str(message))
            say(f"Warning: {without_sets(str(message))}", "yellow")


def _leave_closed_pipe() -> NoReturn:
    # Python flushes both streams once more as it exits, and would complain then.
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    raise click.exceptions.Exit(_CLOSED_PIPE)


def _stop(ctx: click.Context, message: str, status: int) -> None:
    try:
        say(f"Error: {message}", "red")
    except BrokenPipeError:
        _leave_closed_pipe()
    ctx.exit(status)


@click.group(
    cls=_Application,
    commands=[
        fit,
        check,
        compare,
        predict,
        show,
        profile,
        update,
        next_pairs,
        games,
        simulate,
        plugins,
        new_plugin,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="pairrank")
def main() -> None:
    """Rank anything that competes in pairs.

    \b
    Examples:
      pairrank fit --plugin legal            a demo with fictional law firms
      pairrank fit games.csv --out results   your own games, with a report
      pairrank show results --type cup       a shortlist of those with such contests
      pairrank profile results Ajax          what one score rests on
      pairrank check results                 whether the model suits the games
      pairrank compare games.csv             which model predicts them best
      pairrank predict results --a Ajax --b PSV
    """
