"""The resolver that merges nothing."""

from collections.abc import Mapping

from pairrank.contests import Mention
from pairrank.parts import Resolver


class ExactResolver(Resolver):
    """Every spelling is an entity of its own."""

    name = "exact"
    description = "Take names as they are spelt."

    def resolve(self, mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        return {mention.name: mention.name for mention in mentions}
