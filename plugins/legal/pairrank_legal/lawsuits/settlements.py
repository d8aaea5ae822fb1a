"""How often each firm's lawsuits settle."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from pairrank import Games
from pairrank_legal.records.endings import INCONCLUSIVE, SETTLED


def settlement_columns(tables: Iterable[Games | None]) -> dict[str, dict[str, float]]:
    """Each entity's ``settled`` lawsuits, and their share of those whose ending is known.

    Only dockets and sheets say how a lawsuit ended; without them there are no columns. As for wins
    and losses, a lawsuit counts where both sides have counsel or appear without.
    """
    ended: set[tuple[str, str]] = set()
    settled: set[tuple[str, str]] = set()
    for games in tables:
        if games is None or "ending" not in games.attributes:
            continue
        lawsuits = games.ids if games.series is None else games.series
        endings = games.attributes["ending"]
        sides = [
            list(
                zip(side.rows.tolist(), map(games.entities.__getitem__, side.members), strict=True)
            )
            for side in (games.a, games.b)
        ]
        one_sided = {row for side in sides for row, entity in side if not entity}
        for row, entity in (*sides[0], *sides[1]):
            if endings[row] and endings[row] not in INCONCLUSIVE and row not in one_sided:
                ended.add((entity, lawsuits[row]))
                if endings[row] == SETTLED:
                    settled.add((entity, lawsuits[row]))
    totals, counts = (Counter(entity for entity, _ in pairs) for pairs in (ended, settled))
    if not totals:
        return {}
    return {
        "settled": {entity: counts[entity] for entity in totals},
        "settlement_rate": {entity: counts[entity] / total for entity, total in totals.items()},
    }
