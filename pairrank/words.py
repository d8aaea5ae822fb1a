"""The words in which a domain speaks to its users."""

import attrs


@attrs.frozen(kw_only=True)
class Words:
    """Lower-case nouns for everything that tables, messages and reports name."""

    entity: str = "entity"
    entities: str = "entities"
    contest: str = "contest"
    contests: str = "contests"
    side_a: str = "side a"
    side_b: str = "side b"
    type: str = "type"
    members: str = "members"
    series: str = "series"
