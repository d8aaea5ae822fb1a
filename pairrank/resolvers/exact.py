"""The resolver that merges nothing."""

from collections.abc import Mapping

from pairrank.interface.parts import Resolver
from pairrank.records.contests import Mention


class ExactResolver(Resolver):
    """Every spelling is an entity of its own."""

    name = "exact"
    description = "Take names as they are spelt."

    def resolve(self, mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        return {mention.name: mention.name for mention in mentions}
