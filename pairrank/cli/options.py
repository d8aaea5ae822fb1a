"""The flags that commands share."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import click

from pairrank.base.errors import InputError, SettingError
from pairrank.base.progress import Progress
from pairrank.cli.flag import Flag
from pairrank.cli.model_flags import model_flags
from pairrank.cli.reading import commands, refuse_idle_flags, say_understood
from pairrank.cli.terminal import say
from pairrank.discovery.registry import Registry
from pairrank.interface.domain import Option
from pairrank.interface.settings import TableOptions

if TYPE_CHECKING:
    from pairrank.pipeline.dataset import Dataset

Callback = Callable[..., Any]
_COLUMN = "column_"
_ARGUMENTS = "pairrank.arguments"
_COLUMNS = {
    "a": "side a, which holds the advantage",
    "b": "side b",
    "outcome": "a's share of the win, or who won",
    "winner": "the winner's name",
    "loser": "the loser's name",
    "score_a": "a's score",
    "score_b": "b's score",
    "place_a": "a's place, of which the lower wins",
    "place_b": "b's place",
    "wins_a": "how many games a won",
    "wins_b": "how many games b won",
    "ties": "how many games were drawn",
    "draw": "true, or a word such as tie, where the game was drawn",
    "type": "the game's type",
    "date": "the date",
    "time": "the time of day",
    "venue": "where the first side played: home, away or neutral",
    "neutral": "true where nobody holds the advantage",
    "weight": "how many games the row counts for",
    "id": "the contest's id",
    "series": "what several contests decide together",
    "event": "the race or list, where each finisher has a row",
    "entrant": "the finisher's name",
    "place": "the finisher's place",
    "team": "the finisher's team, whose members share a result",
    "best": "the best of the items in a row",
    "worst": "the worst of them",
}


def _table_flags() -> list[click.Parameter]:
    flag = functools.partial(Flag, heading="Where a file is ambiguous")
    return [
        flag("--encoding", metavar="NAME", help="Such as utf-8, cp1252 or utf-16."),
        flag("--delimiter", metavar="CHAR", help="What separates the columns."),
        flag("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
        flag("--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="As in 03/04/2020."),
        flag("--sheet", metavar="NAME", help="The sheet of a workbook."),
        flag("--no-header", "header", flag_value=False, help="The first row is data."),
    ]


def _if_given(_: click.Context, __: Any, values: Sequence[str] | None) -> Sequence[str] | None:
    """A repeatable flag that is left out must not replace the values that a model keeps."""
    return values or None


def reading_flags(taken: Sequence[str]) -> list[click.Parameter]:
    """FILES, and the flags that say how to read them.

    A column's flag is ``--ROLE-column``, and also ``--ROLE`` unless the command has ``taken`` that.
    """
    flag = functools.partial(Flag, heading="Reading")
    return [
        click.Argument(["files"], nargs=-1, type=click.Path(path_type=Path, allow_dash=True)),
        flag("--plugin", metavar="NAME", help="The domain. With no file, runs its demo."),
        flag("--labeler", metavar="NAME|DIR", help="Fills in outcomes and types from text."),
        flag("--tau", type=float, help="Keep predicted outcomes with |p - 0.5| above this [0.3]."),
        flag("--resolver", metavar="NAME", help="Decides which spellings are one entity."),
        flag("--aliases", type=Path, metavar="FILE", help="A corrected aliases.csv."),
        flag("--strict", is_flag=True, help="Stop at a damaged record, instead of counting it."),
        flag(
            "--only",
            multiple=True,
            callback=_if_given,
            metavar="COL=VALUE",
            help="Read these rows alone. Repeatable.",
        ),
        flag(
            "--means",
            multiple=True,
            callback=_if_given,
            metavar="TEXT=MEANING",
            help="The file's own code for a result, as in 3=draw. Repeatable.",
        ),
        *(
            Flag(
                *([] if role in taken else [f"--{role.replace('_', '-')}"]),
                f"--{role.replace('_', '-')}-column",
                _COLUMN + role,
                heading="Columns that are not recognised",
                metavar="NAME",
                help=f"Holds {meaning}.",
            )
            for role, meaning in _COLUMNS.items()
        ),
        *_table_flags(),
    ]


class DataCommand(click.Command):
    """A command that also takes the installed domains' options, and groups its help."""

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        key = f"pairrank.options.{self.name}"
        if key not in ctx.meta:
            taken = {parameter.name for parameter in self.params}
            ctx.meta[key] = [
                _domain_flag(option, domain)
                for name, (domain, option) in _domain_options(registry(ctx)).items()
                if name not in taken
            ]
        return [*super().get_params(ctx), *ctx.meta[key]]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[_ARGUMENTS] = list(args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            known = {flag for parameter in self.get_params(ctx) for flag in parameter.opts}
            path = [
                "pairrank",
                *ctx.command_path.split()[len(ctx.find_root().command_path.split()) :],
            ]
            error.cause += commands(
                getattr(error, "remedies", ()), path, ctx.meta[_ARGUMENTS], known
            )
            raise

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                sections.setdefault(getattr(parameter, "heading", "Options"), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)


def data_command(callback: Callback) -> click.Command:
    """Make a command with FILES and every flag for reading and training. See `load_dataset`.

    Parameters
    ----------
    callback
        A command's function.

    Returns
    -------
    The command.

    Examples
    --------
    >>> @kit.data_command
    ... def study(**flags):
    ...     print(flags["model"])
    >>> study(["--model", "elo"], standalone_mode=False)
    elo
    """
    taken = [parameter.name for parameter in getattr(callback, "__click_params__", [])]
    flags = [*reading_flags(taken), *model_flags()]
    return click.command(cls=DataCommand, params=flags)(callback)


def load_dataset(flags: Mapping[str, Any], progress: Progress) -> Dataset:
    """The data that a `data_command`'s flags ask for. A demo says that it is one.

    Parameters
    ----------
    flags
        The command's keywords, without any of its own.
    progress
        Such as `progress_bars` yields.

    Returns
    -------
    What `pairrank.prepare` would return.

    Examples
    --------
    >>> pairrank.write_csv(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}), "games.csv")
    >>> @kit.data_command
    ... def count(**flags):
    ...     with kit.progress_bars() as progress:
    ...         print(len(kit.load_dataset(flags, progress).games))
    >>> count(["games.csv"], standalone_mode=False)
    1
    """
    from pairrank.pipeline.dataset import prepare

    files, settings = files_and_settings(flags, flags["plugin"])
    dataset = prepare(files, progress=progress, registry=registry(), **settings)
    if dataset.demo:
        say(dataset.demo.notice, "yellow")
    else:
        refuse_idle_flags(settings, len(files), dataset.lineups.funnel)
        say_understood(dataset.lineups.funnel)
    return dataset


def files_and_settings(
    flags: Mapping[str, Any], plugin: str | None
) -> tuple[Sequence[Path], dict[str, Any]]:
    """Flags as `pairrank.prepare` takes them."""
    given = {name: value for name, value in flags.items() if value is not None}
    own = {option.name for option in registry().domain(plugin).options}
    for name, (domain, _) in _domain_options(registry()).items():
        if name in given and name not in own:
            raise SettingError(f"--{name.replace('_', '-')} needs --plugin {domain}.")
    columns = {role: given.pop(_COLUMN + role) for role in _COLUMNS if _COLUMN + role in given}
    files, table = given.pop("files"), _pop_table_options(given)
    return files, given | {"columns": columns, "table": table}


def registry(ctx: click.Context | None = None) -> Registry:
    """The installed plugins, found once for each run of the command line.

    Parameters
    ----------
    ctx
        By default the running command's.

    Returns
    -------
    The registry.

    Examples
    --------
    >>> "ahpi" in kit.registry(click.Context(click.Command("study"))).models
    True
    """
    meta = (ctx or click.get_current_context()).meta
    if "pairrank.registry" not in meta:
        meta["pairrank.registry"] = Registry.discover()
    found: Registry = meta["pairrank.registry"]
    return found


def format_option(callback: Callback) -> Callback:
    """Add ``--format``, which arrives as ``output_format``.

    Parameters
    ----------
    callback
        A command's function.

    Returns
    -------
    The function, with the flags.

    Examples
    --------
    >>> @click.command()
    ... @kit.format_option
    ... def study(output_format):
    ...     print(output_format)
    >>> study(["--format", "csv"], standalone_mode=False)
    csv
    """
    choices = click.Choice(["table", "csv", "json"])
    return click.option(
        "--format", "output_format", type=choices, default="table", help="How to print the result."
    )(callback)


def table_options(callback: Callback) -> Callback:
    """Add the flags that settle an ambiguous file. They arrive together, as ``table``.

    Parameters
    ----------
    callback
        A command's function.

    Returns
    -------
    The function, with the flags.

    Examples
    --------
    >>> @click.command()
    ... @kit.table_options
    ... def study(table):
    ...     print(table.encoding)
    >>> study(["--encoding", "cp1251"], standalone_mode=False)
    cp1251
    """

    @functools.wraps(callback)
    def with_table(*arguments: Any, **flags: Any) -> Any:
        table = _pop_table_options(flags)
        return callback(*arguments, table=table, **flags)

    earlier = getattr(callback, "__click_params__", [])
    vars(with_table)["__click_params__"] = [*earlier, *reversed(_table_flags())]
    return with_table


def _pop_table_options(flags: dict[str, Any]) -> TableOptions:
    return TableOptions(**{name: flags.pop(name, None) for name in attrs.fields_dict(TableOptions)})


def _domain_options(found: Registry) -> dict[str, tuple[str, Option]]:
    return {o.name: (name, o) for name, domain in found.domains.items() for o in domain.options}


def _domain_flag(option: Option, domain: str) -> Flag:
    kind: dict[str, Any] = {"is_flag": True} if option.type is bool else {"type": option.type}
    return Flag(
        f"--{option.name.replace('_', '-')}",
        heading=f"With --plugin {domain}",
        help=option.help,
        metavar=option.metavar,
        **kind,
    )
