"""Running the checks: all of them on request, and the quick ones with every fit."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

import attrs

from pairrank.base.errors import DataWarning, SettingError
from pairrank.checks import calibration, cycles, links
from pairrank.checks.expected import surprises
from pairrank.checks.findings import Checks, Finding
from pairrank.checks.widths import widths
from pairrank.games import Games

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


def check(fit: Fit, refit: Callable[[Games], Fit], top: int) -> Checks:
    """The answer of `Fit.check`. ``refit`` fits the same model to other games."""
    if top < 0:
        raise SettingError(f"The number of surprises cannot be {top}.")
    if fit.games is None:
        held_out = _without_games(fit, calibration.NAME)
    else:
        held_out = calibration.calibration(fit, fit.games, refit)
    return Checks((*quick_checks(fit), held_out), surprises(fit, top))


def quick_checks(fit: Fit) -> list[Finding]:
    """Those that need no further fit."""
    if fit.games is None:
        found = [_without_games(fit, name) for name in (cycles.NAME, links.LINKS, links.LADDER)]
    else:
        found = [cycles.cycles(fit, fit.games), *links.links_and_ladder(fit, fit.games)]
    return [*found, widths(fit)]


def with_warnings(fit: Fit) -> Fit:
    """The fit, with each quick check that fails given as a warning and recorded."""
    failed = [finding.warning for finding in quick_checks(fit) if not finding.passed]
    for message in failed:
        warnings.warn(message, DataWarning, stacklevel=3)
    return attrs.evolve(fit, warnings=tuple(dict.fromkeys([*fit.warnings, *failed])))


def _without_games(fit: Fit, name: str) -> Finding:
    reason = f"This needs the {fit.about.words.contests}, and the model was saved without them."
    return Finding.among(fit.warnings, name) or Finding.untested(name, reason)
