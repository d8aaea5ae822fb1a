"""Loading transformers' models and tokenizers, with errors that a user can act on."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from logging import ERROR
from pathlib import Path
from typing import Any

import torch
from transformers import AutoConfig, AutoTokenizer, PreTrainedConfig, PreTrainedTokenizerBase
from transformers.utils import logging

from pairrank import InputError

_NO_CONVERSION = "DISABLE_SAFETENSORS_CONVERSION"


@contextmanager
def quietly() -> Iterator[None]:
    """Hide transformers' bars and advice, which would break up pairrank's own."""
    verbosity, bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity(ERROR)
    logging.disable_progress_bar()  # type: ignore[no-untyped-call]
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if bars:
            logging.enable_progress_bar()  # type: ignore[no-untyped-call]


@contextmanager
def _without_conversion() -> Iterator[None]:
    """Else transformers asks the hub, in the user's name, to convert a model's ``.bin`` weights."""
    earlier = os.environ.get(_NO_CONVERSION)
    os.environ[_NO_CONVERSION] = "1"
    try:
        yield
    finally:
        if earlier is None:
            os.environ.pop(_NO_CONVERSION, None)
        else:
            os.environ[_NO_CONVERSION] = earlier


@contextmanager
def _loading(source: str | Path) -> Iterator[None]:
    try:
        with quietly():
            yield
    except Exception as error:  # the hub, tokenizers and safetensors share no narrower class
        reason = str(error).strip().partition("\n")[0]
        raise InputError(f"Cannot load this model: {reason}", source) from error


def load_config(source: str | Path) -> PreTrainedConfig:
    """The configuration in a folder, or of a name on the Hugging Face hub."""
    with _loading(source):
        config: PreTrainedConfig = AutoConfig.from_pretrained(source, trust_remote_code=False)
    return config


def load_tokenizer(source: str | Path) -> PreTrainedTokenizerBase:
    """The tokenizer in a folder, or of a name on the Hugging Face hub."""
    with _loading(source):
        return AutoTokenizer.from_pretrained(source, trust_remote_code=False)


def load_model(kind: Any, source: str | Path, *, trained: bool = False, **options: Any) -> Any:
    """A model with every weight filled from the source, in single precision.

    A base may have PyTorch's own format only, in a folder as on the hub. That is read as tensors
    and nothing else. What pairrank has ``trained`` is always in safetensors.
    """
    with _loading(source), _without_conversion():
        model, report = kind.from_pretrained(
            source,
            dtype=torch.float32,
            use_safetensors=trained or None,
            weights_only=True,
            trust_remote_code=False,
            output_loading_info=True,
            **options,
        )
    if missing := sorted(report["missing_keys"]):
        raise InputError(f"This model lacks {len(missing)} weights, such as {missing[0]}.", source)
    return model
