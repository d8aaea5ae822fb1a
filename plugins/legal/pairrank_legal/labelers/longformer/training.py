"""From labelled opinions to a finished folder: hold out, fine-tune, validate, write."""

from __future__ import annotations

import hashlib
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import attrs
import torch
from transformers import PreTrainedModel, PreTrainedTokenizerBase

from pairrank import InputError, Progress
from pairrank_legal.labelers.longformer import folder as stored
from pairrank_legal.labelers.longformer.classifier import Classifier
from pairrank_legal.labelers.longformer.conversion import check_base
from pairrank_legal.labelers.longformer.excerpt import excerpt
from pairrank_legal.labelers.longformer.fine_tuning import Encoded, fine_tune, trainer_arguments
from pairrank_legal.labelers.longformer.pretrained import load_tokenizer, quietly
from pairrank_legal.labelers.longformer.recipe import OUTCOME, OUTPUTS, Example, Recipe
from pairrank_legal.labelers.longformer.validation import draw_curve, figures, tau_curve

_FEWEST_CASES = 10


@attrs.frozen
class _Split:
    training: Sequence[Encoded]
    held_out: Sequence[Encoded]


def train_labeler(
    examples: Iterable[Example],
    folder: Path,
    recipe: Recipe,
    *,
    checkpoint_steps: int = 200,
    progress: Progress | None = None,
) -> dict[str, Any] | None:
    """Train both classifiers into the folder, resuming if it holds part of the same run.

    Returns the contents of labeler.json; under torchrun, ``None`` in all but the first process.
    """
    progress = progress or Progress()
    settings = attrs.asdict(recipe)
    stored.check_free(folder, settings)
    check_base(recipe.base, recipe.max_tokens)
    tokenizer = load_tokenizer(recipe.base)
    tokenizer.model_max_length = recipe.max_tokens
    splits, levels = _encode(examples, tokenizer, recipe)
    cases = _digest(splits)
    stored.check_free(folder, settings, cases)
    work = folder / stored.CHECKPOINTS
    with quietly():
        arguments = {
            task: trainer_arguments(recipe, work / task, checkpoint_steps) for task in OUTPUTS
        }
    first_process = arguments[OUTCOME].process_index == 0
    if not (folder / stored.MANIFEST).exists():
        if first_process:
            stored.start_run(folder, settings, cases)
        for task, split in splits.items():
            if (folder / task).exists():
                continue
            with quietly():
                model = fine_tune(task, split.training, recipe, arguments[task], progress)
                if first_process:
                    _save(model, tokenizer, work / task / "finished").rename(folder / task)
            del model  # the next needs its room on the GPU
        if first_process:
            validation = {task: _validate(folder, task, splits[task], progress) for task in splits}
            draw_curve(validation[OUTCOME]["tau_curve"], folder / stored.CURVE)
            stored.write_manifest(
                folder,
                {"recipe": settings, "cases": cases, "levels": levels, "validation": validation},
            )
    if not first_process:
        return None
    shutil.rmtree(work, ignore_errors=True)
    return stored.read_manifest(folder)


def _encode(
    examples: Iterable[Example], tokenizer: PreTrainedTokenizerBase, recipe: Recipe
) -> tuple[dict[str, _Split], list[str]]:
    """Keep each opinion's tokens, not its text, and hold out a share for each classifier.

    Also gives the levels of court whose winners are among the examples.
    """
    levels = set()
    cases: dict[str, list[Encoded]] = {task: [] for task in OUTPUTS}
    for example in examples:
        tokens = torch.tensor(excerpt(example.text, tokenizer, example.level), dtype=torch.int32)
        if example.plaintiff_won is not None:
            levels.add(example.level)
        for task, target in example.targets().items():
            cases[task].append(Encoded(example.id, tokens, target))
    return {task: _hold_out(task, cases[task], recipe) for task in OUTPUTS}, sorted(levels)


def _hold_out(task: str, cases: list[Encoded], recipe: Recipe) -> _Split:
    what = task.replace("_", " ")
    if len(cases) < _FEWEST_CASES:
        raise InputError(
            f"Only {len(cases)} opinions have a known {what}. Training needs at least "
            f"{_FEWEST_CASES}, and thousands to be of use."
        )
    # A hash of the id, unlike a shuffle, does not depend on the order of the files.
    cases.sort(key=lambda case: hashlib.sha256(f"{recipe.seed}:{case.id}".encode()).digest())
    count = max(1, round(len(cases) * recipe.holdout))
    if len({case.target for case in cases[count:]}) < 2:
        raise InputError(f"Every opinion to train on has the same {what}.")
    return _Split(training=cases[count:], held_out=cases[:count])


def _digest(splits: dict[str, _Split]) -> str:
    digest = hashlib.sha256()
    for task, split in splits.items():
        for case in (*split.held_out, *split.training):
            digest.update(f"{task}:{case.target}:".encode() + case.tokens.numpy().tobytes())
    return digest.hexdigest()


def _save(model: PreTrainedModel, tokenizer: PreTrainedTokenizerBase, folder: Path) -> Path:
    model.save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    # safetensors makes its files private, which would lock out a cluster's workers.
    shutil.copymode(folder / "config.json", folder / "model.safetensors")
    return folder


def _validate(folder: Path, task: str, split: _Split, progress: Progress) -> dict[str, Any]:
    """Score the model as it was saved, by the code that will label with it."""
    classifier = Classifier(folder, task)
    cases = progress.track(
        split.held_out, f"Validating the {task.replace('_', ' ')}", len(split.held_out)
    )
    chances = [classifier.chances(case.tokens.tolist()) for case in cases]
    truth = [case.target for case in split.held_out]
    result = figures(chances, truth, [case.target for case in split.training])
    if task == OUTCOME:
        result["tau_curve"] = tau_curve([plaintiff for _, plaintiff in chances], truth)
    return result
