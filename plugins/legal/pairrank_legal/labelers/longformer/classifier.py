"""Running a trained classifier."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from pathlib import Path

import torch
from transformers import LongformerForSequenceClassification

from pairrank import InputError, Label
from pairrank_legal.labelers.longformer.excerpt import excerpt
from pairrank_legal.labelers.longformer.folder import TrainedFolder
from pairrank_legal.labelers.longformer.pretrained import load_model, load_tokenizer, quietly
from pairrank_legal.labelers.longformer.recipe import CASE_TYPE, OUTCOME, OUTPUTS


class Classifier:
    """One of a folder's two models, on a GPU if there is one."""

    def __init__(self, folder: Path, task: str) -> None:
        self.tokenizer = load_tokenizer(folder / task)
        self._device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
        model = load_model(LongformerForSequenceClassification, folder / task, trained=True)
        if tuple(model.config.id2label.values()) != OUTPUTS[task]:
            raise InputError(f"This is not a classifier of the {task}.", folder / task)
        self._model = model.to(self._device).eval()

    def chances(self, tokens: Sequence[int]) -> list[float]:
        """The probability of each class; for the outcome, of the defendant and the plaintiff.

        Opinions go through one at a time, so that no label depends on its neighbours' padding.
        """
        ids = torch.tensor([tokens], dtype=torch.long, device=self._device)
        mixed = torch.autocast(self._device.type, enabled=self._device.type == "cuda")
        with torch.inference_mode(), mixed, quietly():
            logits = self._model(input_ids=ids).logits[0].double()
        if len(logits) == 1:  # a sigmoid is a softmax against zero
            logits = torch.cat([logits.new_zeros(1), logits])
        chances: list[float] = logits.softmax(0).tolist()
        return chances


def label_text(folder: TrainedFolder, text: str, level: str) -> Label:
    """The label of one contest's text."""
    if not text.strip():
        return Label()
    outcome, case_type = _classifiers(folder)
    tokens = excerpt(text, outcome.tokenizer, level)
    by_type = dict(zip(OUTPUTS[CASE_TYPE], case_type.chances(tokens), strict=True))
    # The last digits vary with the processor and its number of threads.
    return Label(round(outcome.chances(tokens)[0], 4), max(by_type, key=by_type.__getitem__))


@functools.lru_cache(maxsize=1)
def _classifiers(folder: TrainedFolder) -> tuple[Classifier, Classifier]:
    return Classifier(folder.path, OUTCOME), Classifier(folder.path, CASE_TYPE)
