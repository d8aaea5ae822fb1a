"""Exact resumption from checkpoints that hold safetensors and JSON.

The Trainer would store the optimiser and the random state as pickles, and a folder can come from
anywhere. So it saves the model alone, and `Resumable` adds the rest.
"""

from __future__ import annotations

import json
from collections import defaultdict
from pathlib import Path
from typing import Any

import torch
from safetensors import SafetensorError, safe_open
from safetensors.torch import save_file
from transformers import TrainerCallback, TrainerControl, TrainerState, TrainingArguments

from pairrank import InputError, atomic_path

_OPTIMIZER = "optimizer.safetensors"
_NEEDED = (_OPTIMIZER, "model.safetensors", "trainer_state.json")
# The Trainer writes its arguments with every model, and never reads them back.
_NEVER_READ = "training_args.bin"


def last_checkpoint(folder: Path) -> Path | None:
    """The latest checkpoint that was written to its end."""
    whole = [
        checkpoint
        for checkpoint in folder.glob("checkpoint-*")
        if all((checkpoint / name).is_file() for name in _NEEDED)
    ]
    last = max(whole, key=lambda path: (len(path.name), path.name), default=None)
    for file in sorted(last.iterdir()) if last else ():
        if file.suffix in (".bin", ".pt", ".pth", ".pkl") and file.name != _NEVER_READ:
            raise InputError("A checkpoint must hold no pickles. Delete this file.", file)
    return last


class Resumable(TrainerCallback):
    """Saves and restores the optimiser, and makes each step's randomness depend on its number."""

    def __init__(self, folder: Path, resumed: Path | None) -> None:
        self._folder, self._resumed = folder, resumed

    def on_train_begin(
        self, args: TrainingArguments, state: TrainerState, control: TrainerControl, **parts: Any
    ) -> None:
        """Put back the optimiser's moments and the learning rate's schedule."""
        if self._resumed is None:
            return
        moments: dict[int, dict[str, torch.Tensor]] = defaultdict(dict)
        try:
            with safe_open(self._resumed / _OPTIMIZER, framework="pt") as stored:
                for key in stored.keys():  # noqa: SIM118 (it is not a mapping)
                    parameter, name = key.split(".")
                    moments[int(parameter)][name] = stored.get_tensor(key).clone()
                rest = json.loads(stored.metadata()["state"])
        except (SafetensorError, KeyError, TypeError, ValueError) as error:
            raise InputError("This checkpoint is damaged. Delete it.", self._resumed) from error
        parts["optimizer"].load_state_dict({"state": moments, "param_groups": rest["groups"]})
        parts["lr_scheduler"].load_state_dict(rest["schedule"])

    def on_step_begin(
        self, args: TrainingArguments, state: TrainerState, control: TrainerControl, **parts: Any
    ) -> None:
        """Seed this step's dropout."""
        step = state.global_step * args.world_size + args.process_index
        torch.manual_seed(args.seed * 1_000_003 + step)

    def on_save(
        self, args: TrainingArguments, state: TrainerState, control: TrainerControl, **parts: Any
    ) -> None:
        """Finish the checkpoint that the Trainer has just written."""
        if not state.is_world_process_zero:
            return
        optimizer = parts["optimizer"].state_dict()
        moments = {
            f"{parameter}.{name}": tensor
            for parameter, tensors in optimizer["state"].items()
            for name, tensor in tensors.items()
        }
        rest = {"groups": optimizer["param_groups"], "schedule": parts["lr_scheduler"].state_dict()}
        with atomic_path(self._folder / f"checkpoint-{state.global_step}" / _OPTIMIZER) as partial:
            save_file(moments, partial, metadata={"state": json.dumps(rest)})
