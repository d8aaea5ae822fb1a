"""Checking results that were worked out from scores against any column that says who won."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.base.errors import InputError
from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.draft import Draft, warn
from pairrank.games.parsing.lineups import Coded
from pairrank.games.parsing.outcomes import CONTRARY_SHARE, read_verdicts
from pairrank.games.parsing.result_columns import (
    NOT_THE_RESULT,
    content_role,
    says_who_lost,
    says_who_won,
)
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import says, words
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.texts import MISSING

#: Under any other header, a column is about the result if it follows the scores this closely.
_BEYOND_CHANCE = 0.25
_FEW_ROWS = 30


@attrs.frozen
class _Witness:
    """What a column says. One that ``names_sides`` leaves no doubt whose win it means."""

    column: str
    shares: Floats
    names_sides: bool

    def differs(self, outcome: Floats) -> Bools:
        """A column of true and false has no word for a draw."""
        gap = np.abs(self.shares - outcome)
        knows_draws = self.names_sides or (self.shares == 0.5).any()
        return np.asarray((gap == 1) | ((gap == 0.5) & knows_draws))


def heed(draft: Draft, a: Coded, b: Coded) -> None:
    """Where such a column contradicts the scores, it counts, or the user is asked."""
    table, roles = draft.table, draft.roles
    is_stated = "winner" in roles or "loser" in roles or "winner" in roles.named
    # An outcome such as 2-1 is a score too.
    is_stated |= "outcome" in roles and ("score_a" in roles or "score_a" not in draft.fields)
    if is_stated or draft.counts is not None:
        return
    sample = Sample(table)
    heeded = None
    for name, is_headed in _candidates(sample, roles):
        witness = _witness(draft, sample, name, a, b)
        if witness is None or not (differs := witness.differs(draft.outcome)).any():
            continue
        row = table.row(int(differs.argmax()))
        cause = f"{name!r} and {heeded or 'the scores'} disagree on who won"
        cause += f" in {differs.sum():,} of the rows"
        role = "winner" if witness.names_sides else "outcome"
        role = "loser" if says_who_lost(name) else role
        if not is_headed:
            if len(table) < _FEW_ROWS or abs(differs.mean() - 0.5) > _BEYOND_CHANCE:
                warn(table, f"{cause}. The scores count, unless you pass --{role} {name!r}.")
        elif heeded or not roles.typed.isdisjoint(["score_a", "place_a", "outcome"]):
            remedies = [Remedy(columns={role: name}), Remedy(columns={"winner": ""})]
            raise AmbiguityError(f"{cause}.", table.file, row, remedies)
        else:
            _count(draft, witness, differs)
            heeded = repr(name)
            hint = 'To go by the scores, pass --winner "".'
            warn(table, f"{cause}, first in row {row}. {name!r} counts. {hint}")


def heed_status(draft: Draft) -> None:
    """Some feeds give a fixture the score 0-0, and say only in its status that it is one."""
    if "score_a" not in draft.fields:
        return
    is_blank = (draft.fields["score_a"] == 0) & (draft.fields["score_b"] == 0)
    is_blank &= draft.outcome == 0.5
    for name in draft.table.columns if is_blank.any() else ():
        if "status" in words(name) and name != draft.roles.coded:
            codes, texts = draft.table.coded(name)
            said = [text.lower().removeprefix("status_") for text in texts]
            is_open = [text not in MISSING and verdicts.is_unplayed(text) for text in said]
            draft.outcome = np.where(is_blank & np.array(is_open)[codes], np.nan, draft.outcome)


def _candidates(sample: Sample, roles: Roles) -> Iterator[tuple[str, bool]]:
    """The unused columns that may say who won, and whether their header says so too."""
    used = {*roles.columns.values(), roles.coded}
    for name in [name for name in sample.columns[:200] if name not in used]:
        is_of_losers = says_who_lost(name) and says(
            name, vocabulary.WINNER.b, vocabulary.NOUNS | vocabulary.NAMES
        )
        is_of_winners = words(name)[:1] in (("winning",), ("prevailing",)) and sample.has_names(
            name
        )
        if is_of_losers or is_of_winners or says_who_won(name, roles.markers.a | roles.markers.b):
            yield name, True
        elif (
            NOT_THE_RESULT.isdisjoint(words(name))
            and sample.has_names(name)
            and content_role(sample, name, roles.columns, roles.markers)
        ):
            yield name, False


def _witness(draft: Draft, sample: Sample, name: str, a: Coded, b: Coded) -> _Witness | None:
    roles = attrs.evolve(
        draft.roles, columns=draft.roles.columns | {"winner": name, "outcome": name}
    )
    own = set(words(name))
    of_a, of_b = own & roles.markers.a, own & roles.markers.b
    if not (of_a or of_b or sample.mostly(name, verdicts.score)):
        with suppress(InputError):
            shares = read_verdicts(draft.table, roles, "winner", a, b)
            return _Witness(name, 1 - shares if says_who_lost(name) else shares, True)
    if says_who_lost(name):
        return None
    with suppress(InputError):
        shares = read_verdicts(draft.table, roles, "outcome", a, b)
        gap = np.abs(shares - draft.outcome)
        may_be_of_b = not of_a and roles.markers != vocabulary.OPPONENT
        is_of_b = of_b or (may_be_of_b and (gap == 1).sum() > (gap == 0).sum())
        return _Witness(name, 1 - shares if is_of_b else shares, False)
    return None


def _count(draft: Draft, witness: _Witness, differs: Bools) -> None:
    """Points that often go against the winner measure something else, and make no margin."""
    if (np.abs(witness.shares - draft.outcome) == 1).mean() > CONTRARY_SHARE:
        draft.fields.pop("score_a", None)
        draft.fields.pop("score_b", None)
    is_unscored = np.isnan(draft.outcome) & witness.names_sides
    draft.outcome = np.where(differs | is_unscored, witness.shares, draft.outcome)
    draft.understood += f"; but the winner as in {witness.column!r}"
    draft.attributes = draft.attributes.changed({witness.column: None})
