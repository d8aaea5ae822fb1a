"""The words in which a domain speaks to its users."""

from __future__ import annotations

from collections.abc import Mapping

import attrs


@attrs.frozen
class SideWords:
    """What the two sides are called in the contests that have one value of an attribute.

    Parameters
    ----------
    attribute, value
        Which contests.
    side_a, side_b
        The side with the advantage, and the other.

    Examples
    --------
    >>> in_go = pairrank.SideWords("game", "go", "black", "white")
    """

    attribute: str
    value: str
    side_a: str
    side_b: str


@attrs.frozen(kw_only=True)
class Words:
    """Lower-case nouns for everything that tables, messages and reports name.

    Parameters
    ----------
    entity, entities, contest, contests
        What is ranked and what it takes part in, in the singular and the plural.
    side_a, side_b, type
        The side with the advantage, the other side, and a sort of contest.
    members, series
        Plurals: those whom an entity fields, and the matters that several contests decide.
    other_sides
        `SideWords`, if the sides have their own names in some contests. ``--side`` takes those
        too, and then keeps to such contests.

    Examples
    --------
    >>> chess = pairrank.Words(entity="player", entities="players", side_a="white", side_b="black")
    """

    entity: str = "entity"
    entities: str = "entities"
    contest: str = "contest"
    contests: str = "contests"
    side_a: str = "side a"
    side_b: str = "side b"
    type: str = "type"
    members: str = "members"
    series: str = "series"
    other_sides: tuple[SideWords, ...] = ()

    def where(self, values: Mapping[str, object]) -> Words:
        """The words for contests with these values of their attributes.

        Parameters
        ----------
        values
            By attribute.

        Returns
        -------
        The same words, but for the sides' names if `other_sides` has some.

        Examples
        --------
        >>> in_go = pairrank.SideWords("game", "go", "black", "white")
        >>> pairrank.Words(other_sides=(in_go,)).where({"game": "go"}).side_a
        'black'
        """
        for sides in self.other_sides:
            if values.get(sides.attribute) == sides.value:
                return attrs.evolve(self, side_a=sides.side_a, side_b=sides.side_b)
        return self
