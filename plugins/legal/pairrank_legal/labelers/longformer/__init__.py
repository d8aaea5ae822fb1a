"""The paper's labeler: two fine-tuned Longformers, one for the outcome and one for the type.

This module, `folder` and `recipe` work without torch. The others need the extra ``nlp``.
"""

from __future__ import annotations

import importlib.util
from collections.abc import Sequence
from pathlib import Path

from pairrank import Contest, Label, Labeler, SettingError
from pairrank_legal.labelers.longformer.folder import TrainedFolder, holds_labeler
from pairrank_legal.records.courts import LEVEL, TRIAL

_NLP_PACKAGES = ("torch", "transformers", "accelerate", "safetensors")


def require_nlp() -> None:
    """Stop with the install command, unless the extra ``nlp`` is installed."""
    missing = [name for name in _NLP_PACKAGES if importlib.util.find_spec(name) is None]
    if missing:
        raise SettingError(
            f"The Longformer labeler needs {', '.join(missing)}. "
            'In your clone of pairrank, run: pip install ".[nlp]"'
        )


class LongformerLabeler(Labeler):
    """Labels with a folder that ``pairrank legal train`` wrote.

    It holds no weights, so it is cheap to send to workers: each process loads them once.
    """

    name = "longformer"
    description = "the paper's two classifiers; give the folder that `legal train` wrote"

    def __init__(self, folder: str | Path | None = None) -> None:
        self._folder = None if folder is None else TrainedFolder.open(Path(folder))

    def load(self, folder: Path) -> Labeler | None:
        """The labeler that was trained into this folder."""
        if not holds_labeler(folder):
            return None
        require_nlp()
        return LongformerLabeler(folder)

    def fingerprint(self) -> str:
        """A digest of the weights, their configuration and the tokenizers."""
        return f"{self.name}:{self._trained().digest}"

    def label(self, contests: Sequence[Contest]) -> Sequence[Label]:
        """The chance that the defendant or appellee won, and the likeliest type."""
        folder = self._trained()
        from pairrank_legal.appeals.disposition import DISMISSED, read_disposition
        from pairrank_legal.labelers.longformer.classifier import label_text

        labels = []
        for contest in contests:
            level = str(contest.attributes.get(LEVEL, TRIAL))
            if level not in folder.levels:
                raise SettingError(
                    f"The labeler in {folder.path} was trained on no {level}, and case "
                    f"{contest.id} is one. Use --labeler ruling, choose other --courts, or train "
                    "it on both."
                )
            label = label_text(folder, contest.text or "", level)
            dismissed = level != TRIAL and read_disposition(contest.text or "").result == DISMISSED
            labels.append(Label(type=label.type) if dismissed else label)
        return labels

    def _trained(self) -> TrainedFolder:
        require_nlp()
        if self._folder is None:
            raise SettingError(
                "The paper's Longformer weights are not public. Train your own with "
                "`pairrank legal train FILE... --out FOLDER`, then give `--labeler FOLDER`."
            )
        return self._folder
