"""The tokens that a classifier sees of an opinion that is longer than its window."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pairrank_legal.appeals.body import split_document
from pairrank_legal.labelers.opinion import Opinion
from pairrank_legal.records.courts import TRIAL

if TYPE_CHECKING:
    from transformers import PreTrainedTokenizerBase

_CAPTION_CHARACTERS = 400
# Well above the four or five characters of a usual token. Text beyond this cannot fit.
_CHARACTERS_PER_TOKEN = 10


def excerpt(text: str, tokenizer: PreTrainedTokenizerBase, level: str = TRIAL) -> list[int]:
    """Half the window for the caption and opening, and half for the ruling.

    The ruling is the end of the body: the end of the text is usually footnotes.
    """
    if level == TRIAL:
        opinion = Opinion.parse(text)
    else:
        caption, body, rehearing = split_document(text)
        opinion = Opinion(caption, "\n".join(body + rehearing))
    whole = f"{_shortened(opinion.caption, _CAPTION_CHARACTERS)}\n{opinion.body}"
    window: int = tokenizer.model_max_length
    tokens: list[int] = tokenizer(
        _shortened(whole, window * _CHARACTERS_PER_TOKEN),
        add_special_tokens=False,
        split_special_tokens=True,
        verbose=False,
    )["input_ids"]
    start, separator = tokenizer.cls_token_id, tokenizer.sep_token_id
    if len(tokens) > window - 2:
        opening = (window - 3) // 2
        tokens = [*tokens[:opening], separator, *tokens[opening - (window - 3) :]]
    return [start, *tokens, separator]


def _shortened(text: str, length: int) -> str:
    """The text without its middle."""
    return text if len(text) <= length else f"{text[: length // 2]} {text[-length // 2 :]}"
