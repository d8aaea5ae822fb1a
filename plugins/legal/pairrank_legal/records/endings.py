"""How a lawsuit ended. Only a contested judgment makes a winner."""

from __future__ import annotations

import functools

import attrs

JUDGMENT = "judgment"
SPLIT = "split judgment"
SETTLED = "settled"
CONSENT = "consent judgment"
DEFAULT = "default judgment"
DISMISSED = "dismissed"
OTHER = "other ending"
TRANSFERRED = "transferred or remanded"
UNKNOWN = "ending unknown"
PENDING = "pending"

#: Every ending, from the one that says most to the one that says least.
ENDINGS = (
    *(JUDGMENT, SPLIT, SETTLED, CONSENT, DEFAULT, DISMISSED, OTHER),
    *(TRANSFERRED, UNKNOWN, PENDING),
)
#: After these the dispute may have gone on, so they do not enter a settlement rate.
INCONCLUSIVE = (TRANSFERRED, UNKNOWN, PENDING)

# The codes of DISP, in the FJC's civil codebook.
_WITHOUT_A_WINNER = {
    **dict.fromkeys((0, 1, 10, 11), TRANSFERRED),
    4: DEFAULT,
    5: CONSENT,
    12: DISMISSED,
    13: SETTLED,
}
_UNLESS_A_WINNER = {**dict.fromkeys((2, 3, 14), DISMISSED), **dict.fromkeys((16, 18), UNKNOWN)}


@attrs.frozen
class Result:
    """An ending, and after a contested judgment the defendant's share of the win.

    A record that ``rules_out_a_winner`` says that there was none. Others may only fail to name one.
    """

    ending: str
    winner: float | None = None
    rules_out_a_winner: bool = attrs.field(default=False, eq=False, kw_only=True)

    def outcome(self, draws: bool | None) -> float | None:
        """What the model is told. With ``draws``, settlements and split judgments are draws."""
        return 0.5 if draws and self.ending in (SETTLED, SPLIT) else self.winner


@functools.lru_cache(maxsize=1024)
def recorded_result(disposition: int | None, judgment: int | None) -> Result:
    """The result that the Integrated Database's ``DISP`` and ``JUDGMENT`` stand for."""
    if disposition in _WITHOUT_A_WINNER:
        return Result(_WITHOUT_A_WINNER[disposition], rules_out_a_winner=True)
    if judgment in (1, 2):
        return Result(JUDGMENT, float(judgment == 2))
    if judgment == 3:
        return Result(SPLIT, rules_out_a_winner=True)
    return Result(UNKNOWN if disposition is None else _UNLESS_A_WINNER.get(disposition, OTHER))
