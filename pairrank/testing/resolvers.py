"""The contract of a resolver."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable

from pairrank.interface.parts import Resolver
from pairrank.records.contests import Mention
from pairrank.testing.contract import contract

_ODD_NAMES = ("NA", "007", "Ünal & Søn", "<b>", "x", "Ash & Elm", "ASH AND ELM", "Ash & Elms")


def check_resolver(resolver: Resolver, names: Iterable[str | Mention] = ()) -> None:
    """Check a resolver on some odd names, and on these.

    Parameters
    ----------
    resolver
        With the settings to check.
    names
        Spellings that it should merge.

    Examples
    --------
    >>> testing.check_resolver(pairrank.Registry().resolver("levenshtein"), ["Rowan", "Rowen"])
    """
    mentions = Counter(
        name if isinstance(name, Mention) else Mention(name) for name in [*names, *_ODD_NAMES]
    )
    with contract(resolver, Resolver) as require:
        given = dict(mentions)
        aliases = dict(resolver.resolve(given))
        require(given == mentions, "leave its argument unchanged")
        require({mention.name for mention in mentions} <= aliases.keys(), "map every name")
        require(all(isinstance(e, str) and e for e in aliases.values()), "give each entity a name")
        require(len(set(aliases.values())) > 1, "keep unrelated names apart")
        require(not resolver.resolve({}), "take an empty set of mentions")
        for seed in range(5):
            shuffled = random.Random(seed).sample(list(mentions.items()), len(mentions))
            again = dict(resolver.resolve(dict(shuffled)))
            require(again == aliases, "answer alike for any order of the mentions")
