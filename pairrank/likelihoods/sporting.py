"""The dynamic model's choice of a likelihood, which waits until it has seen the games."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError
from pairrank.games.entrants import has_fields
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.calibrated import Calibrated
from pairrank.likelihoods.margins import Margins, margins_of
from pairrank.likelihoods.outcomes import Outcomes

if TYPE_CHECKING:
    from pairrank.games import Games

# From this share of the games, draws are an outcome of their own unless that is switched off.
_MANY_DRAWS = 0.05
# Margins need so many games with a winner, and this share of them won by the side with more points.
_FEWEST_MARGINS = 20
_AGREEMENT = 0.8


@attrs.frozen(kw_only=True)
class MarginsOrOutcomes(Likelihood):
    """Becomes `Margins` where the games have points, and else a likelihood of who won.

    The fields are `Dynamic`'s, and ``None`` leaves the choice to the games.
    """

    kind = "margins or outcomes"

    margins: bool | None = None
    draws: bool | None = None
    valence: bool = False

    def __attrs_post_init__(self) -> None:
        if self.margins and self.valence:
            raise SettingError("Luck applies to outcomes alone. Choose margins or a valence.")

    def learn(self, games: Games) -> Likelihood:
        obstacle = self._obstacle_to_margins(games)
        if self.margins and obstacle:
            raise SettingError(f"Margins cannot be used: {obstacle}.")
        if has_fields(games):
            return Outcomes(draws=bool(self.draws)).learn(games)
        draws = self.draws
        if draws is None:
            draws = bool(np.average(games.outcome == 0.5, weights=games.weight) >= _MANY_DRAWS)
        if self.valence:
            return Outcomes(valence=True, draws=draws)
        chosen = Calibrated if obstacle else Margins
        return chosen(draw_odds=dict.fromkeys(games.types if draws else (), 0.0)).learn(games)

    def notes(self, games: Games) -> Sequence[str]:
        obstacle = self._obstacle_to_margins(games)
        return [f"Margins are not used: {obstacle}."] if "won only" in obstacle else []

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        return Outcomes(draws="draw" in values).chances(z, values)

    def _obstacle_to_margins(self, games: Games) -> str:
        if self.margins is False or self.valence:
            return "they were not asked for"
        winners_leads = margins_of(games) * np.sign(games.outcome - 0.5)
        winners_leads = winners_leads[np.abs(winners_leads) > 0]
        if len(winners_leads) < _FEWEST_MARGINS:
            return f"fewer than {_FEWEST_MARGINS} games with a winner have points that differ"
        if (agreement := np.mean(winners_leads > 0)) < _AGREEMENT:
            return f"the side with more points won only {agreement:.0%} of the games"
        if not np.ptp(np.abs(winners_leads)):
            return "every game was won by the same margin"
        return ""
