"""Bradley-Terry, HPI and AHPI, each a preset of `Spec`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs

from pairrank.base.errors import SettingError
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.models.arguments import as_likelihood, as_names, as_prior, as_terms, as_traits
from pairrank.models.spec import Spec
from pairrank.models.term_model import SpecModel
from pairrank.terms.base import Term
from pairrank.terms.context import Advantage, Group, TeamSize
from pairrank.terms.covariate import Covariate
from pairrank.terms.pools import EntryPools
from pairrank.terms.scores import Kinds, Scores, ScoresByType
from pairrank.terms.traits import Traits
from pairrank.terms.voters import Reliability, VoterEffect

# The settings that are passed on to a likelihood that the user chose.
_OF_THE_LIKELIHOOD = ("valence", "draws", "margins")


@attrs.frozen
class LatentModel(SpecModel):
    """A preset of `Spec`, with the settings that all presets share. See `AHPI`."""

    prior: str | float | None = attrs.field(default=None, converter=as_prior)
    solver: str = attrs.field(default="newton", kw_only=True)
    by_type: bool = attrs.field(default=False, kw_only=True)
    draws: bool = attrs.field(default=False, kw_only=True)
    covariates: tuple[str, ...] = attrs.field(default=(), converter=as_names, kw_only=True)
    groups: tuple[str, ...] = attrs.field(default=(), converter=as_names, kw_only=True)
    traits: Traits | None = attrs.field(default=None, converter=as_traits, kw_only=True, hash=False)
    terms: tuple[Term, ...] = attrs.field(default=(), converter=as_terms, kw_only=True, hash=False)
    voter: str | None = attrs.field(default=None, kw_only=True)
    pools: bool | None = attrs.field(default=None, kw_only=True)
    _likelihood: Likelihood | None = attrs.field(
        default=None, converter=as_likelihood, kw_only=True, hash=False, repr=False
    )

    def __attrs_post_init__(self) -> None:
        if self.prior is None:
            learns = self._is_layered() or (self._has_advantage() and self.solver != "em")
            object.__setattr__(self, "prior", "auto" if learns else "logistic")
        has_more = self.draws or self.covariates or self.traits or self._likelihood
        if self.solver == "em" and (self._is_integrated() or has_more):
            raise SettingError(
                "The EM solver fits the paper's model only: a fixed prior, with no draws, no "
                "context, no other likelihood and no scores by type or in time."
            )
        if self._is_layered() and self.prior in ("logistic", "none"):
            raise SettingError(
                "Groups, voters, further terms and scores by type or in time need the prior "
                f"'auto' or a number, not {self.prior!r}."
            )
        if self.pools and self.prior != "auto":
            raise SettingError(f"Entry pools need the prior 'auto', not {self.prior!r}.")
        self.spec()  # refuses what cannot be combined

    def spec(self) -> Spec:
        integrated = self._is_integrated()
        return Spec(self.all_terms(), self.likelihood(), integrated=integrated, solver=self.solver)

    def all_terms(self) -> list[Term]:
        """The terms that these settings ask for."""
        prior = self.prior or "auto"
        is_flat = prior == "none"
        terms = [] if is_flat and self.traits else list(self._score_terms(prior))
        if self.by_type:
            terms.append(self._scores_by_type())
        if prior == "auto" and self.pools is not False:
            terms.append(EntryPools())
        if self.traits:
            terms.append(attrs.evolve(self.traits, flat=is_flat))
        if self._has_advantage():
            terms.append(Advantage("auto" if self._is_integrated() else prior))
        if prior == "auto":
            terms += [Kinds(), TeamSize()]
        terms += [Covariate(name, flat=is_flat) for name in self.covariates]
        terms += [Group(name) for name in self.groups]
        if self.voter:
            terms += [Reliability(self.voter), VoterEffect(self.voter)]
            terms += [VoterEffect(self.voter, Covariate(name)) for name in self.covariates]
        taken = {term.name for term in terms}
        return terms + [term for term in self.terms if term.name not in taken]

    def likelihood(self) -> Likelihood:
        """The likelihood that these settings ask for."""
        if self._likelihood is None:
            return self._usual_likelihood()
        asked = {name: True for name in _OF_THE_LIKELIHOOD if getattr(self, name, False)}
        for name in asked:
            if not hasattr(self._likelihood, name):
                kind = self._likelihood.kind
                raise SettingError(f"The likelihood {kind!r} has no use for --{name}.")
        chosen: Any = self._likelihood
        return attrs.evolve(chosen, **asked) if asked else self._likelihood

    def settings(self) -> dict[str, Any]:
        optional: dict[str, Any] = {
            "covariates": list(self.covariates),
            "groups": list(self.groups),
            "traits": [*self.traits.numbers, *self.traits.categories] if self.traits else [],
            "terms": [term.name for term in self.terms],
            "voter": self.voter,
            "likelihood": self._likelihood and self._likelihood.kind,
        }
        settings = super().settings() | optional
        if self.pools is None:
            del settings["pools"]
        return {name: value for name, value in settings.items() if value or name not in optional}

    def _usual_likelihood(self) -> Likelihood:
        return Outcomes(draws=self.draws)

    def _score_terms(self, prior: str | float) -> Sequence[Term]:
        return [Scores(prior)]

    def _scores_by_type(self) -> Term:
        return ScoresByType()

    def _has_advantage(self) -> bool:
        return False

    def _is_layered(self) -> bool:
        """Whether some term has a width to learn, whatever the scores' prior."""
        return bool(self.by_type or self.groups or self.terms or self.voter or self.pools)

    def _is_integrated(self) -> bool:
        return self.prior == "auto" or self._is_layered()


