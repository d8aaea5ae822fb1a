"""The resolver that stands for the authors' own extraction."""

from collections.abc import Mapping

from pairrank import Mention, Resolver


class PublishedResolver(Resolver):
    """Merges nothing. Choosing it makes the case table give its own, already clustered, names."""

    name = "published"
    description = "Take firms and roles from the case table's own columns."

    def resolve(self, mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        return {mention.name: mention.name for mention in mentions}
