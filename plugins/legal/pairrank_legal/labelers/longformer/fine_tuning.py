"""Fine-tuning one classifier with transformers' Trainer, which also serves torchrun."""

from __future__ import annotations

import gc
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import attrs
import torch
from torch.nn.utils.rnn import pad_sequence
from transformers import (
    LongformerForSequenceClassification,
    PrinterCallback,
    Trainer,
    TrainerCallback,
    TrainerControl,
    TrainerState,
    TrainingArguments,
    set_seed,
)

from pairrank import Progress
from pairrank_legal.labelers.longformer.checkpoints import Resumable, last_checkpoint
from pairrank_legal.labelers.longformer.conversion import load_encoder
from pairrank_legal.labelers.longformer.recipe import OUTCOME, OUTPUTS, Recipe


@attrs.frozen
class Encoded:
    """One opinion's excerpt, and one classifier's answer for it."""

    id: str
    tokens: torch.Tensor
    target: int


def trainer_arguments(recipe: Recipe, folder: Path, checkpoint_steps: int) -> TrainingArguments:
    """One opinion at a time on each device, with gradients summed up to the recipe's batch."""
    gpu = torch.cuda.is_available()
    bfloat = gpu and torch.cuda.is_bf16_supported(including_emulation=False)
    arguments = TrainingArguments(
        output_dir=str(folder),
        seed=recipe.seed,
        data_seed=recipe.seed,
        num_train_epochs=recipe.epochs,
        learning_rate=recipe.learning_rate,
        warmup_steps=0.1,  # a share of all steps
        weight_decay=0.01,
        per_device_train_batch_size=1,
        use_cpu=not gpu,
        bf16=bfloat,
        fp16=gpu and not bfloat,
        save_steps=checkpoint_steps,
        save_total_limit=2,  # the one before stays whole while the next is written
        save_only_model=True,
        ddp_find_unused_parameters=False,
        remove_unused_columns=False,
        dataloader_pin_memory=gpu,
        logging_strategy="no",
        report_to="none",
        disable_tqdm=True,
    )
    devices = arguments.world_size * arguments.train_batch_size
    arguments.gradient_accumulation_steps = max(1, round(recipe.batch_size / devices))
    return arguments


def fine_tune(
    task: str,
    cases: Sequence[Encoded],
    recipe: Recipe,
    arguments: TrainingArguments,
    progress: Progress,
) -> LongformerForSequenceClassification:
    """Train from the base, or from the last checkpoint in the arguments' folder."""
    folder = Path(str(arguments.output_dir))
    resumed = last_checkpoint(folder)
    set_seed(recipe.seed)
    model = _untrained(task, recipe)
    with progress.task(f"Training the {task.replace('_', ' ')}", total=100) as advance:
        trainer = Trainer(
            model=model,
            args=arguments,
            train_dataset=cases,
            data_collator=_Batches(task, model.config.pad_token_id or 0),
            callbacks=[Resumable(folder, resumed), _Percent(advance)],
        )
        trainer.remove_callback(PrinterCallback)
        # Longformer averages its own loss, so the Trainer must divide by the steps it sums over.
        trainer.model_accepts_loss_kwargs = False
        trainer.train(resume_from_checkpoint=str(resumed) if resumed else None)
    return model


def leave_process_group() -> None:
    """Stop torchrun's threads. Left to run, they can abort the process as Python shuts down."""
    if torch.distributed.is_available() and torch.distributed.is_initialized():
        gc.collect()  # a finished Trainer still holds the group, in a cycle
        torch.distributed.destroy_process_group()


def _untrained(task: str, recipe: Recipe) -> LongformerForSequenceClassification:
    encoder = load_encoder(recipe.base, recipe.max_tokens)
    config = encoder.config
    config.id2label = dict(enumerate(OUTPUTS[task]))
    config.label2id = {name: number for number, name in enumerate(OUTPUTS[task])}
    # With one output, "multi-label" is transformers' name for a sigmoid with cross-entropy.
    config.problem_type = (
        "multi_label_classification" if task == OUTCOME else "single_label_classification"
    )
    model = LongformerForSequenceClassification(config)
    model.longformer = encoder
    return model


@attrs.frozen
class _Batches:
    task: str
    padding: int

    def __call__(self, cases: Sequence[Encoded]) -> dict[str, torch.Tensor]:
        ids = pad_sequence([case.tokens for case in cases], True, self.padding).long()
        targets = torch.tensor([case.target for case in cases])
        return {
            "input_ids": ids,
            "attention_mask": (ids != self.padding).long(),
            "labels": targets.float()[:, None] if self.task == OUTCOME else targets,
        }


class _Percent(TrainerCallback):
    def __init__(self, advance: Callable[[float], None]) -> None:
        self._advance, self._shown = advance, 0.0

    def on_step_end(
        self, args: TrainingArguments, state: TrainerState, control: TrainerControl, **parts: Any
    ) -> None:
        done = 100 * state.global_step / state.max_steps
        self._advance(done - self._shown)
        self._shown = done
