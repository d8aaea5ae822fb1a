"""A fit's voters as a table."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs
import pandas as pd

from pairrank.terms.voters import Reliability, Voter, VoterEffect

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


def _reliability(fit: Fit) -> Reliability | None:
    return next((f.term for f in fit.posterior.terms if isinstance(f.term, Reliability)), None)


def table(fit: Fit) -> pd.DataFrame:
    """The table behind `Fit.voters`."""
    term = _reliability(fit)
    rows = [attrs.astuple(voter) for voter in term.voters] if term else []
    frame = pd.DataFrame(rows, columns=list(attrs.fields_dict(Voter)))
    if (frame["votes"] % 1 == 0).all():
        frame["votes"] = frame["votes"].astype(int)
    for fitted in fit.posterior.terms:
        if isinstance(effect := fitted.term, VoterEffect):
            mean, _ = effect.look_up(pd.Index(frame["voter"], dtype=object), fitted.coefficients)
            if effect.covariate is None:
                frame["bias"] = mean
            else:
                frame[f"taste: {effect.covariate.name}"] = mean / effect.covariate.unit
    return frame.sort_values(["reliability", "voter"], ignore_index=True)


def note(fit: Fit) -> str | None:
    """The sentence behind `Fit.voters_note`."""
    if (term := _reliability(fit)) is None:
        return None
    verdicts, found = [voter.verdict for voter in term.voters], []
    for verdict, meaning in (("careless", "count for little"), ("contrary", "count in reverse")):
        if count := verdicts.count(verdict):
            whose = "is {}, and that voter's" if count == 1 else "are {}, and their"
            found.append(f"{count:,} {whose.format(verdict)} votes {meaning}")
    return f"Of {len(verdicts):,} voters, {'; '.join(found) or 'none is clearly careless'}."