@attrs.frozen
class BradleyTerry(LatentModel):
    """Bradley and Terry (1952): scores alone. The default prior is logistic.

    Parameters
    ----------
    prior, solver, by_type, draws, covariates, groups, traits, terms, voter, pools, likelihood
        As for `AHPI`.

    Examples
    --------
    >>> frame = pd.DataFrame({"winner": ["Ash", "Ash", "Elm"], "loser": ["Elm", "Elm", "Ash"]})
    >>> fit = pairrank.BradleyTerry(prior="none").fit(pairrank.Games.from_frame(frame))
    >>> round(fit.matchup("Ash", "Elm"), 3)
    0.667
    """

    name = "bt"
    description = "Bradley-Terry: one score each."
    takes_orders = True


@attrs.frozen
class HPI(LatentModel):
    """Newman (2022): scores, and a valence q for each type. The default prior is logistic.

    Parameters
    ----------
    prior, solver, by_type, draws, covariates, groups, traits, terms, voter, pools, likelihood
        As for `AHPI`.

    Examples
    --------
    >>> games = pairrank.simulate(5000, 20, score_sd=3, types={"cup": (1, 0, 0.8)}).games
    >>> round(pairrank.HPI().fit(games).valence["cup"], 1)
    0.8
    """

    name = "hpi"
    description = "Bradley-Terry with a luck term for each type."

    def _usual_likelihood(self) -> Likelihood:
        return Outcomes(valence=not self.voter, draws=self.draws)


@attrs.frozen
class AHPI(LatentModel):
    """Mojon, Mahari and Lera (2024): HPI with an advantage for side a. The default prior is auto.

    Parameters
    ----------
    prior
        ``"auto"`` (normal, of learned width, with the scores integrated out), ``"logistic"`` (the
        paper's), ``"none"``, a normal's standard deviation, or ``None`` for the model's default.
    solver
        ``"newton"``, or the paper's ``"em"``.
    by_type
        Add to each score a shrunken deviation in each type.
    draws
        Make a draw an outcome, instead of half a win.
    covariates
        Attributes with a number in side a's favour; ``"x_a,x_b"`` is one less the other.
    groups
        Attributes each of whose values changes the advantage.
    traits
        A file or frame of entities, whose columns centre their scores. With no prior they
        replace the free scores.
    terms
        Further terms. One with the name of an earlier term is left out.
    voter
        The attribute that names who judged each game. Each voter gets a reliability, which takes
        the place of luck, a side bias, and a taste for each covariate.
    pools
        ``False`` takes all entities to come from one pool. By default the prior ``"auto"`` learns a
        mean for each tier or community in which they enter.
    likelihood
        A `Likelihood` or its kind, such as ``"probit"``, in place of the logistic one with luck.
    valence
        ``False`` fixes q at 1, which is Bradley-Terry with a home advantage. By default luck is
        weighed, unless there are voters or another likelihood.

    Examples
    --------
    >>> games = pairrank.simulate(5000, 20, types={"league": (1, 0.5, 1)}).games
    >>> round(pairrank.AHPI().fit(games).advantage["league"], 1)
    0.5
    """

    name = "ahpi"
    description = "Bradley-Terry with an advantage and a luck term for each type."
    takes_orders = True

    valence: bool | None = attrs.field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if self.valence is None:
            object.__setattr__(self, "valence", self._likelihood is None)
        super().__attrs_post_init__()

    def _usual_likelihood(self) -> Likelihood:
        return Outcomes(valence=bool(self.valence) and not self.voter, draws=self.draws)

    def _has_advantage(self) -> bool:
        return True
