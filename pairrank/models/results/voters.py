"""A fit's voters as a table."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs
import pandas as pd

from pairrank.terms.voters import Voter

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


def table(fit: Fit) -> pd.DataFrame:
    """The table behind `Fit.voters`."""
    terms = sorted(fit.posterior.terms, key=lambda fitted: not fitted.term.voter_slopes)
    parts = [part for f in terms if (part := f.term.by_voter(f.coefficients)) is not None]
    if not terms[0].term.voter_slopes:
        parts.insert(0, pd.DataFrame(columns=list(attrs.fields_dict(Voter))).set_index("voter"))
    others = [part.reindex(parts[0].index, fill_value=0.0) for part in parts[1:]]
    frame = pd.concat([parts[0], *others], axis=1).reset_index()
    if (frame["votes"] % 1 == 0).all():
        frame["votes"] = frame["votes"].astype(int)
    return frame.sort_values(["reliability", "voter"], ignore_index=True)


def note(fit: Fit) -> str | None:
    """The sentence behind `Fit.voters_note`."""
    if not (verdicts := table(fit)["verdict"].tolist()):
        return None
    found = []
    for verdict, meaning in (("careless", "count for little"), ("contrary", "count in reverse")):
        if count := verdicts.count(verdict):
            whose = "is {}, and that voter's" if count == 1 else "are {}, and their"
            found.append(f"{count:,} {whose.format(verdict)} votes {meaning}")
    return f"Of {len(verdicts):,} voters, {'; '.join(found) or 'none is clearly careless'}."
