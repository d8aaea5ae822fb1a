"""The words in which a domain speaks to its users."""

import attrs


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
