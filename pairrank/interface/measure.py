"""`Measure`: something besides the winner that a domain's contests come to."""

import attrs

#: The measure that every fit has, unless no contest had a winner.
WINS = "wins"
#: The attribute that is 1 while a contest is open. Its measures then hold what it has come to.
OPEN = "open"
#: The columns of a ratio and of its 95 % interval.
RATIO = ("ratio", "ratio_low", "ratio_high")


@attrs.frozen
class Measure:
    """An amount or a duration, of which each entity gets a ratio to what is usual.

    Parameters
    ----------
    name
        The attribute that holds it, and its name for ``--measure``.
    verbs
        What an entity does on side a and on side b, as in "pays 0.8 times what is usual".
    is_duration
        It counts the days up to a contest's date; in an open contest, those since that date.
    is_transfer
        Side a pays it to side b, for whom more is better. Otherwise less is better for both.

    Examples
    --------
    >>> damages = pairrank.Measure("damages", ("pays", "recovers"), is_transfer=True)
    """

    name: str
    verbs: tuple[str, str]
    is_duration: bool = attrs.field(default=False, kw_only=True)
    is_transfer: bool = attrs.field(default=False, kw_only=True)
