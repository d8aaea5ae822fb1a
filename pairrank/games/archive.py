"""`Archive`: a fit's contests as they were read, which an update goes on from."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import attrs

from pairrank.games.record import Games
from pairrank.records.contests import Contest
from pairrank.records.funnel import Funnel

#: What one source found.
Found = Games | Sequence[Contest]


@attrs.frozen(eq=False, repr=False)
class Archive:
    """What the sources found, before anything that depends on all the files together.

    Refining, naming, splitting and filtering are such steps, so an update does them again.

    Attributes
    ----------
    funnel
        The counts up to here.
    listed
        The user's alias table.
    named
        The first contests come from a fit without an archive, so their names are entities already.
    """

    _found: Mapping[str, Found] | Callable[[], Mapping[str, Found]] = attrs.field(factory=dict)
    funnel: Funnel = attrs.field(factory=Funnel)
    listed: Mapping[str, str] = attrs.field(factory=dict)
    named: bool = False

    @cached_property
    def found(self) -> Mapping[str, Found]:
        """By the source's name, in the order of reading. A saved one is unpacked on first use."""
        return self._found() if callable(self._found) else self._found
