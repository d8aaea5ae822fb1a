"""`TypeWord`: what an everyday word for a type of contest stands for."""

import attrs


@attrs.frozen
class TypeWord:
    """The contests that a user means by a word which is not the name of a type.

    Parameters
    ----------
    type
        The type whose scores apply.
    subjects
        Contests of any type count if their attribute ``subject`` holds one of these phrases.
    narrower
        The word means only a part of ``type``, so the rest of it does not count. Where no subject
        tells that part from the rest, the whole type is used, and the user is told.
    caveat
        Said where no contest has one of the ``subjects``.

    Examples
    --------
    >>> grand_slam = pairrank.TypeWord("tour", ("wimbledon", "us open"), narrower=True)
    """

    type: str
    subjects: tuple[str, ...] = ()
    narrower: bool = attrs.field(default=False, kw_only=True)
    caveat: str = attrs.field(default="", kw_only=True)
