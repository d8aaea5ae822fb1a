"""What to train on, and how."""

from __future__ import annotations

import attrs

from pairrank import SettingError
from pairrank_legal.records.courts import TRIAL

OUTCOME, CASE_TYPE = "outcome", "case_type"
#: Each classifier's outputs, in order. The outcome is one sigmoid, as in the paper.
OUTPUTS = {
    OUTCOME: ("plaintiff",),
    CASE_TYPE: ("civil_rights", "contract", "labor", "torts", "other"),
}


@attrs.frozen
class Example:
    """An opinion with what is known of it. ``text`` is the caption, a blank line, the opinion.

    Where the ``level`` is an appeal, ``plaintiff_won`` says whether the appellant did.
    """

    id: str
    text: str = attrs.field(repr=False)
    plaintiff_won: bool | None = None
    case_type: str | None = None
    level: str = TRIAL

    def targets(self) -> dict[str, int]:
        """The known answers by classifier: 0 or 1 for the outcome, a position for the type."""
        targets = {} if self.plaintiff_won is None else {OUTCOME: int(self.plaintiff_won)}
        if self.case_type is not None:
            targets[CASE_TYPE] = OUTPUTS[CASE_TYPE].index(self.case_type)
        return targets


@attrs.frozen(kw_only=True)
class Recipe:
    """Every choice that changes the trained weights. ``batch_size`` counts over all devices."""

    base: str = "allenai/longformer-base-4096"
    max_tokens: int = 4096
    epochs: int = 3
    batch_size: int = 8
    learning_rate: float = 3e-5
    holdout: float = 0.1
    seed: int = 0

    def __attrs_post_init__(self) -> None:
        for flag, fits, wanted in (
            ("--max-tokens", 32 <= self.max_tokens <= 16_384, "from 32 to 16384"),
            ("--epochs", self.epochs >= 1, "at least 1"),
            ("--batch-size", self.batch_size >= 1, "at least 1"),
            ("--learning-rate", 0 < self.learning_rate < 1, "between 0 and 1"),
            ("--holdout", 0 < self.holdout <= 0.5, "above 0 and at most 0.5"),
            ("--seed", 0 <= self.seed < 2**32, "from 0 to 4294967295"),
        ):
            if not fits:
                raise SettingError(f"{flag} must be {wanted}.")
