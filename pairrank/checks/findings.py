"""What the checks found."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs
import pandas as pd

from pairrank.base.notebook import as_html


@attrs.frozen
class Finding:
    """One check's result. A check that could not be ``tested`` has passed.

    The ``example`` quotes results, so it is not kept with a fit that is saved without its games.
    """

    name: str
    passed: bool
    message: str
    tested: bool = True
    example: str = ""

    @classmethod
    def untested(cls, name: str, reason: str) -> Finding:
        """Nothing is known against the fit, and nothing for it."""
        return cls(name, True, reason, tested=False)

    @classmethod
    def among(cls, warnings: Sequence[str], name: str) -> Finding | None:
        """The failure of this check, if it is among a fit's warnings."""
        opening = cls(name, False, "").warning
        found = (text.removeprefix(opening) for text in warnings if text.startswith(opening))
        return next((cls(name, False, message) for message in found), None)

    @property
    def warning(self) -> str:
        """A failure, as `Fit.warnings` keeps it."""
        return f"The {self.name} check failed. {self.message}"

    @property
    def verdict(self) -> str:
        """In a word or two."""
        return "not tested" if not self.tested else "passed" if self.passed else "FAILED"


@attrs.frozen(eq=False, repr=False)
class Checks:
    """Whether a model suits its games. `Fit.check` makes one, and it prints as a list.

    Attributes
    ----------
    findings
        Each check's ``name``, whether it ``passed``, and a ``message`` that says what that means.
    surprises
        The rows of `Fit.residuals` with the least expected results.

    Examples
    --------
    >>> found = pairrank.AHPI().fit(pairrank.simulate(2000, 8).games).check()
    >>> found.passed, found.checks["name"].tolist()
    (True, ['cycles', 'links', 'ladder', 'widths', 'calibration'])
    """

    findings: tuple[Finding, ...]
    surprises: pd.DataFrame

    @property
    def passed(self) -> bool:
        """Whether no check failed."""
        return all(finding.passed for finding in self.findings)

    @property
    def checks(self) -> pd.DataFrame:
        """The findings as rows of ``name``, ``passed``, ``message``, ``tested`` and ``example``."""
        return pd.DataFrame(map(attrs.asdict, self.findings))

    def to_dict(self) -> dict[str, Any]:
        """What ``pairrank check --format json`` prints."""
        rows = self.surprises
        days = [None if pd.isna(day) else str(day.date()) for day in rows["date"]]
        surprises = zip(rows.to_dict("records"), days, strict=True)
        return {
            "passed": self.passed,
            "checks": [attrs.asdict(finding) for finding in self.findings],
            "surprises": [row | {"date": day} for row, day in surprises],
        }

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        return as_html(*self._lines(), self.surprises if len(self.surprises) else None)

    def _lines(self) -> list[str]:
        return [
            f"{found.name}: {found.verdict}. {found.message} {found.example}".strip()
            for found in self.findings
        ]
