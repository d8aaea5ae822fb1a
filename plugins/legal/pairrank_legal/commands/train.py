"""``pairrank legal train``."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any

import attrs
import click

from pairrank import Context, Progress, Settings, TableOptions
from pairrank.cli import kit
from pairrank_legal.labelers.longformer import require_nlp
from pairrank_legal.labelers.longformer.recipe import OUTCOME, Recipe

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def _recipe_option(name: str, help: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    default = attrs.fields_dict(Recipe)[name.replace("-", "_")].default
    return click.option(f"--{name}", default=default, show_default=True, help=help)


@click.command()
@click.argument("files", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--idb", type=_FILE, help="The FJC's civil file: learn from the cases that link.")
@click.option(
    "--labels", type=_FILE, help="A table with id, and winner (or an appeal's result) or case_type."
)
@click.option("--courts", metavar="LIST", help="Whose opinions: district, circuit, state.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    required=True,
    help="The folder to train into. The same command resumes from it.",
)
@_recipe_option("base", "A Longformer, or a BERT or RoBERTa to convert: hub name or folder.")
@_recipe_option("max-tokens", "How much of an opinion is read: its opening and its ruling.")
@_recipe_option("epochs", "Passes over the training cases.")
@_recipe_option("batch-size", "Opinions for each step, over all devices.")
@_recipe_option("learning-rate", "The peak, after a warm-up of a tenth of the steps.")
@_recipe_option("holdout", "The share of cases kept back for validation.")
@_recipe_option("seed", "Fixes the held-out cases, the order, the new weights and dropout.")
@click.option(
    "--checkpoint-steps",
    type=click.IntRange(min=1),
    default=200,
    show_default=True,
    help="Steps between checkpoints.",
)
@click.option("--strict", is_flag=True, help="Stop at a damaged record instead of skipping it.")
@kit.table_options
@kit.format_option
def train(
    files: tuple[Path, ...],
    idb: Path | None,
    labels: Path | None,
    courts: str | None,
    out: Path,
    checkpoint_steps: int,
    strict: bool,
    table: TableOptions,
    output_format: str,
    **choices: Any,
) -> None:
    """Fine-tune the paper's two Longformer classifiers on the opinions in CAP FILES.

    \b
    Example:
      pairrank legal train cap/ --idb cv88on.zip --out labeler
      pairrank fit --plugin legal cap/ --labeler labeler
    """
    require_nlp()
    from pairrank_legal.labelers.examples import read_examples

    recipe = Recipe(**choices)
    # Under torchrun, every process runs this command and only the first one speaks.
    first_process = os.environ.get("RANK", "0") == "0"
    with _progress() if first_process else nullcontext(Progress()) as progress:
        context = Context(
            Settings(strict=strict, table=table, options={"courts": courts}), progress=progress
        )
        examples = read_examples(files, context, idb=idb, labels=labels)
        from pairrank_legal.labelers.longformer.fine_tuning import leave_process_group
        from pairrank_legal.labelers.longformer.training import train_labeler

        try:
            manifest = train_labeler(
                examples, out, recipe, checkpoint_steps=checkpoint_steps, progress=progress
            )
        finally:
            # Also after "too few opinions", which the funnel explains.
            if first_process and context.funnel.stages:
                kit.print_funnel(context.funnel)
    # Not after an error: the others may be waiting for this process, and closing would hang.
    leave_process_group()
    if manifest is not None:
        _print_validation(manifest, output_format)
        kit.say(f"Trained. To use it, give --labeler {out}")


class _Log(Progress):
    """A line for each tenth of a task. A job that runs for hours should say so in its log."""

    @contextmanager
    def task(
        self, description: str, total: float | None = None
    ) -> Iterator[Callable[[float], None]]:
        done, tenths = 0.0, 0

        def advance(amount: float) -> None:
            nonlocal done, tenths
            done += amount
            if total and (reached := int(10 * done / total + 1e-6)) > tenths:
                tenths = reached
                kit.say(f"{description}: {10 * tenths} %")

        yield advance


def _progress() -> AbstractContextManager[Progress]:
    return kit.progress_bars() if sys.stderr.isatty() else nullcontext(_Log())


def _print_validation(manifest: dict[str, Any], output_format: str) -> None:
    import pandas as pd

    if output_format == "json":
        kit.print_json(manifest)
        return
    validation = manifest["validation"]
    summary = pd.DataFrame([{"classifier": task, **validation[task]} for task in validation])
    kit.print_frame(summary.drop(columns="tau_curve"), output_format, title="Validation")
    if output_format == "table":
        curve = pd.DataFrame(validation[OUTCOME]["tau_curve"]).astype({"accuracy": float})
        kit.print_frame(curve, output_format, title="Outcomes kept where |p - 0.5| > tau")
