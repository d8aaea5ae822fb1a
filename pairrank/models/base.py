"""What every model is."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pairrank.base.errors import check_keywords

if TYPE_CHECKING:
    from pairrank.games import Games
    from pairrank.models.fit import Fit


class Model(ABC):
    """Settings, and a way to turn games into a `Fit`.

    The constructor only stores its arguments, under their own names, and gives each a default.
    A model from outside can return `Fit.from_scores`.

    Examples
    --------
    >>> class Appearances(pairrank.Model):
    ...     name = "appearances"
    ...
    ...     def fit(self, games):
    ...         scores = dict(zip(games.entities, np.log(games.appearances())))
    ...         return pairrank.Fit.from_scores(self, games, scores)
    >>> Appearances().fit(pairrank.simulate(2000, 8).games)
    <Fit: appearances, 2,000 games, 8 entities, converged>
    """

    name: ClassVar[str]
    description: ClassVar[str] = ""
    #: Whether it can fit finishing orders of more than two entrants.
    takes_orders: ClassVar[bool] = False

    def __new__(cls, *_: Any, **keywords: Any) -> Self:
        parameters = inspect.signature(cls.__init__).parameters.values()
        if all(parameter.kind is not parameter.VAR_KEYWORD for parameter in parameters):
            check_keywords(keywords, cls.setting_names())
        return super().__new__(cls)

    @abstractmethod
    def fit(self, games: Games) -> Fit:
        """Learn from these games. The model itself does not change.

        Parameters
        ----------
        games
            Games that have been played. The built-in models also take a data frame of them.

        Returns
        -------
        The scores, and all that forecasts need.
        """

    def without_names(self) -> Model | None:
        """The same model with nothing that knows who took part, if it has such a form."""
        return None

    @classmethod
    def setting_names(cls) -> list[str]:
        """The constructor's arguments."""
        _, *parameters = inspect.signature(cls.__init__).parameters.values()
        return [p.name for p in parameters if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]

    def settings(self) -> dict[str, Any]:
        """The values of the constructor's arguments, which a fit records."""
        return {name: getattr(self, name) for name in self.setting_names() if hasattr(self, name)}
