"""Turning a BERT or RoBERTa encoder into a Longformer (after Beltagy, Peters and Cohan 2020)."""

from __future__ import annotations

import re
from pathlib import Path

import torch
from transformers import AutoModel, LongformerConfig, LongformerModel, PreTrainedModel

from pairrank import SettingError
from pairrank_legal.labelers.longformer.pretrained import load_config, load_model

# Whether each family numbers its positions from just after the padding token, as Longformer does.
_COUNTS_FROM_PADDING = {"bert": False, "roberta": True, "xlm-roberta": True}
_POSITIONS = "embeddings.position_embeddings.weight"
_LOCAL_PROJECTION = re.compile(r"(?<=attention\.self\.)(query|key|value)(?=\.)")
_WIDEST_WINDOW = 512
_SHARED_SETTINGS = (
    "vocab_size",
    "hidden_size",
    "num_hidden_layers",
    "num_attention_heads",
    "intermediate_size",
    "hidden_act",
    "hidden_dropout_prob",
    "attention_probs_dropout_prob",
    "type_vocab_size",
    "initializer_range",
    "layer_norm_eps",
    "pad_token_id",
    "bos_token_id",
    "eos_token_id",
)


def check_base(base: str, max_tokens: int) -> None:
    """Refuse a base that cannot serve, by its configuration alone."""
    path = Path(base)
    if not path.is_dir() and (path.exists() or path.is_absolute() or base.startswith(".")):
        raise SettingError(f"{base} is no folder. --base takes a model's folder or its hub name.")
    config = load_config(base)
    if config.model_type == "longformer":
        longest = config.max_position_embeddings - (config.pad_token_id or 0) - 1
        if max_tokens > longest:
            raise SettingError(f"{base} reads at most {longest} tokens. Lower --max-tokens.")
    elif config.model_type not in _COUNTS_FROM_PADDING:
        raise SettingError(
            f"{base} is a {config.model_type} model. --base takes a Longformer, BERT or RoBERTa."
        )
    elif getattr(config, "position_embedding_type", "absolute") != "absolute":
        raise SettingError(f"{base} has relative positions, which a Longformer cannot take over.")


def load_encoder(base: str, max_tokens: int) -> LongformerModel:
    """The base as a Longformer that reads ``max_tokens``, converted if it is not one."""
    encoder = load_model(AutoModel, base, add_pooling_layer=False)
    return encoder if isinstance(encoder, LongformerModel) else to_longformer(encoder, max_tokens)


def to_longformer(encoder: PreTrainedModel, max_tokens: int) -> LongformerModel:
    """Repeat the position embeddings, and start global attention from the local weights.

    Each token attends to a window of an eighth of ``max_tokens``, at most 512. On a text within
    half a window, the result computes just what the encoder does.
    """
    settings = {name: getattr(encoder.config, name) for name in _SHARED_SETTINGS}
    first = settings["pad_token_id"] + 1
    weights = dict(encoder.state_dict())
    learned = weights[_POSITIONS][first if _COUNTS_FROM_PADDING[encoder.config.model_type] else 0 :]
    repeated = learned[torch.arange(max_tokens) % len(learned)]
    weights[_POSITIONS] = torch.cat([learned.new_zeros(first, learned.shape[1]), repeated])
    for name in [name for name in weights if _LOCAL_PROJECTION.search(name)]:
        weights[_LOCAL_PROJECTION.sub(r"\1_global", name)] = weights[name]
    config = LongformerConfig(
        **settings,
        max_position_embeddings=first + max_tokens,
        attention_window=min(_WIDEST_WINDOW, max_tokens // 16 * 2),
    )
    longformer = LongformerModel(config, add_pooling_layer=False)
    longformer.load_state_dict({name: weights[name] for name in longformer.state_dict()})
    return longformer
